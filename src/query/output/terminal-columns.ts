// Prints columns for a person: aligned, and in the colours of their levels and matches.
import { LEVEL_NAMES } from '../../log/levels/levels';
import { LF, bytesIn } from '../../text/core/bytes';
import type { SearchTerm } from '../../text/match/term';
import type { Filter } from '../filter/filter';
import { cellReader, fittingWidths, rowFormatter } from '../rows/columns';
import type { Row, Rows } from '../rows/rows';
import { asText, columnSink } from './column-sink';
import { MATCH_END, MATCH_START, markedSpans, markedTerms } from './match-paint';
import { type TerminalLook, paintedAsLevel } from './paint';
import type { Output, Sink } from './sinks';
import { printTaken } from './taken-lines';

const SAMPLED_ENTRIES = 1000;
const SAMPLED_BLOCKS = 16;

/** The cells of the first entries that are to be printed of some lines. */
function sampleCells(rows: Rows, names: readonly string[], from: number, to: number): string[][] {
  const { origins } = rows.document;
  const cellsOf = cellReader(names);
  const samples: string[][] = [];
  const blocks = printTaken(rows, from, to, (record, startsEntry, line) => {
    if (samples.length < SAMPLED_ENTRIES && startsEntry && record.isWhole)
      samples.push(cellsOf(record, origins.placeOf(line)));
    return '';
  });
  for (let left = SAMPLED_BLOCKS; left > 0 && samples.length < SAMPLED_ENTRIES; left--)
    blocks.next();
  return samples;
}

/** `lines` holds whole lines. */
function withMatchesMarked(lines: Buffer, terms: readonly SearchTerm[], blockSize: number): Buffer {
  let marked = '';
  let at = 0;
  for (let from = 0, to; (to = lines.indexOf(LF, from)) >= 0; from = to + 1) {
    const length = to - from;
    const text = { ...bytesIn(lines.subarray(from, to), 0, length), blockSize };
    const row: Row = {
      key: 0,
      kind: 'line',
      prefix: '',
      suffix: '',
      offset: 0,
      text,
      start: 0,
      length,
    };
    for (const { start, end } of markedSpans(row, terms)) {
      marked += lines.toString('latin1', at, from + start) + MATCH_START;
      at = from + end;
      marked += lines.toString('latin1', from + start, at) + MATCH_END;
    }
  }
  return Buffer.from(marked + lines.toString('latin1', at), 'latin1');
}

/** Output streams, so a column widens when later entries need that. It never narrows. */
export function terminalColumnSink(
  names: readonly string[],
  filters: readonly Filter[],
  { isAligned, isColoured }: TerminalLook,
): Sink {
  const terms = isColoured ? markedTerms(filters) : [];
  let widths = names.map(() => 0);
  let formatRow = rowFormatter({ names });
  const sink = columnSink(
    names,
    asText((record, origin) => {
      const row = formatRow(record, origin);
      return isColoured ? paintedAsLevel(row, LEVEL_NAMES[record.level()]) : row;
    }),
  );

  function* take(rows: Rows, from: number, to: number): Output {
    if (isAligned) {
      const needed = fittingWidths(names, sampleCells(rows, names, from, to));
      widths = widths.map((width, column) => Math.max(width, needed[column]));
      formatRow = rowFormatter({ names, widths });
    }
    const { blockSize } = rows.document.text;
    for (const chunk of sink.take?.(rows, from, to) ?? [])
      yield terms.length > 0 ? withMatchesMarked(Buffer.from(chunk), terms, blockSize) : chunk;
  }
  return { ...sink, take };
}
