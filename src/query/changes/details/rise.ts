// Finds the part of a series of numbers whose median is far above that of the earlier numbers.
import { DAY } from '../../../log/time/civil-time';

export interface Rise {
  /** The indices of the rise's first number, and of the one after its last. */
  readonly from: number;
  readonly to: number;
  /** The medians before the rise and during it. */
  readonly before: number;
  readonly after: number;
}

const LEAST_PAST = 30;
const LEAST_LENGTH = 20;
const SHORTEST_MS = 60_000;
/** A rise must reach this multiple of the median before it. A gradual one must reach its square. */
const FACTOR = 3;
/** An abrupt rise shows within this time of its start. A daily cycle of load does not. */
const EDGE_MS = 20 * 60_000;

function quantileOf(numbers: readonly number[], share: number): number {
  return Float64Array.from(numbers).sort()[Math.floor(share * (numbers.length - 1))];
}

function medianOf(numbers: readonly number[]): number {
  return quantileOf(numbers, 0.5);
}

/** The range of indices in which the numbers above `threshold` most outnumber the others. */
function rangeAbove(numbers: readonly number[], threshold: number): { from: number; to: number } {
  let best = { from: 0, to: 0, lead: 0 };
  for (let at = 0, from = 0, lead = 0; at < numbers.length; at++) {
    lead += numbers[at] > threshold ? 1 : -1;
    if (lead > best.lead) best = { from, to: at + 1, lead };
    if (lead > 0) continue;
    from = at + 1;
    lead = 0;
  }
  return best;
}

/** A counter or a clock moves nearly always one way. */
function isCounter(numbers: readonly number[]): boolean {
  const rises = numbers.filter((number, at) => number > numbers[at - 1]).length;
  const falls = numbers.filter((number, at) => number < numbers[at - 1]).length;
  return rises + falls > 5 && Math.max(rises, falls) > 0.85 * (rises + falls);
}

/** The numbers must be non-negative, and in order of time. */
export function riseIn(times: readonly number[], given: readonly number[]): Rise | undefined {
  if (given.length < LEAST_PAST + LEAST_LENGTH || isCounter(given)) return undefined;
  // Zero has no ratio, so it counts as the least positive number.
  const least = given.reduce((low, each) => (each > 0 ? Math.min(low, each) : low), Infinity);
  const numbers = given.map((number) => number || least);
  const opening = medianOf(numbers.slice(0, Math.max(LEAST_PAST, numbers.length / 10)));
  const rough = rangeAbove(numbers, opening * FACTOR ** 0.75);
  if (rough.from < LEAST_PAST || rough.to - rough.from < LEAST_LENGTH) return undefined;
  const past = numbers.slice(0, rough.from);
  const before = medianOf(past);
  const after = medianOf(numbers.slice(rough.from, rough.to));
  const usualMost = quantileOf(past, 0.9);
  if (after < FACTOR * before || after <= usualMost) return undefined;
  // A drift starts where it leaves the usual range, long before it is half way up.
  const { from, to } = rangeAbove(
    numbers,
    Math.min(Math.sqrt(before * after), Math.max(usualMost, 2 * before)),
  );
  const start = times[from];
  const end = times[to - 1];
  if (from < LEAST_PAST || to - from < LEAST_LENGTH) return undefined;
  if (Math.min(end - start, start - times[0]) < SHORTEST_MS) return undefined;

  const between = (low: number, high: number): number[] =>
    numbers.filter((_, at) => times[at] >= low && times[at] <= high);
  const edge = Math.max(LEAST_LENGTH, between(start - EDGE_MS, start).length);
  const justBefore = medianOf(numbers.slice(Math.max(0, from - edge), from));
  const justAfter = medianOf(numbers.slice(from, Math.min(to, from + edge)));
  if (justAfter < 2 * justBefore && after < FACTOR ** 2 * before) return undefined;
  const isDaily =
    end - start < DAY &&
    [-DAY, DAY].some((day) => medianOf(between(start + day, end + day)) > after / 1.5);
  return isDaily ? undefined : { from, to, before: medianOf(given.slice(0, from)), after };
}
