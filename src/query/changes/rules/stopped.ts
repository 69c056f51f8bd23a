// An entry that came all the time stops for far longer than it ever paused, and the log goes on.
import { type Cell, type Series, countOf, lastOf } from '../census';
import { spanText } from '../sparkline';
import type { Traffic } from '../traffic';
import { type Evidence, type Sign, isFailure } from './evidence';

const FEWEST_STEPS = 10;
/** The silence must be so many times the longest pause, by the clock and by the log's other entries. */
const SILENCE_OVER_PAUSE = 5;
/** A heartbeat's longest pause is within so many times its usual one. */
const STEADY = 1.5;
/** Of other entries, so many must be missing. */
const FEWEST_MISSING = 10;

/** The pauses between cells, and the mean of those within each, in order of length. */
function pausesInTime(cells: readonly Cell[]): number[] {
  const pauses = cells.flatMap(({ first, last, count }, at) => [
    ...(at > 0 ? [first - cells[at - 1].last] : []),
    ...(count > 1 ? [(last - first) / (count - 1)] : []),
  ]);
  return pauses.sort((a, b) => a - b);
}

/** How many of the log's entries come before each cell and since the one before it, and then after the last. */
function pausesInEntries(cells: readonly Cell[], traffic: Traffic): number[] {
  const marks = cells.map(({ start }) => (traffic.before(start) + traffic.through(start)) / 2);
  return [...marks, traffic.total].map((mark, at) => mark - (marks[at - 1] ?? 0));
}

function signOf(evidence: Evidence, series: Series): Sign | undefined {
  const { judged, traffic, goodTraffic } = evidence;
  const pauses = pausesInEntries(series.cells, traffic);
  const missed = Math.max(...pauses.slice(1));
  const cells = series.cells.slice(0, pauses.indexOf(missed, 1));
  if (cells.length < FEWEST_STEPS) return undefined;
  const { last, lastLine, start } = lastOf(cells);
  const silence = (series.cells[cells.length]?.first ?? judged.to) - last;
  const times = pausesInTime(cells);
  const usual = times[times.length >> 1];
  const isSteady = Math.max(lastOf(times), cells[0].first - judged.from - usual) <= STEADY * usual;
  const inGood = evidence
    .goodTwinsOf(series)
    .map((twin) => Math.max(...pausesInEntries(twin.cells, goodTraffic as Traffic)));
  // What a good run lacks cannot be missed, and what stops in a good run too may stop here.
  const goodPause = goodTraffic ? Math.min(...inGood) : 0;
  const longest = Math.max(goodPause, ...pauses.slice(0, cells.length));
  const expected = isSteady ? silence / usual : (countOf(cells) / traffic.through(start)) * missed;
  const hasStopped = isSteady
    ? silence >= Math.max(SILENCE_OVER_PAUSE * usual, 2 * judged.step) && missed > 2 * goodPause
    : missed >= SILENCE_OVER_PAUSE * longest &&
      silence >= SILENCE_OVER_PAUSE * lastOf(times) &&
      expected >= FEWEST_MISSING;
  if (!hasStopped) return undefined;
  const how = isSteady ? `every ${spanText(usual)}` : `at least every ${spanText(lastOf(times))}`;
  return {
    kind: 'gone',
    series,
    time: Math.round(last + usual),
    end: last + silence,
    line: lastLine,
    count: 0,
    expected: Math.round(expected),
    why: `It came ${how}, and then not for ${spanText(silence)}.`,
  };
}

export function stopped(evidence: Evidence): Sign[] {
  const routine = evidence.judged.series.filter((each) => !isFailure(each));
  return routine.flatMap((each) => signOf(evidence, each) ?? []);
}
