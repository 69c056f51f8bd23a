// Prints the same text as `rowSink` and `plainSink`, coloured by level and with matches marked.
import { LEVEL_NAMES, Level } from '../../log/levels/levels';
import { logOf } from '../../log/log';
import { BlockWalker } from '../../log/record/walk';
import { lineEnds, loadBlock, startOfLine } from '../../text/core/blocks';
import { type TextBytes, FileChangedError } from '../../text/core/bytes';
import { piecesOfLine } from '../../text/core/plain-text';
import type { Document } from '../../text/document';
import { kernel } from '../../text/kernel/kernel';
import type { SearchTerm } from '../../text/match/term';
import type { Filter } from '../filter/filter';
import { rowEnding, rowPrefix } from '../rows/row-format';
import type { Rows } from '../rows/rows';
import { markedTerms, withMatchesMarked } from './match-paint';
import { paintedAsLevel } from './paint';
import type { Output, Sink } from './sinks';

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

/** Yields a line that is too long for its block in pieces. Matches are marked only in the first. */
function* longLinePieces(
  text: TextBytes,
  start: number,
  terms: readonly SearchTerm[],
): Generator<string> {
  let marked = terms;
  for (const { plain, endsLine } of piecesOfLine(text, start)) {
    yield withMatchesMarked(Buffer.from(plain), marked, endsLine);
    marked = [];
  }
}

/** With `isPlain` each row is its text alone. */
export function colouredSink(filters: readonly Filter[], isPlain: boolean): Sink {
  const terms = markedTerms(filters);
  const blockLevels = new BlockLevels();

  function* take(rows: Rows, from: number, to: number): Output {
    const { document, extract } = rows;
    const { text, index } = document;
    const log = logOf(document);
    const hasLevels = log.hasField('level');
    // The calendar is updated now, since unprinted lines may be released before a later line is printed.
    if (hasLevels) log.refresh();
    if (!hasLevels && !extract) {
      yield* rows.chunksOfLines(from, to);
      return;
    }
    const shownFrom = (line: number): number =>
      extract ? (extract.result.selected.next(line) ?? to) : line;
    const numbered = isPlain ? undefined : extract;
    for (let line = shownFrom(from); line < to;) {
      const block = index.blockOf(line);
      const first = index.firstLineOf(block);
      const levels = hasLevels ? blockLevels.of(document, block) : [];
      const { address, length, lineCount, longLine } = loadBlock(text, block);
      const ends = lineEnds(lineCount).slice();
      const plain = Buffer.from(kernel().bytes.subarray(address, address + length));
      const end = Math.min(to, first + lineCount + Number(longLine !== undefined));
      if (line >= end) throw new FileChangedError();
      // Text is held as Latin-1, a character for each byte, which needs no decoding.
      const latin1 = plain.toString('latin1');
      let printed = '';
      for (; line < end; line = shownFrom(line + 1)) {
        const at = line - first;
        const level = LEVEL_NAMES[levels[at] ?? Level.none];
        if (numbered) printed += Buffer.from(rowPrefix(numbered, line)).toString('latin1');
        if (at < lineCount) {
          const start = startOfLine(ends, at);
          const own =
            terms.length > 0
              ? withMatchesMarked(plain.subarray(start, ends[at]), terms)
              : latin1.slice(start, ends[at]);
          printed += paintedAsLevel(own, level);
        } else
          for (const piece of longLinePieces(text, longLine as number, terms)) {
            yield Buffer.from(printed + paintedAsLevel(piece, level), 'latin1');
            printed = '';
          }
        printed += numbered ? rowEnding(numbered, line) : '\n';
      }
      yield Buffer.from(printed, 'latin1');
    }
  }
  return { take };
}
