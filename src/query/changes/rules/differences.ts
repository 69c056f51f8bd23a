// What is new, gone, commoner or rarer in a period. Each may explain trouble, but none is trouble.
import { type Cell, type Series, countOf, lastOf } from '../census';
import type { Period } from '../report';
import { type Evidence, type Sign, isFailure } from './evidence';
import { LEAST_SURPRISE, surpriseOf } from './storm';

const TIMES = 3;
/** What is gone would have come so often. */
const FEWEST_MISSED = 10;

function differenceOf(
  evidence: Evidence,
  series: Series,
  { from, to }: Period,
  isFromBaseline: boolean,
): Sign | undefined {
  const { traffic, goodTotal, judged } = evidence;
  const start = Math.floor(from / judged.step) * judged.step;
  const own: readonly Cell[] = isFromBaseline ? [] : series.cells;
  const earlier = own.filter(({ first }) => first < from);
  const inside = own.filter(({ first }) => first >= from && first <= to);
  const past = traffic.before(start) + goodTotal;
  const before =
    countOf(earlier.filter((cell) => cell.start < start)) + evidence.goodCountOf(series);
  const count = countOf(own.filter((cell) => cell.start >= start && cell.first <= to));
  const expected = (before / past) * (traffic.through(to) - traffic.before(start));
  const sign = { series, count, expected: Math.round(expected), end: Math.min(to, judged.to) };
  if (past === 0 || (inside.length === 0 && count > 0)) return undefined;
  if (count === 0) {
    if (expected < FEWEST_MISSED || isFailure(series)) return undefined;
    const { lastLine } = lastOf(isFromBaseline ? series.cells : earlier.length > 0 ? earlier : own);
    const why = `It does not come at all, where its earlier share would give ${sign.expected}.`;
    return { ...sign, kind: 'gone', time: from, line: lastLine, isFromBaseline, why };
  }
  const [{ first: time, firstLine: line }] = inside;
  if (earlier.length + before === 0) {
    const isNew = evidence.twinsOf(series)[0].cells[0].first >= from;
    const what = isFailure(series) ? 'failure' : 'message';
    return isNew
      ? { ...sign, kind: 'new', time, line, why: `This ${what} was never seen before.` }
      : undefined;
  }
  const isFar = count >= TIMES * expected || expected >= TIMES * count;
  if (!isFar || surpriseOf(count, Math.max(1, expected)) < LEAST_SURPRISE) return undefined;
  const why = `It came ${count} times, where its earlier share of the log would give ${sign.expected}.`;
  return { ...sign, kind: count > expected ? 'more' : 'fewer', time, line, why };
}

/** New failures come first, in order of time, and then the rest by how many entries they are about. */
export function differencesIn(evidence: Evidence, period: Period): Sign[] {
  const { judged, good } = evidence;
  const lost = good?.series.filter((each) => evidence.twinsOf(each).length === 0) ?? [];
  const all = [
    ...judged.series.flatMap((each) => differenceOf(evidence, each, period, false) ?? []),
    ...lost.flatMap((each) => differenceOf(evidence, each, period, true) ?? []),
  ];
  const isNewFailure = ({ kind, series }: Sign): boolean => kind === 'new' && isFailure(series);
  const sizeOf = ({ count, expected }: Sign): number => Math.abs(count - expected);
  return [
    ...all.filter(isNewFailure),
    ...all.filter((each) => !isNewFailure(each)).sort((a, b) => sizeOf(b) - sizeOf(a)),
  ];
}
