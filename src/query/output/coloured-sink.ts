// Prints the same text as the sinks of rows, in the colours of its levels and matches.
import { LEVEL_NAMES, Level } from '../../log/levels/levels';
import { logOf } from '../../log/log';
import { BlockWalker } from '../../log/record/walk';
import { FileChangedError } from '../../text/core/bytes';
import { plainChunks } from '../../text/core/plain-text';
import type { Document } from '../../text/document';
import type { SearchTerm } from '../../text/match/term';
import type { Filter } from '../filter/filter';
import type { Row, Rows } from '../rows/rows';
import { MATCH_END, MATCH_START, markedSpans, markedTerms } from './match-paint';
import { paintedAsLevel } from './paint';
import type { Output, Sink } from './sinks';

const CHUNK_BYTES = 256 * 1024;

/** Gives each line of a block the level of its entry. Blocks are asked for in order. */
class BlockLevels {
  private last?: { document: Document; block: number; before: number; after: number };

  of(document: Document, block: number): number[] {
    const last = this.last?.document === document ? this.last : undefined;
    const carried = last?.block === block - 1 ? last.after : Level.none;
    const before = last?.block === block ? last.before : carried;
    const levels: number[] = [];
    let level = before;
    new BlockWalker(document.text, logOf(document).format).walk(block, (record, startsEntry) => {
      if (startsEntry) level = record.level();
      levels.push(level);
    });
    this.last = { document, block, before, after: level };
    return levels;
  }
}

/** Text is held as Latin-1, a character for each byte, since a piece may be cut anywhere. */
function* paintedPieces(row: Row, level: number, terms: readonly SearchTerm[]): Generator<string> {
  let held = '';
  function* add(from: number, to: number, before: string, after: string): Generator<string> {
    for (const chunk of plainChunks(row.text, row.start + from, row.start + to)) {
      held += before + Buffer.from(chunk).toString('latin1') + after;
      if (held.length < CHUNK_BYTES) continue;
      yield paintedAsLevel(held, LEVEL_NAMES[level]);
      held = '';
    }
  }
  let at = 0;
  for (const { start, end } of markedSpans(row, terms)) {
    yield* add(at, start, '', '');
    yield* add(start, end, MATCH_START, MATCH_END);
    at = end;
  }
  yield* add(at, row.length, '', '');
  yield paintedAsLevel(held, LEVEL_NAMES[level]);
}

/** With `isPlain` each row is its text alone. */
export function colouredSink(filters: readonly Filter[], isPlain: boolean): Sink {
  const terms = markedTerms(filters);
  const blockLevels = new BlockLevels();

  function* take(rows: Rows, from: number, to: number): Output {
    const { document, extract } = rows;
    const { index } = document;
    const log = logOf(document);
    const hasLevels = log.hasField('level');
    // Lines that are not printed may be gone by the time that a later one is.
    if (hasLevels) log.keepUp();
    if (!hasLevels && !extract) {
      yield* rows.chunksOfLines(from, to);
      return;
    }
    const shownFrom = (line: number): number =>
      extract ? (extract.result.selected.next(line) ?? to) : line;
    let printed = '';
    let levels: number[] = [];
    let first = 0;
    for (let line = shownFrom(from); line < to; line = shownFrom(line + 1)) {
      if (hasLevels && line >= first + levels.length) {
        const block = index.blockOf(line);
        first = index.firstLineOf(block);
        levels = blockLevels.of(document, block);
      }
      const key = rows.keyFromLine(line);
      if (key === undefined) throw new FileChangedError();
      const row = rows.row(key);
      if (!isPlain) printed += Buffer.from(row.prefix).toString('latin1');
      for (const piece of paintedPieces(row, levels[line - first] ?? Level.none, terms)) {
        printed += piece;
        if (printed.length < CHUNK_BYTES) continue;
        yield Buffer.from(printed, 'latin1');
        printed = '';
      }
      printed += isPlain ? '\n' : `${row.suffix}\n${extract?.result.gaps.has(line) ? '\n' : ''}`;
    }
    yield Buffer.from(printed, 'latin1');
  }
  return { take };
}
