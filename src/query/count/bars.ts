// Turns a table of counts into the bars of a timeline.
import { DAY, HOUR, MINUTE, SECOND } from '../../log/time/civil-time';
import type { Clock, TimeRange } from './clock';
import { clockOfSteps, wallAt } from './entry-time';
import { usualExtent } from '../../log/time/extent';
import { LEVEL_NAMES } from '../../log/levels/levels';
import { type GroupFigures, RowFigures } from './row-figures';
import { NO_TIME, TAKEN, Table, allRows, stepIn } from './table';

export interface Bar {
  /** The number of entries that the filters took, by level. */
  readonly levels: number[];
  /** The number of entries that the filters left out. */
  rest: number;
}

export interface Bars {
  /** The clock that the bars are on. For bars longer than an hour it may differ from that of the counts. */
  readonly clock: Clock;
  /** Bar number N covers the time from `start + N * step`, up to that of the next. */
  readonly start: number;
  readonly step: number;
  readonly bars: readonly Bar[];
  /** The round steps that the counts allow and that give at most `WantedBars.most` bars. */
  readonly possibleSteps: readonly number[];
  /** How many taken entries are outliers before the first bar, and after the last. */
  readonly before: number;
  readonly after: number;
  /** How many entries that were taken have no time. */
  readonly untimed: number;
}

export const ROUND_STEPS: readonly number[] = [1, 2, 5, 10, 20, 50, 100, 200, 500]
  .concat(
    [SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 20, 30].map((count) => count * unit)),
  )
  .concat([1, 2, 3, 4, 6, 12].map((count) => count * HOUR))
  .concat([1, 2, 4, 7, 14, 28, 91, 364, 3640].map((count) => count * DAY));

/** An empty table for `barsOf`, which keeps 800 steps or more, so that it is finer than any drawing. */
export function tableForBars(): Table {
  return new Table({
    by: [{ kind: 'step', step: 1, mostSteps: 4000 }, { kind: 'field', key: 'level' }, TAKEN],
  });
}

/** An empty table for `figuresOfBars`. Its steps are never longer than those of `tableForBars`. */
export function tableForFigures(key: string): Table {
  return new Table({ by: tableForBars().grouping.by.slice(0, 1), measures: key });
}

/** The statistics of the measured number for each bar that has any. `counted` is the clock of the table. */
export function figuresOfBars(
  table: Table,
  counted: Clock,
  { clock, start, step, bars }: Bars,
): (GroupFigures | undefined)[] {
  const barOfRow = Int32Array.from(allRows(table.size), (row) => {
    const time = table.number(row);
    if (time === NO_TIME) return -1;
    const bar = Math.floor(((clock === counted ? time : wallAt(counted, time)) - start) / step);
    return bar >= 0 && bar < bars.length ? bar : -1;
  });
  const figures = new RowFigures();
  figures.add(table.figures.pack(), barOfRow);
  return bars.map((_, bar) => figures.of(bar));
}

export interface WantedBars {
  /**
   * The default is the shortest round step for `mostBars`. A step that does not fit gives way to a longer one.
   */
  readonly step?: number;
  /** The most bars that a requested step may give. */
  readonly most: number;
}

/** Returns undefined while no entry has a time. The bars cover `expected` too, even if no entry lies there. */
export function barsOf(
  table: Table,
  counted: Clock,
  mostBars: number,
  expected?: TimeRange,
  wanted: WantedBars = { most: mostBars },
): Bars | undefined {
  const [steps, levels] = table.values;
  const totals = new Float64Array(steps.size);
  for (let row = 0; row < table.size; row++) totals[table.valueAt(row, 0)] += table.counts[row];
  const order = allRows(steps.size)
    .filter((value) => steps.number(value) !== NO_TIME)
    .sort((a, b) => steps.number(a) - steps.number(b));
  if (order.length === 0) return undefined;
  const starts = Float64Array.from(order, (value) => steps.number(value));
  const finest = stepIn(table.grouping)?.step ?? 1;
  const extent = usualExtent(starts, (rank) => totals[order[rank]]);
  const from = Math.min(extent.from, expected?.from ?? Infinity);
  const to = Math.max(extent.to, expected?.to ?? -Infinity);
  // Bars that are finer than the stamps would look like a comb.
  const resolution = starts.every((time) => time % SECOND === 0)
    ? Math.max(finest, SECOND)
    : finest;
  const barsAt = (length: number): number =>
    Math.floor(to / length) - Math.floor(from / length) + 1;
  const fits = (length: number, most: number): boolean =>
    length % resolution === 0 && barsAt(length) <= most;
  const { step: least = 0, most } = wanted;
  const step =
    (least > 0 && fits(least, most) ? least : undefined) ??
    ROUND_STEPS.find((each) => each >= least && fits(each, least > 0 ? most : mostBars)) ??
    ROUND_STEPS[ROUND_STEPS.length - 1];
  const clock = clockOfSteps(counted, step);
  const barOf = (time: number): number =>
    Math.floor((clock === counted ? time : wallAt(counted, time)) / step);
  const start = barOf(from) * step;
  const bars = Array.from({ length: barOf(to) - barOf(from) + 1 }, (): Bar => ({
    levels: LEVEL_NAMES.map(() => 0),
    rest: 0,
  }));
  const outside = { before: 0, after: 0, untimed: 0 };
  const levelOf = allRows(levels.size).map((value) =>
    LEVEL_NAMES.findIndex((name) => name === levels.text(value)),
  );
  for (let row = 0; row < table.size; row++) {
    const time = table.number(row);
    const count = table.counts[row];
    const isTaken = table.number(row, 2) === 1;
    const bar = time === NO_TIME ? undefined : bars[barOf(time) - barOf(from)];
    if (bar && isTaken) bar.levels[levelOf[table.valueAt(row, 1)]] += count;
    else if (bar) bar.rest += count;
    else if (isTaken)
      outside[time === NO_TIME ? 'untimed' : time < from ? 'before' : 'after'] += count;
  }
  const possibleSteps = ROUND_STEPS.filter((each) => fits(each, most) && barsAt(each) > 1);
  return { clock, start, step, bars, possibleSteps, ...outside };
}
