// Makes the report on a log that has stamps, from the evidence of its entries.
import { Level } from '../../log/levels/levels';
import { SECOND } from '../../log/time/civil-time';
import { counted, grouped } from '../../system/numbers';
import { STANDARD_INPUT } from '../../text/input/reading/open';
import type { Clock } from '../count/clock';
import type { Filter } from '../filter/filter';
import { CumulativeCounts, countOf, longestStep } from './buckets';
import type { Details } from './details';
import { differencesIn } from './differences';
import { type AnomalyCluster, isOver, clustersOf } from './episodes';
import { type Evidence, type Period, Severity, isDefinite } from './evidence';
import type { UserRow } from './meanings/user-table';
import {
  type Activity,
  type Episode,
  type Finding,
  type Report,
  MOST_FINDINGS,
  BASELINE_ADVICE,
} from './report';
import { anomaliesIn } from './rules';
import { type FindingSelection, selectionOf } from './selecting';
import { withValuesMasked } from './series';
import { exampleAt, sharedOffset } from './examples';
import type { InputLog } from './input-log';
import { shortTimeText, dateTimeText } from './time-text';
import { type FindingGroup, impactOf, findingGroupsOf } from './finding-groups';

export interface JudgedLog {
  readonly input: InputLog;
  readonly clock: Clock;
  readonly evidence: Evidence;
  readonly details: Details;
  /** What the good periods are, in words. */
  readonly goodNames: readonly string[];
  /** The user's filters that took the judged entries. */
  readonly scope: readonly Filter[];
  readonly caveats: readonly string[];
}

/** With fewer entries than this, a log that shows no harm is not called healthy. */
const FEWEST_ENTRIES = 50;
const LONGEST_PHRASE = 120;
const MOST_ACTIVITY_STEPS = 400;

export function totalOf({ all }: Period): number {
  return all.reduce((sum, { buckets }) => sum + countOf(buckets), 0);
}

function activityOf({ series, from, to }: Period): Activity {
  const fitting = SECOND * Math.ceil((to - from + 1) / MOST_ACTIVITY_STEPS / SECOND);
  // A bar holds whole buckets, or the bars would be uneven.
  const bucketLength = longestStep(series, SECOND);
  const step = bucketLength * Math.ceil(fitting / bucketLength);
  const start = Math.floor(from / step) * step;
  const [entries, errors] = [
    series,
    series.filter((each) => isDefinite(each) || each.level >= Level.error),
  ]
    .map((some) => new CumulativeCounts(some))
    .map((counts) =>
      Array.from({ length: Math.floor((to - start) / step) + 1 }, (_, at) =>
        counts.between(start + at * step, start + (at + 1) * step),
      ),
    );
  return { from: start, step, entries, errors };
}

function comparison({ clock, evidence: { judged }, goodNames }: JudgedLog): string {
  const { sources, from, to } = judged;
  const what = `${grouped(totalOf(judged))} entries${sources.size > 1 ? ` of ${sources.size} sources` : ''}`;
  return `Compared ${what}, from ${dateTimeText(clock, from)} to ${shortTimeText(clock, to, from)}, with ${goodNames.join(' and ') || 'their own past'}.`;
}

function tooLittle({ judged, good }: Evidence): string | undefined {
  const own = totalOf(judged);
  const total = good.reduce((sum, each) => sum + totalOf(each), own);
  if (own === 0) return 'There are no entries with times to judge.';
  if (total >= FEWEST_ENTRIES) return undefined;
  return `Nothing grave is among these ${counted(own, 'entry', 'entries')}, but rates take ${FEWEST_ENTRIES} to judge. ${BASELINE_ADVICE}`;
}

/** The rows of the user's table that would silence a finding, and no other variant of its pattern. */
function silencingRows({ series }: FindingSelection): UserRow[] {
  const [{ narrowing, message, exceptionLine }] = series;
  const patterns = [...new Set(series.map(({ pattern }) => pattern))];
  const ofPatterns = (phrase?: string): UserRow[] =>
    patterns.map((text) => ({ meaning: 'normal', isPattern: true, text, phrase }));
  const test = narrowing.find(({ not }) => !not)?.test;
  const phrase = test?.kind === 'text' ? test.text : undefined;
  if (phrase && exceptionLine?.includes(phrase)) return ofPatterns(phrase);
  if (phrase && message.includes(phrase))
    return [{ meaning: 'normal', isPattern: false, text: message.replace(/\d+/g, '<*>') }];
  if (narrowing.length === 0 || !exceptionLine) return ofPatterns();
  return ofPatterns(
    withValuesMasked(exceptionLine).slice(0, LONGEST_PHRASE).replaceAll('*', '<*>'),
  );
}

/** Standard input is shown with no name. */
function shownName(name: string): string {
  return name === STANDARD_INPUT ? '' : name;
}

function findingOf({ input, clock, evidence, scope }: JudgedLog, group: FindingGroup): Finding {
  const { role, anomaly } = group;
  const { kind, series, line, expected } = anomaly;
  const isJudged = evidence.judged.sources.has(series.source) || !!series.undated;
  const all = series.input === input && isJudged ? evidence.judged.all : [];
  const selection = selectionOf(group, all, clock);
  const { count, filters } = selection;
  const sources = new Set(selection.series.map(({ source }) => source)).size;
  return {
    kind,
    role,
    service: shownName(series.service),
    example: exampleAt(series.input, line, sharedOffset(input)),
    count,
    expected: kind === 'number' ? count : expected,
    why: anomaly.why(count).replace(/(?=\.$)/, sources > 1 ? `, in ${sources} sources` : ''),
    filters: series.input === input ? filters : [],
    scope: kind === 'gone' ? scope.filter(({ test }) => test.kind !== 'since') : scope,
    silencing: silencingRows({
      ...selection,
      series: selection.series.length > 0 ? selection.series : [series],
    }),
  };
}

function firstFailureOf(groups: readonly FindingGroup[]): FindingGroup {
  return groups.find(({ role }) => role !== 'change') ?? groups[0];
}

function episodeOf(
  evidence: Evidence,
  cluster: AnomalyCluster,
  groups: readonly FindingGroup[],
): Episode {
  const { from, to, goesOn, anomalies } = cluster;
  const { series } = firstFailureOf(groups).anomaly;
  const { source, service } = groups[0].anomaly.series;
  return {
    onset: from,
    end: goesOn ? undefined : to,
    isOver: isOver(evidence, cluster),
    isCertain: anomalies.some(
      ({ severity, isProvisional }) => severity > Severity.harmless && !isProvisional,
    ),
    source: shownName(source),
    service: shownName(service),
    message: series.exceptionLine ?? series.message,
  };
}

/** The episode with the onset `leadingOnset` is listed first, if one is given. */
export function judge(judgedLog: JudgedLog, leadingOnset?: number): Report {
  const { input, clock, evidence, details, caveats } = judgedLog;
  const anomalies = [...anomaliesIn(evidence), ...details.slowdowns(evidence)];
  const clusters = clustersOf(anomalies).sort(
    (a, b) => Number(b.from === leadingOnset) - Number(a.from === leadingOnset),
  );
  const why = clusters.length === 0 && tooLittle(evidence);
  if (why) return { verdict: 'too-little', compared: why, findings: [], caveats };
  const groupsByEpisode = clusters.map((cluster) => findingGroupsOf(evidence, cluster, anomalies));
  const [leading = [], ...others] = groupsByEpisode;
  const ofEpisodes = [...leading, ...others.map(firstFailureOf)];
  const differences = clusters.length > 0 ? [] : differencesIn(evidence);
  const listed = [
    ...ofEpisodes,
    ...differences.map((anomaly): FindingGroup => ({ role: 'other', anomaly, repeats: [] })),
  ];
  const episodes = clusters
    .map((cluster, at) => episodeOf(evidence, cluster, groupsByEpisode[at]))
    .filter(({ onset }) => !Number.isNaN(onset));
  const worst = clusters.at(0);
  const isDated = evidence.judged.series.length > 0;
  return {
    verdict: worst ? 'trouble' : 'quiet',
    compared: isDated
      ? comparison(judgedLog)
      : 'The entries have no times, and were judged by their words.',
    impact:
      worst &&
      [impactOf(evidence, worst), details.correlatedField(worst)].filter(
        (each) => each !== undefined,
      ),
    caveats,
    findings: listed.slice(0, MOST_FINDINGS).map((group) => findingOf(judgedLog, group)),
    timeline: isDated
      ? {
          clock,
          offset: sharedOffset(input),
          episodes: [
            ...episodes.slice(0, 1),
            ...episodes.slice(1).sort((a, b) => a.onset - b.onset),
          ],
          activity: activityOf(evidence.judged),
          until: evidence.judged.to,
          now: evidence.now,
        }
      : undefined,
  };
}
