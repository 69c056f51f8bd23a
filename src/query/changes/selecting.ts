// The filters that select a finding's entries, and how many those are.
import { LEVEL_NAMES, Level } from '../../log/levels/levels';
import { logOf } from '../../log/log';
import { SECOND } from '../../log/time/civil-time';
import { nameOf, sourceNameOf } from '../../text/core/origins';
import { type Clock, timeText } from '../count/clock';
import { type Filter, filterOf, filterOfValues } from '../filter/filter';
import { bucketsBetween, countOf, longestStep } from './buckets';
import { type Anomaly, isRequest } from './evidence';
import type { Series } from './series';
import type { InputLog } from './input-log';
import type { FindingGroup } from './finding-groups';

export interface FindingSelection {
  readonly filters: Filter[];
  readonly count: number;
  readonly series: readonly Series[];
}

function having(key: string, values: readonly string[]): Filter {
  return filterOfValues({ key, values, hide: false });
}

/** If the log has its own `source` field, that overrides the file's, so the filter names the files instead. */
function fromSources({ document }: InputLog, sources: readonly string[]): Filter {
  if (!logOf(document).hasField('.source')) return having('source', sources);
  const files = document.origins.files.filter((file) => sources.includes(sourceNameOf(file)));
  return having('file', files.map(nameOf));
}

function narrowingOf({ narrowing }: Series): string {
  return JSON.stringify(narrowing);
}

/** The repeats that one chain of filters can select together with an anomaly. */
function selectableTogether({ anomaly, repeats }: FindingGroup): Anomaly[] {
  const { series, kind } = anomaly;
  const isAlike = ({ series: other }: Anomaly): boolean =>
    other.level === series.level &&
    narrowingOf(other) === narrowingOf(series) &&
    // Several files of a system's log may hold the same entries.
    (other.source === series.source || !series.program);
  const isCounted = (kind === 'new' || kind === 'more') && !isRequest(series);
  return [anomaly, ...(isCounted ? repeats.filter(isAlike) : [])];
}

/** `all` are the series of the judged log. For a message that is gone, the filters show its earlier entries. */
export function selectionOf(
  group: FindingGroup,
  all: readonly Series[],
  clock: Clock,
): FindingSelection {
  const anomalies = selectableTogether(group);
  const [{ series: own, kind }] = anomalies;
  const unique = (key: 'pattern' | 'source'): string[] => [
    ...new Set(anomalies.map(({ series }) => series[key])),
  ];
  const sources = unique('source');
  const isFailedRequest = (each: Series): boolean =>
    isRequest(each) && each.meaning === own.meaning;
  const errors = all.filter(({ source, level }) => source === own.source && level >= Level.error);
  const isFamily = isRequest(own) && own.meaning === 'effect';
  const goesByLevel = isFamily && errors.includes(own) && errors.every(isFailedRequest);
  const patterns = new Set(
    isFamily
      ? all
          .filter((each) => each.source === own.source && isFailedRequest(each))
          .map(({ pattern }) => pattern)
      : unique('pattern'),
  );
  const ofPatterns = goesByLevel
    ? all.filter(({ level }) => level >= Level.error)
    : all.filter(({ pattern }) => patterns.has(pattern));
  const ofSources = ofPatterns.filter(({ source }) => sources.includes(source));
  const ofLevel = goesByLevel ? ofSources : ofSources.filter(({ level }) => level === own.level);
  const series = ofLevel.filter(
    (each) => own.narrowing.length === 0 || narrowingOf(each) === narrowingOf(own),
  );
  const filters = [
    goesByLevel
      ? filterOf({ kind: 'level', level: Level.error })
      : having('pattern', [...patterns]),
    ...(ofSources.length < ofPatterns.length ? [fromSources(own.input, sources)] : []),
    ...(ofLevel.length < ofSources.length ? [having('level', [LEVEL_NAMES[own.level]])] : []),
    ...own.narrowing,
  ];
  if (kind === 'gone') return { filters, count: 0, series };
  const undated = series.reduce((sum, each) => sum + (each.undated?.count ?? 0), 0);
  if (Number.isNaN(anomalies[0].from)) return { filters, count: undated, series };
  // No bucket reaches across the ends of the longest step, so the count is exact.
  const step = longestStep(series);
  const unit = Math.max(step, 1);
  const from = Math.floor(Math.min(...anomalies.map((each) => each.from)) / unit) * unit;
  const to = (Math.floor(Math.max(...anomalies.map((each) => each.to)) / unit) + 1) * unit;
  const countIn = (start: number, end: number): number =>
    series.reduce(
      (sum, { buckets }) => sum + countOf(bucketsBetween(buckets, start, end - 1e-3)),
      0,
    );
  // A time is given to the second, unless that would take in another entry.
  const rounded = (time: number, whole: number): number =>
    countIn(Math.min(time, whole), Math.max(time, whole)) > 0 ? time : whole;
  const since = rounded(from, Math.floor(from / SECOND) * SECOND);
  const until = rounded(to, Math.ceil(to / SECOND) * SECOND + 1) - 1;
  if (undated > 0 || countIn(-Infinity, from) > 0)
    filters.push(filterOf({ kind: 'since', time: timeText(clock, since) }));
  if (countIn(to, Infinity) > 0)
    filters.push(filterOf({ kind: 'until', time: timeText(clock, until) }));
  return { filters, count: countIn(from, to), series };
}
