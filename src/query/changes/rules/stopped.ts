// An entry that came all the time stops for far longer than it ever paused, and the log goes on.
import { type Cell, type Census, type Series, countOf, lastOf } from '../census';
import { durationText } from '../durations';
import { type Evidence, type Sign, isFailure } from './evidence';

const K = (globalThis as any).K ?? {};
const FEWEST_STEPS = 10;
/** The silence must be so many times the longest pause. */
const SILENCE_OVER_PAUSE = K.over ?? 5;
/** At its share of the log, so many entries must be missing. */
const FEWEST_MISSING = 10;
/** With no good run, its pauses must be so even, for it may be a phase of some work. */
const LONGEST_OVER_USUAL_PAUSE = K.even ?? 1.5;

/** The pauses between cells, and the mean of those within each. */
function pausesOf(cells: readonly Cell[]): number[] {
  return cells.flatMap(({ first, last, count }, at) => [
    ...(at > 0 ? [first - cells[at - 1].last] : []),
    ...(count > 1 ? [(last - first) / (count - 1)] : []),
  ]);
}

/** The time before its first entry and after its last counts too. */
function longestPauseIn({ from, to }: Census, { cells }: Series): number {
  return Math.max(cells[0].first - from, to - lastOf(cells).last, ...pausesOf(cells));
}

function signOf(evidence: Evidence, series: Series): Sign | undefined {
  const { judged, good, goodTotal, starts } = evidence;
  const silences = series.cells.map(({ last }, at) => (series.cells[at + 1]?.first ?? judged.to) - last);
  const silence = Math.max(...silences);
  const cells = series.cells.slice(0, silences.indexOf(silence) + 1);
  const { last, lastLine, start } = lastOf(cells);
  const pauses = pausesOf(cells).sort((a, b) => a - b);
  const twins = evidence.goodTwinsOf(series);
  if (cells.length < FEWEST_STEPS) return undefined;
  const usual = pauses[pauses.length >> 1];
  const longest = Math.max(lastOf(pauses), cells[0].first - judged.from);
  const isSteady = longest <= LONGEST_OVER_USUAL_PAUSE * usual;
  const inGood = good && Math.min(...twins.map((twin) => longestPauseIn(good, twin)));
  if (inGood === undefined && !isSteady && !K.any) return undefined;
  if (silence < SILENCE_OVER_PAUSE * Math.max(longest, inGood ?? 0)) return undefined;
  const step = evidence.stepAt(start) + 1;
  const during = evidence.entriesIn(step, Math.max(step, Math.min(starts.length, evidence.stepAt(last + silence))));
  const share = (countOf(cells) + evidence.goodCountOf(series)) / (evidence.entriesIn(0, step) + goodTotal);
  if (share * during < FEWEST_MISSING) return undefined;
  (globalThis as any).LOG?.(series, `n${cells.length} x${(silence / Math.max(longest, inGood ?? 0)).toFixed(1)} e${(longest/usual).toFixed(1)} m${(share*during).toFixed(0)}`, last + usual);
  const how = isSteady ? `every ${durationText(usual)}` : `at least every ${durationText(longest)}`;
  return {
    kind: 'gone',
    series,
    time: last + usual,
    end: last + silence,
    line: lastLine,
    count: 0,
    expected: Math.round(isSteady ? silence / usual : share * during),
    why: `It came ${how}, and then not for ${durationText(silence)}.`,
  };
}

export function stopped(evidence: Evidence): Sign[] {
  return evidence.judged.series.flatMap((each) => (isFailure(each) ? [] : (signOf(evidence, each) ?? [])));
}
