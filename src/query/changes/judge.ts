// Makes the report on a log that has stamps, from its census and the details of its entries.
import { LEVEL_NAMES } from '../../log/levels/levels';
import { grouped } from '../../system/numbers';
import { STANDARD_INPUT } from '../../text/input/reading/open';
import type { Filter } from '../filter/filter';
import { type Census, type Series, censusOf, groupedBy, totalOf, within } from './census';
import type { CountedSide } from './counting';
import type { Details } from './details';
import { type Bunch, type Symptom, SILENT_WEIGHT, episodesOf, weightOf } from './episodes';
import { type RankedClue, ranked } from './ranking';
import type { Activity, Episode, Finding, Period, Report } from './report';
import { signsIn } from './rules';
import { differencesIn } from './rules/differences';
import { Evidence, type Sign, isError } from './rules/evidence';
import { fromSource, having } from './selecting';
import { type Side, exampleAt, sharedOffset } from './sides';
import { momentNear, momentText } from './sparkline';
import { Traffic } from './traffic';

export interface Case {
  readonly judged: CountedSide;
  readonly baseline?: CountedSide;
  /** What is before it is good. It is -Infinity if the user gave no such time. */
  readonly since: number;
  /** The filters that took the entries of the judged log. */
  readonly scope: readonly Filter[];
  readonly details: Details;
}

/** A log that is judged by its own past needs so many entries, in so many steps. A good stretch needs the second. */
const FEWEST_ENTRIES = 50;
const FEWEST_STEPS = 10;
/** Trouble that reaches so near to the end of the log is not said to have ended. */
const LAST_SHARE = 0.05;

function activityOf({ series, step, from, to }: Census): Activity {
  // A log of years has too many steps to list.
  const width = step * Math.ceil((to - from + 1) / step / 1000);
  const start = Math.floor(from / width) * width;
  const countsOf = (traffic: Traffic): number[] =>
    Array.from(
      { length: Math.floor((to - start) / width) + 1 },
      (_, at) => traffic.before(start + (at + 1) * width) - traffic.before(start + at * width),
    );
  const [entries, errors] = [series, series.filter(isError)].map((each) =>
    countsOf(new Traffic(each)),
  );
  return { from: start, step: width, entries, errors };
}

function evidenceOf({ judged: { census }, baseline, since }: Case): Evidence {
  if (since === -Infinity) return new Evidence(census, baseline?.census);
  const past = within(census, ({ last }) => last < since);
  const good = baseline
    ? censusOf(
        [...baseline.census.series, ...past.series],
        Math.max(past.step, baseline.census.step),
      )
    : past;
  return new Evidence(
    within(census, ({ last }) => last >= since),
    good,
  );
}

function whyTooLittle({ total, goodTotal, good, traffic }: Evidence): string | undefined {
  if (total === 0) return 'There are no entries with times to judge.';
  if (good)
    return goodTotal < FEWEST_STEPS
      ? `The good stretch needs ${FEWEST_STEPS} entries with times, and has ${goodTotal}.`
      : undefined;
  if (total >= FEWEST_ENTRIES && traffic.starts.length >= FEWEST_STEPS) return undefined;
  return `To be judged by its own past, a log needs ${FEWEST_ENTRIES} entries in ${FEWEST_STEPS} different seconds. This has ${total} in ${traffic.starts.length}; --baseline can name a good run.`;
}

function comparison(
  { judged: { clock }, baseline, since }: Case,
  { judged, total }: Evidence,
): string {
  const sources = new Set(judged.series.map(({ source }) => source)).size;
  const what = `${grouped(total)} entries${sources > 1 ? ` of ${sources} sources` : ''}, from ${momentText(clock, judged.from)} to ${momentNear(clock, judged.to, judged.from)}`;
  const goods = [
    baseline && `the baseline's ${grouped(totalOf(baseline.census))}`,
    since > -Infinity && 'those before them',
  ].filter(Boolean);
  return `Compared ${what}, with ${goods.join(' and ') || 'their own past'}.`;
}

/** They tell a series from its `kin`, which are all that have its pattern. */
function filtersFor(
  { pattern, source, level }: Series,
  kin: readonly Series[],
  side: Side,
): Filter[] {
  const ofSource = kin.filter((each) => each.source === source);
  return [
    having('pattern', pattern),
    ...(ofSource.length < kin.length ? [fromSource(side, source)] : []),
    ...(ofSource.length > 1 ? [having('level', LEVEL_NAMES[level])] : []),
  ];
}

function clueOf(
  sign: Sign,
  { judged, baseline }: Case,
  kin: readonly Series[],
): RankedClue & Symptom {
  const { series, isFromBaseline, ...rest } = sign;
  const isOthers = isFromBaseline && !kin.some(({ cells }) => cells[0] === series.cells[0]);
  const side = (isOthers && baseline ? baseline : judged).side;
  return {
    ...rest,
    side,
    source: series.source,
    weight: weightOf(sign),
    filters: side.isBaseline ? [] : filtersFor(series, kin, side),
  };
}

function episodeOf({ time, end, source }: Bunch<Symptom>, { from, to, step }: Census): Episode {
  const hasEnded = to - end > Math.max(2 * step, LAST_SHARE * (to - from));
  // A pipe has no name worth giving.
  return {
    onset: time,
    end: hasEnded ? end : undefined,
    source: source === STANDARD_INPUT ? '' : source,
  };
}

function findingOf(
  { kind, side, line, count, expected, why, filters }: RankedClue & { side: Side },
  timeOffset?: number,
): Finding {
  return { kind, example: exampleAt(side, line, timeOffset), count, expected, why, filters };
}

export function judge(given: Case): Report {
  const { judged, details, since, scope } = given;
  const { census, clock } = judged;
  const evidence = evidenceOf(given);
  const tooLittle = whyTooLittle(evidence);
  if (tooLittle) return { verdict: 'too-little', compared: tooLittle, findings: [] };
  const byPattern = groupedBy(census.series, ({ pattern }) => pattern);
  const clueFor = (sign: Sign): RankedClue & Symptom =>
    clueOf(sign, given, byPattern.get(sign.series.pattern) ?? []);
  const slowdowns = details.slowdowns
    .filter(({ end = Infinity }) => end >= since)
    .map((each) => ({ ...each, end: each.end ?? census.to, weight: SILENT_WEIGHT }));
  const bunches = episodesOf([...signsIn(evidence).map(clueFor), ...slowdowns], census.step);
  const worst = bunches.at(0);
  const isTrouble = !!worst && worst.weight > 0;
  const episodes = isTrouble ? bunches.map((each) => episodeOf(each, census)) : [];
  const period: Period = {
    from: episodes.at(0)?.onset ?? evidence.judged.from,
    to: episodes.at(0)?.end ?? Infinity,
  };
  // With no trouble and no good stretch, there is nothing that the log could differ from.
  const differs = isTrouble || !!evidence.good;
  const clues = ranked({
    start: census.from,
    onset: period.from,
    symptoms: isTrouble ? worst.symptoms : [],
    details: differs ? details.cluesFor(period) : [],
    others: [
      ...bunches.slice(Number(isTrouble)).map(({ symptoms: [first] }) => first),
      ...(differs ? differencesIn(evidence, period).slice(0, 100).map(clueFor) : []),
    ],
  });
  const offset = sharedOffset(judged.side);
  return {
    verdict: isTrouble ? 'trouble' : 'quiet',
    compared: comparison(given, evidence),
    findings: clues.map((clue) => ({ ...findingOf(clue, offset), scope })),
    timeline: { clock, offset, episodes, activity: activityOf(census) },
  };
}
