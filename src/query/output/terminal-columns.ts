// Prints columns for a person: aligned, and in the colours of their levels and matches.
import { LEVEL_NAMES } from '../../log/levels/levels';
import { LF } from '../../text/core/bytes';
import type { SearchTerm } from '../../text/match/term';
import type { Filter } from '../filter/filter';
import { cellReader, fittingWidths, rowFormatter } from '../rows/columns';
import type { Rows } from '../rows/rows';
import { asText, columnSink } from './column-sink';
import { markedTerms, withMatchesMarked } from './match-paint';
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
function markedLines(lines: Buffer, terms: readonly SearchTerm[]): Buffer {
  let marked = '';
  for (let from = 0, to; (to = lines.indexOf(LF, from)) >= 0; from = to + 1)
    marked += `${withMatchesMarked(lines.subarray(from, to), terms)}\n`;
  return Buffer.from(marked, 'latin1');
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
    for (const chunk of sink.take?.(rows, from, to) ?? [])
      yield terms.length > 0 ? markedLines(Buffer.from(chunk), terms) : chunk;
  }
  return { ...sink, take };
}
