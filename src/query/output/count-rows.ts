// Sorts the rows of a count, and formats them for a program or for a terminal.
import { UserError } from '../../system/errors';
import type { ValueTable } from '../../text/core/value-table';
import { type Clock, stepText } from '../count/clock';
import { byFrequency } from '../count/ranking';
import { NO_TIME, type Table, allRows, indexOf, stepIn } from '../count/table';
import {
  type Cell,
  type OutputFormat,
  escapeValue,
  freeName,
  literalCell,
  numberCell,
  tableFormatter,
  textOfCell,
} from '../rows/cells';
import { type TerminalLook, paintedAsLevel } from './paint';

export interface Answer {
  readonly table: Table;
  /** The name of each dimension, as it was asked for. */
  readonly keys: readonly string[];
  readonly clock: Clock;
  /** For each key, the values that the log has at least once as a JSON value other than a string. */
  readonly literals?: ReadonlyMap<string, ValueTable>;
}

export const MOST_STEPS = 1_000_000;

const FIGURE_NAMES: readonly string[] = ['min', 'p50', 'p99', 'max', 'sum'];
/** A longer value overflows its column, so that it does not push all other rows off the screen. */
const WIDEST_COLUMN = 80;

export function tooManySteps(detail: string = ''): UserError {
  return new UserError(
    `The count would have more than a million time steps${detail}. Give a longer step, or --since and --until.`,
  );
}

/** The start of each step from the first to the last, with its row, or -1 if it is empty. */
function everyStep({ table, clock }: Answer, step: number): [start: number, row: number][] {
  const rows = new Map(Array.from(allRows(table.size), (row) => [table.number(row), row]));
  const starts = [...rows.keys()].filter((start) => start !== NO_TIME);
  const first = starts.reduce((a, b) => Math.min(a, b), Infinity);
  const last = starts.reduce((a, b) => Math.max(a, b), -Infinity);
  if ((last - first) / step >= MOST_STEPS)
    throw tooManySteps(`, from ${stepText(clock, step, first)} to ${stepText(clock, step, last)}`);
  const steps: [number, number][] = [];
  for (let time = first; time <= last; time += step) steps.push([time, rows.get(time) ?? -1]);
  const untimed = rows.get(NO_TIME);
  if (untimed !== undefined) steps.push([NO_TIME, untimed]);
  return steps;
}

/** Rows go by time, then by falling count, and then by their values. */
function inOrder(table: Table, stepAt: number): Uint32Array {
  const { counts, values, grouping } = table;
  if (grouping.by.length === 1) return byFrequency(table);
  return allRows(table.size).sort((a, b) => {
    let order = (stepAt >= 0 && table.number(a, stepAt) - table.number(b, stepAt)) || 0;
    order ||= counts[b] - counts[a];
    for (let at = 0; order === 0 && at < grouping.by.length; at++)
      order = values[at].compare(table.valueAt(a, at), table.valueAt(b, at));
    return order;
  });
}

export function figureCells({ figures }: Table, row: number): Cell[] {
  const found = figures.of(row);
  if (!found) return FIGURE_NAMES.map(() => undefined);
  return [found.minimum, found.median, found.percentile99, found.maximum, found.sum].map(
    numberCell,
  );
}

/** Returns a generator function, so the rows can be walked twice. Each row has its count, keys and figures. */
function rowsOf(answer: Answer): () => Generator<Cell[]> {
  const { table, keys, clock, literals } = answer;
  const step = stepIn(table.grouping);
  const stepAt = step ? indexOf(table.grouping, step) : -1;
  const timeCell = (start: number): Cell =>
    step && start !== NO_TIME ? stepText(clock, step.step, start) : undefined;
  const keyCell = (row: number, at: number): Cell => {
    if (at === stepAt) return timeCell(table.number(row, at));
    const text = table.text(row, at);
    if (text === '') return undefined;
    const known = literals?.get(keys[at]);
    const isLiteral = known && table.values[at].indexIn(known, table.valueAt(row, at)) >= 0;
    return isLiteral || keys[at] === 'line' ? literalCell(text) : text;
  };
  const cellsOf = (row: number, values: Cell[]): Cell[] => [
    numberCell(row < 0 ? 0 : table.counts[row]),
    ...values,
    ...(table.grouping.measures === undefined ? [] : figureCells(table, row)),
  ];
  const steps = step && keys.length === 1 ? everyStep(answer, step.step) : undefined;
  const rows = steps ? [] : inOrder(table, stepAt);
  return function* (): Generator<Cell[]> {
    for (const [start, row] of steps ?? []) yield cellsOf(row, [timeCell(start)]);
    for (const row of rows) {
      const values = keys.map((_, at) => keyCell(row, at));
      yield cellsOf(row, values);
    }
  };
}

/** A key that has the name of a figure gets a leading dot, which asks for the same field. */
export function countHeadings({ keys, table }: Pick<Answer, 'keys' | 'table'>): string[] {
  const figures = table.grouping.measures === undefined ? [] : FIGURE_NAMES;
  const used = new Set(['count', ...figures, ...keys]);
  const names = keys.map((key) =>
    key === 'count' || figures.includes(key) ? freeName(key, used) : key,
  );
  return ['count', ...names, ...figures];
}

function* terminalLines(answer: Answer, look: TerminalLook): Generator<string, void> {
  const { keys, table } = answer;
  const rows = rowsOf(answer);
  const names = countHeadings(answer);
  const hasHeading = look.isAligned && table.grouping.measures !== undefined;
  function* texts(): Generator<string[]> {
    if (hasHeading) yield names.map(escapeValue);
    for (const cells of rows()) yield cells.map((cell) => escapeValue(textOfCell(cell)));
  }
  const widths = names.map(() => 0);
  for (const row of look.isAligned ? texts() : [])
    row.forEach(({ length }, at) => {
      if (length <= WIDEST_COLUMN) widths[at] = Math.max(widths[at], length);
    });
  for (const row of texts()) {
    const end = look.isAligned ? row.findLastIndex(Boolean) + 1 : row.length;
    const cells = row.slice(0, end).map((text, at) => {
      const gap = ' '.repeat(Math.max(0, widths[at] - text.length));
      if (at === 0 || at > keys.length) return gap + text;
      const shown = look.isColoured && keys[at - 1] === 'level' ? paintedAsLevel(text, text) : text;
      return at === end - 1 ? shown : shown + gap;
    });
    yield `${cells.join(look.isAligned ? '  ' : '\t')}\n`;
  }
}

/** Yields the lines to print. `look` is ignored if there is a `format`. */
export function* linesOf(
  answer: Answer,
  format?: OutputFormat,
  look?: TerminalLook,
): Generator<string> {
  if (!format && (look?.isAligned || look?.isColoured)) return yield* terminalLines(answer, look);
  const afterKeys = answer.keys.length + 1;
  const arranged = <Item>(items: Item[]): Item[] =>
    format === 'json' ? [...items.slice(1, afterKeys), items[0], ...items.slice(afterKeys)] : items;
  const rows = rowsOf(answer);
  const formatter = tableFormatter(format, arranged(countHeadings(answer)));
  yield formatter.heading;
  for (const cells of rows()) yield formatter.row(arranged(cells));
}
