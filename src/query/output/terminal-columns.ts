// Prints columns for a person: aligned, and in the colours of their levels and matches.
import { LEVEL_NAMES } from '../../log/levels/levels';
import type { SearchTerm } from '../../text/match/term';
import type { Filter } from '../filter/filter';
import { escapeValue } from '../rows/cells';
import { cellReader, fittingWidths, rowFormatter } from '../rows/columns';
import type { Rows } from '../rows/rows';
import { columnSink } from './column-sink';
import { markedTerms, withMatchesMarked } from './match-paint';
import { type TerminalLook, paintedAsLevel } from './paint';
import type { Output, Sink } from './sinks';
import { printTaken } from './taken-lines';

const SAMPLED_ENTRIES = 1000;
const SAMPLED_BLOCKS = 16;

/** The cells of the first entries to be printed between two lines. */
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

function marked(row: string, terms: readonly SearchTerm[]): string {
  if (terms.length === 0) return row;
  return Buffer.from(withMatchesMarked(Buffer.from(row), terms), 'latin1').toString();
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
  const sink = columnSink(names, {
    entry(record, origin): string {
      const level = isColoured ? LEVEL_NAMES[record.level()] : '';
      // Matches are marked first, or a term could match inside a colour's escape code.
      return `${paintedAsLevel(marked(formatRow(record, origin), terms), level)}\n`;
    },
    stray: (text) => `${marked(escapeValue(text), terms)}\n`,
  });

  function* take(rows: Rows, from: number, to: number): Output {
    if (isAligned) {
      const needed = fittingWidths(names, sampleCells(rows, names, from, to));
      widths = widths.map((width, column) => Math.max(width, needed[column]));
      formatRow = rowFormatter({ names, widths });
    }
    yield* sink.take?.(rows, from, to) ?? [];
  }
  return { ...sink, take };
}
