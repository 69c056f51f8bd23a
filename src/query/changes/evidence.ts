// The input of every rule, `Evidence`, and its output, `Anomaly`.
import { Level } from '../../log/levels/levels';
import { type TimeRange, HOUR, MINUTE } from '../../log/time/civil-time';
import { usualExtent } from '../../log/time/extent';
import { firstWhere } from '../../text/core/bisect';
import { OTHER_PATTERNS } from '../entry-index/skeletons';
import { type Bucket, CumulativeCounts, inOrder, lastOf, sortedStarts } from './buckets';
import { groupedBy } from './grouping';
import { isFailure, statusOf } from './meanings/classify';
import type { Meaning } from './meanings/table';
import { withoutDuplicates } from './duplicates';
import type { FindingKind } from './report';
import type { Series } from './series';

/** How bad an anomaly is. One that is `harmless` may explain trouble, but is not trouble by itself. */
export const Severity = { harmless: 0, degraded: 1, failing: 2, down: 3 } as const;

/** Entries that differ from what earlier entries predict. The times are NaN if the entries have none. */
export interface Anomaly extends TimeRange {
  readonly kind: FindingKind;
  /** The series that the example is from. */
  readonly series: Series;
  readonly line: number;
  readonly severity: number;
  /** Whether the anomaly lasts to the end of the log. */
  readonly goesOn: boolean;
  /** The anomaly counts as harm only because the log ends too soon after it to show a recovery. */
  readonly isProvisional?: boolean;
  /** `from` is exactly when the missing entry was due, as it is for the second of a pair. */
  readonly isTimedExactly?: boolean;
  readonly expected: number;
  /** Describes the statistics in a sentence, given how many entries the finding counts. */
  why(count: number): string;
}

export type Rule = (evidence: Evidence) => Anomaly[];

/** Errors are expected within this time of a boot, a shutdown, an installation or a request to stop. */
const GRACE_PERIOD = 3 * MINUTE;
/** Trouble has ended after it has been absent for this long, or for less in a short log. */
export const RECOVERY = { longest: 5 * MINUTE, shareOfLog: 0.05 } as const;
/** Trouble also goes on while it has been absent for no more than this multiple of its mean interval, up to an hour. */
const INTERVALS_TO_RECOVER = 5;
/** A source with this many programs is a whole system's log. */
const PROGRAMS_OF_SYSTEM = 4;

/** Whether a series is a failure by its level or a known phrase, and not merely by words such as "failed". */
export function isDefinite({ level, meaning }: Series): boolean {
  return isFailure(meaning) && (level >= Level.error || !['failure', 'effect'].includes(meaning));
}

/** The catch-all pattern for a log's rarest messages first appears when the index is full, which is no event. */
export function isLongTail({ pattern }: Series): boolean {
  return pattern === OTHER_PATTERNS;
}

export function isRequest({ pattern }: Series): boolean {
  return statusOf(pattern) !== undefined;
}

export function rangeOf(buckets: readonly Bucket[]): TimeRange {
  return { from: buckets[0].first, to: lastOf(buckets).last };
}

function extentOf(series: readonly Series[]): TimeRange {
  const { times, counts } = sortedStarts(series);
  const { from, to: lastStart } = usualExtent(times, (at) => counts[at]);
  let to = lastStart;
  for (const { buckets } of series)
    for (const { first, last } of buckets) if (first <= lastStart && last > to) to = last;
  return { from, to };
}

export interface SourceFacts extends TimeRange {
  readonly series: readonly Series[];
  readonly isSystemLog: boolean;
}

/** One log, or one period of it. */
export class Period {
  /** The series that have times, without copies of the same messages in other files. */
  readonly series: readonly Series[];
  readonly sources: ReadonlyMap<string, SourceFacts>;
  /** The entries other than failures, which measure how busy the system is. */
  readonly work: CumulativeCounts;
  /** The definite failures, other than failed requests, which repeat what a service has logged. */
  readonly errors: CumulativeCounts;
  readonly from: number;
  readonly to: number;

  private readonly byPattern: ReadonlyMap<string, Series[]>;

  constructor(readonly all: readonly Series[]) {
    const dated = all.filter(({ buckets }) => buckets.length > 0);
    this.series = withoutDuplicates(dated);
    this.byPattern = groupedBy(this.series, ({ pattern }) => pattern);
    this.sources = new Map(
      [...groupedBy(dated, ({ source }) => source)].map(([source, series]) => {
        const programs = new Set(series.map(({ program }) => program));
        const isSystemLog =
          programs.size >= PROGRAMS_OF_SYSTEM || ['kernel', 'sshd'].some((it) => programs.has(it));
        return [source, { ...extentOf(series), series, isSystemLog }];
      }),
    );
    const reliablyDated = dated.filter(({ isSinceBoot }) => !isSinceBoot);
    const whole = this.sources.size === 1 ? this.sourceOf(dated[0]) : undefined;
    ({ from: this.from, to: this.to } =
      whole ?? extentOf(reliablyDated.length > 0 ? reliablyDated : dated));
    this.work = new CumulativeCounts(this.series.filter(({ meaning }) => !isFailure(meaning)));
    this.errors = new CumulativeCounts(
      this.series.filter((each) => isDefinite(each) && !isRequest(each)),
    );
  }

  sourceOf({ source }: Series): SourceFacts {
    return this.sources.get(source) as SourceFacts;
  }

  /**
   * The series here that match one from any log, by pattern, level and exception. Sources are ignored,
   * since another log may name them differently.
   */
  counterpartsOf({ pattern, level, maskedException }: Series): Series[] {
    return (this.byPattern.get(pattern) ?? []).filter(
      (each) =>
        each.level === level &&
        (!maskedException || !each.maskedException || each.maskedException === maskedException),
    );
  }
}

/** What a watch knows from the wall clock, and the log itself cannot show. */
export interface LiveStatus {
  /** The present time, for each source whose stamps were keeping up with the clock. */
  readonly times: ReadonlyMap<string, number>;
  /** Whether the whole machine was asleep during a source's silence. */
  wasSuspended(source: string, silence: TimeRange): boolean;
}

export class Evidence {
  /** The end of the log or, if that is later, the present. */
  readonly now: number;
  readonly failures: readonly Series[];

  private readonly events: Map<string, Bucket[]> = new Map();

  /** `good` has the baseline, and what came before `--since`. */
  constructor(
    readonly judged: Period,
    readonly good: readonly Period[] = [],
    readonly live?: LiveStatus,
  ) {
    this.now = Math.max(judged.to, ...(live?.times.values() ?? []));
    this.failures = judged.series.filter(({ meaning }) => isFailure(meaning));
  }

  goodCounterpartsOf(series: Series): Series[] {
    return this.good.flatMap((each) => each.counterpartsOf(series));
  }

  /**
   * Whether an entry with one of these meanings came within a range of time, from `service` if that is given.
   */
  happened(meanings: readonly Meaning[], { from, to }: TimeRange, service?: string): boolean {
    const buckets = this.eventsOf(meanings, service);
    return (
      (buckets.at(firstWhere(0, buckets.length, (at) => buckets[at].last >= from))?.first ?? NaN) <=
      to
    );
  }

  /** Whether a service was told to stop just before an entry, and has not been started since. */
  isStopping(service: string, { first, firstLine }: Bucket): boolean {
    const [stop, start] = (['stop', 'start'] as const).map((meaning) => {
      const buckets = this.eventsOf([meaning], service);
      const isLater = (at: number): boolean =>
        (buckets[at].first - first || buckets[at].firstLine - firstLine) > 0;
      return buckets[firstWhere(0, buckets.length, isLater) - 1] as Bucket | undefined;
    });
    if (!stop || first - stop.last > GRACE_PERIOD) return false;
    return !start || (stop.last - start.last || stop.lastLine - start.lastLine) > 0;
  }

  /** How many errors of any kind the time before a range would predict for it. */
  usualFailures(from: number, to: number): number {
    const { judged, good } = this;
    const count = good.reduce((sum, { errors }) => sum + errors.total, judged.errors.before(from));
    const time = good.reduce((sum, each) => sum + (each.to - each.from || 0), from - judged.from);
    return (count * (to - from)) / time;
  }

  isNearBootOrInstall(time: number): boolean {
    return this.happened(['boot', 'install'], {
      from: time - GRACE_PERIOD,
      to: time + GRACE_PERIOD,
    });
  }

  /** Whether the machine booted in the hour before a time, and may still be settling. */
  isSettling(time: number): boolean {
    return this.happened(['boot'], { from: time - HOUR, to: time });
  }

  /** Whether the log ends too soon after a time to show a recovery. */
  goesOn(last: number, meanInterval: number = 0): boolean {
    const { now, judged } = this;
    const recovery = Math.min(RECOVERY.longest, RECOVERY.shareOfLog * (judged.to - judged.from));
    return now - last <= Math.max(recovery, Math.min(HOUR, INTERVALS_TO_RECOVER * meanInterval));
  }

  private eventsOf(meanings: readonly Meaning[], service?: string): Bucket[] {
    const key = `${meanings.join()}\n${service ?? ''}`;
    const fits = (each: Series): boolean =>
      meanings.includes(each.meaning) && (service === undefined || each.service === service);
    const buckets =
      this.events.get(key) ?? inOrder(this.judged.series.filter(fits).flatMap((it) => it.buckets));
    this.events.set(key, buckets);
    return buckets;
  }
}
