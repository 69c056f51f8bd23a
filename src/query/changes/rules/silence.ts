// A steady message, or a whole source, is silent for far longer than it ever paused.
import { Level } from '../../../log/levels/levels';
import { type TimeRange, HOUR, MINUTE } from '../../../log/time/civil-time';
import { grouped } from '../../../system/numbers';
import { type Bucket, cellsBetween, countOf, inOrder, lastOf, momentsOf } from '../cells';
import { type Anomaly, type Evidence, type SourceFacts, Gravity, isRequest } from '../evidence';
import { isFailure } from '../meanings/classify';
import type { Series } from '../series';
import { spanText } from '../sparkline';

/** A message must have come in this many distinct seconds before its silence counts. */
export const FEWEST_MOMENTS = 10;
/** The silence must last this multiple of the longest pause before it. */
const SILENCE_OVER_PAUSE = 4;
const SHORTEST_SILENCE = MINUTE;
const NAMES_REQUEST = /\b(GET|POST|PUT|DELETE) (\/|http)| HTTP\b/;

interface Silence extends TimeRange {
  /** The cells before the silence. */
  readonly past: readonly Bucket[];
  readonly interval: number;
}

/** The unusually long silences in some cells, which could have had entries from `start` until `end`. */
function silencesIn(
  cells: readonly Bucket[],
  { from: start, to: end }: TimeRange,
  knownPause: number,
): Silence[] {
  const silences: Silence[] = [];
  // A message that started late may belong to a phase that ends, so its initial absence counts as a pause.
  let longest = Math.max(knownPause, cells[0].first - start);
  let count = 0;
  cells.forEach(({ last, pause, count: own }, at) => {
    longest = Math.max(longest, pause);
    count += own;
    const to = cells.at(at + 1)?.first ?? end;
    const isLong =
      count >= FEWEST_MOMENTS && to - last >= SILENCE_OVER_PAUSE * Math.max(longest, 1000);
    const past = isLong ? cells.slice(0, at + 1) : [];
    const interval = (last - cells[0].first) / (count - 1);
    if (momentsOf(past) >= FEWEST_MOMENTS) silences.push({ from: last, to, past, interval });
    longest = Math.max(longest, to - last);
  });
  return silences;
}

/** Requests stop when their visitors do, which says nothing of the server. */
export function isOwnWork(series: Series): boolean {
  return series.meaning === 'routine' && !isRequest(series) && !NAMES_REQUEST.test(series.message);
}

/** A stop is harmless if it was asked for, or if a new message takes the place of the old at its rate. */
export function isExplained(
  evidence: Evidence,
  series: Series,
  { from, to }: TimeRange,
  missed: number,
): boolean {
  const near = { from: from - MINUTE, to: from + MINUTE };
  if (evidence.happened(['stop'], near, series.service) || evidence.isInUpheaval(from)) return true;
  if (evidence.isInUpheaval(to)) return true;
  return evidence.judged.sourceOf(series).series.some((other) => {
    const { meaning, cells } = other;
    if (meaning !== 'routine' || Math.abs(cells[0].first - from) > (3 * (to - from)) / missed)
      return false;
    const count = countOf(cellsBetween(cells, -Infinity, to));
    return Math.abs(count - missed) <= missed / 5 && evidence.goodTwinsOf(other).length === 0;
  });
}

export function missedText(count: number, expected: number, length: number): string {
  const came = count === 0 ? 'Then nothing' : `Only ${grouped(count)}`;
  return `${came} for ${spanText(length)}, where ${grouped(Math.round(expected))} would be usual.`;
}

function anomalyOf(evidence: Evidence, series: Series, silence: Silence, gravity: number): Anomaly {
  const { from, to, past, interval } = silence;
  const expected = (to - from) / interval;
  return {
    kind: 'gone',
    series,
    from: Math.round(from + interval),
    to,
    line: lastOf(past).lastLine,
    gravity,
    goesOn: evidence.goesOn(to) && to >= lastOf(series.cells).last + interval,
    expected,
    why: () => missedText(0, expected, to - from),
  };
}

function longestPause(cells: readonly Bucket[]): number {
  const gapBefore = ({ first }: Bucket, at: number): number =>
    at > 0 ? first - cells[at - 1].last : 0;
  return cells.reduce((most, cell, at) => Math.max(most, cell.pause, gapBefore(cell, at)), 0);
}

/**
 * Half the longest pause in the good stretches, or 0 if there are none. It is Infinity if they lack the
 * series, or it stops there too.
 */
function pauseInGood({ good }: Evidence, series: Series): number {
  const pauses = good.flatMap((stretch) =>
    stretch.twinsOf(series).map(({ cells }) => {
      const { work } = stretch;
      if (work.before(lastOf(cells).last) < 0.75 * work.total) return Infinity;
      return longestPause(cells);
    }),
  );
  return good.length > 0 ? Math.min(...pauses) / 2 : 0;
}

export function stoppedMessages(evidence: Evidence): Anomaly[] {
  return [...evidence.judged.sources.values()].flatMap((source) => {
    if (source.isSystemLog) return [];
    const { work: traffic, from: logStart } = evidence.judged;
    // A source that starts soon after the others was there from the start, and had nothing to say.
    const start = source.from - logStart < HOUR ? logStart : source.from;
    const steady = source.series.filter((each) => isOwnWork(each) && each.level !== Level.debug);
    return steady.flatMap((series) =>
      silencesIn(
        series.cells,
        { from: start, to: source.to },
        pauseInGood(evidence, series),
      ).flatMap((silence) => {
        const { from, to, past, interval } = silence;
        const count = countOf(past);
        // The system must have gone on with other work, which the message would have come with.
        const others = traffic.between(source.from, from) - count;
        const missed = Math.min(
          (to - from) / interval,
          (count * traffic.between(from + 1, to)) / Math.max(1, others),
        );
        const isBrief = from - source.from < (to - from) / 4 && evidence.good.length === 0;
        if (missed < FEWEST_MOMENTS || isBrief || to - from < SHORTEST_SILENCE) return [];
        if (isExplained(evidence, series, silence, (to - from) / interval)) return [];
        return [anomalyOf(evidence, series, silence, Gravity.degraded)];
      }),
    );
  });
}

/** A bound on the pauses that long steps hide. A source pauses no longer than any one of its messages does. */
function mostHiddenPause({ series, from, to }: SourceFacts, isWatched: boolean): number {
  const step = series.reduce((most, each) => Math.max(most, each.step), 0);
  const pauseOf = ({ cells }: Series): number =>
    Math.max(longestPause(cells), cells[0].first - from, to - lastOf(cells).last);
  return isWatched ? series.reduce((least, each) => Math.min(least, pauseOf(each)), step) : step;
}

/** Whether most of a source's entries are not failures. Silence in an error log is good news. */
function isMostlyWork({ series }: SourceFacts): boolean {
  const signed = ({ meaning, cells }: Series): number =>
    (isFailure(meaning) ? -1 : 1) * countOf(cells);
  return series.reduce((sum, each) => sum + signed(each), 0) > 0;
}

/** A source that never resumes may just have been cut off there, so that is trouble only in a watched log. */
export function silentSources(evidence: Evidence): Anomaly[] {
  const { judged, present } = evidence;
  return [...judged.sources].flatMap(([name, source]) => {
    const now = isMostlyWork(source) ? present?.times.get(name) : undefined;
    const cells = inOrder(source.series.flatMap((each) => each.cells));
    // Cells of different series overlap, so each is extended to the latest time seen so far.
    let reached = -Infinity;
    const joined = cells
      .map(({ count, moments, first, last, firstLine, lastLine }) => ({
        count,
        moments,
        first,
        last: (reached = Math.max(reached, last)),
        firstLine,
        lastLine,
        pause: 0,
      }))
      .filter(({ first }) => first >= source.from && first <= source.to);
    const range = { from: source.from, to: now ?? judged.to };
    return silencesIn(joined, range, mostHiddenPause(source, now !== undefined)).flatMap(
      (silence) => {
        const { from, to, past, interval } = silence;
        const { lastLine } = lastOf(past);
        const series = source.series.find((each) =>
          each.cells.some((it) => it.lastLine === lastLine),
        );
        if (!series || isExplained(evidence, series, silence, Infinity)) return [];
        if (present?.wasSuspended(name, silence)) return [];
        const resumed = countOf(cellsBetween(cells, to, source.to));
        const isNow = to === now && resumed === 0;
        const isSteady =
          from - source.from >= 2 * (isNow ? SHORTEST_SILENCE : to - from) &&
          momentsOf(past) >= 10 * FEWEST_MOMENTS;
        const isTotal = judged.work.between(from + 1, to) < (to - from) / interval / 10;
        const isHarm =
          isSteady &&
          (isNow || (isTotal && resumed >= FEWEST_MOMENTS)) &&
          to - from >= SHORTEST_SILENCE;
        const anomaly = anomalyOf(
          evidence,
          series,
          silence,
          isHarm ? Gravity.degraded : Gravity.harmless,
        );
        const why = (): string =>
          `This was the source's last entry. ${missedText(0, (to - from) / interval, to - from)}`;
        return [{ ...anomaly, goesOn: resumed === 0, why }];
      },
    );
  });
}
