// A steady message, or a whole source, is silent for far longer than it ever paused.
import { Level } from '../../../log/levels/levels';
import { type TimeRange, HOUR, MINUTE } from '../../../log/time/civil-time';
import { grouped } from '../../../system/numbers';
import {
  type Bucket,
  bucketsBetween,
  countOf,
  inOrder,
  lastOf,
  activeSecondsOf,
  longestStep,
} from '../buckets';
import { type Anomaly, type Evidence, type SourceFacts, Severity, isRequest } from '../evidence';
import { isFailure } from '../meanings/classify';
import type { Series } from '../series';
import { spanText } from '../time-text';

/** A message must have come in this many distinct seconds before its silence counts. */
export const FEWEST_OCCURRENCES = 10;
/** The silence must last this multiple of the longest pause before it. */
const SILENCE_OVER_PAUSE = 4;
const SHORTEST_SILENCE = MINUTE;
const NAMES_REQUEST = /\b(GET|POST|PUT|DELETE) (\/|http)| HTTP\b/;

interface Silence extends TimeRange {
  /** The buckets before the silence. */
  readonly past: readonly Bucket[];
  readonly interval: number;
}

/** The unusually long gaps between buckets. Entries were possible from `start` until `end`. */
function silencesIn(
  buckets: readonly Bucket[],
  { from: start, to: end }: TimeRange,
  knownPause: number,
): Silence[] {
  const silences: Silence[] = [];
  // A message that started late may belong to a phase that ends, so its initial absence counts as a pause.
  let longest = Math.max(knownPause, buckets[0].first - start);
  let count = 0;
  buckets.forEach(({ last, pause, count: own }, at) => {
    longest = Math.max(longest, pause);
    count += own;
    const to = buckets.at(at + 1)?.first ?? end;
    const isLong =
      count >= FEWEST_OCCURRENCES && to - last >= SILENCE_OVER_PAUSE * Math.max(longest, 1000);
    const past = isLong ? buckets.slice(0, at + 1) : [];
    const interval = (last - buckets[0].first) / (count - 1);
    if (activeSecondsOf(past) >= FEWEST_OCCURRENCES)
      silences.push({ from: last, to, past, interval });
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
  if (evidence.happened(['stop'], near, series.service) || evidence.isNearBootOrInstall(from))
    return true;
  if (evidence.isNearBootOrInstall(to)) return true;
  return evidence.judged.sourceOf(series).series.some((other) => {
    const { meaning, buckets } = other;
    if (meaning !== 'routine' || Math.abs(buckets[0].first - from) > (3 * (to - from)) / missed)
      return false;
    const count = countOf(bucketsBetween(buckets, -Infinity, to));
    return (
      Math.abs(count - missed) <= missed / 5 && evidence.goodCounterpartsOf(other).length === 0
    );
  });
}

export function missedText(count: number, expected: number, length: number): string {
  const came = count === 0 ? 'Then nothing' : `Only ${grouped(count)}`;
  return `${came} for ${spanText(length)}, where ${grouped(Math.round(expected))} would be usual.`;
}

function anomalyOf(
  evidence: Evidence,
  series: Series,
  silence: Silence,
  severity: number,
): Anomaly {
  const { from, to, past, interval } = silence;
  const expected = (to - from) / interval;
  return {
    kind: 'gone',
    series,
    from: Math.round(from + interval),
    to,
    line: lastOf(past).lastLine,
    severity,
    goesOn: evidence.goesOn(to) && to >= lastOf(series.buckets).last + interval,
    expected,
    why: () => missedText(0, expected, to - from),
  };
}

function longestPause(buckets: readonly Bucket[]): number {
  const gapBefore = ({ first }: Bucket, at: number): number =>
    at > 0 ? first - buckets[at - 1].last : 0;
  return buckets.reduce(
    (most, bucket, at) => Math.max(most, bucket.pause, gapBefore(bucket, at)),
    0,
  );
}

/**
 * Half the longest pause in the good periods, or 0 if there are none. It is Infinity if they lack the
 * series, or it stops there too.
 */
function pauseInGood({ good }: Evidence, series: Series): number {
  const pauses = good.flatMap((period) =>
    period.counterpartsOf(series).map(({ buckets }) => {
      const { work } = period;
      if (work.before(lastOf(buckets).last) < 0.75 * work.total) return Infinity;
      return longestPause(buckets);
    }),
  );
  return good.length > 0 ? Math.min(...pauses) / 2 : 0;
}

export function stoppedMessages(evidence: Evidence): Anomaly[] {
  return [...evidence.judged.sources.values()].flatMap((source) => {
    if (source.isSystemLog) return [];
    const { work, from: logStart } = evidence.judged;
    // A source that starts soon after the others was there from the start, and had nothing to say.
    const start = source.from - logStart < HOUR ? logStart : source.from;
    const steady = source.series.filter((each) => isOwnWork(each) && each.level !== Level.debug);
    return steady.flatMap((series) =>
      silencesIn(
        series.buckets,
        { from: start, to: source.to },
        pauseInGood(evidence, series),
      ).flatMap((silence) => {
        const { from, to, past, interval } = silence;
        const count = countOf(past);
        // The message counts as missed only in proportion to the other work that went on meanwhile.
        const others = work.between(source.from, from) - count;
        const missed = Math.min(
          (to - from) / interval,
          (count * work.between(from + 1, to)) / Math.max(1, others),
        );
        const isBrief = from - source.from < (to - from) / 4 && evidence.good.length === 0;
        if (missed < FEWEST_OCCURRENCES || isBrief || to - from < SHORTEST_SILENCE) return [];
        if (isExplained(evidence, series, silence, (to - from) / interval)) return [];
        return [anomalyOf(evidence, series, silence, Severity.degraded)];
      }),
    );
  });
}

/** A bound on the pauses that long steps hide. A source pauses no longer than any one of its messages does. */
function mostHiddenPause({ series, from, to }: SourceFacts, isWatched: boolean): number {
  const step = longestStep(series);
  const pauseOf = ({ buckets }: Series): number =>
    Math.max(longestPause(buckets), buckets[0].first - from, to - lastOf(buckets).last);
  return isWatched ? series.reduce((least, each) => Math.min(least, pauseOf(each)), step) : step;
}

/** Whether most of a source's entries are not failures. Silence in an error log is good news. */
function isMostlyWork({ series }: SourceFacts): boolean {
  const signed = ({ meaning, buckets }: Series): number =>
    (isFailure(meaning) ? -1 : 1) * countOf(buckets);
  return series.reduce((sum, each) => sum + signed(each), 0) > 0;
}

/** A source that never resumes may just have been cut off there, so that is trouble only in a watched log. */
export function silentSources(evidence: Evidence): Anomaly[] {
  const { judged, live } = evidence;
  return [...judged.sources].flatMap(([name, source]) => {
    const now = isMostlyWork(source) ? live?.times.get(name) : undefined;
    const buckets = inOrder(source.series.flatMap((each) => each.buckets));
    // Buckets of different series overlap, so each is extended to the latest time seen so far.
    let reached = -Infinity;
    const joined = buckets
      .map(({ count, activeSeconds, first, last, firstLine, lastLine }) => ({
        count,
        activeSeconds,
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
          each.buckets.some((it) => it.lastLine === lastLine),
        );
        if (!series || isExplained(evidence, series, silence, Infinity)) return [];
        if (live?.wasSuspended(name, silence)) return [];
        const resumed = countOf(bucketsBetween(buckets, to, source.to));
        const isNow = to === now && resumed === 0;
        const isSteady =
          from - source.from >= 2 * (isNow ? SHORTEST_SILENCE : to - from) &&
          activeSecondsOf(past) >= 10 * FEWEST_OCCURRENCES;
        const isTotal = judged.work.between(from + 1, to) < (to - from) / interval / 10;
        const isHarm =
          isSteady &&
          (isNow || (isTotal && resumed >= FEWEST_OCCURRENCES)) &&
          to - from >= SHORTEST_SILENCE;
        const anomaly = anomalyOf(
          evidence,
          series,
          silence,
          isHarm ? Severity.degraded : Severity.harmless,
        );
        const why = (): string =>
          `This was the source's last entry. ${missedText(0, (to - from) / interval, to - from)}`;
        return [{ ...anomaly, goesOn: resumed === 0, why }];
      },
    );
  });
}
