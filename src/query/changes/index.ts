// Says whether a log shows trouble, when that began, and why.
import { type Log, logOf } from '../../log/log';
import { UserError } from '../../system/errors';
import { grouped } from '../../system/numbers';
import type { Source } from '../../text/input/source';
import { type Clock, ALL_TIME } from '../count/clock';
import { patternsOf } from '../count/patterns';
import { indexOfLog } from '../entry-index/entry-index';
import { boundsOf, rangeOfFilters } from '../filter/time-bounds';
import { Extract } from '../filter/extract';
import { type Filter, alternativesOf } from '../filter/filter';
import { caveatsOn } from './caveats';
import { type FilteredSource, CountedLog, inputLogOf } from './counting';
import { detailsOf } from './details';
import { type LiveStatus, type Period, Evidence } from './evidence';
import { type JudgedLog, judge, totalOf } from './judge';
import { type LoadOptions, load, waitForFormat } from './loading';
import { type UserRow, readUserTable } from './meanings/user-table';
import type { Episode, Report } from './report';
import { explainRun } from './runs';
import { startsLikeRun } from './runs/recognise';
import type { IndexedExtent, Progress } from './input-log';

export interface ChangesRequest {
  /** The source must keep its text. A followed one is judged as it stands. */
  readonly source: Source;
  /**
   * `--since` starts the period to judge. The other filters apply to the judged log and the good periods alike.
   */
  readonly filters: readonly Filter[];
  readonly baseline?: Source;
}

function isSince({ test, not }: Filter): boolean {
  return test.kind === 'since' && !not;
}

/**
 * The filters without the `since`s that start the judged period. An `until` that took its day from one of those
 * is given a full date.
 */
function scopeOf(log: Log, filters: readonly Filter[]): Filter[] {
  const boundsIn = (chain: readonly Filter[]): ReturnType<typeof boundsOf> =>
    boundsOf(
      log,
      chain.map(({ test }) => test),
    );
  const scope = filters.filter((filter) => !isSince(filter));
  const meant = boundsIn(filters).filter((_, at) => !isSince(filters[at]));
  return boundsIn(scope).map((alone, at): Filter => {
    const bound = meant[at];
    if (!bound || bound.value === alone?.value) return scope[at];
    const time = new Date(bound.value).toISOString().replace('.000', '');
    return { ...scope[at], test: { kind: 'until', time: bound.isWall ? time.slice(0, -1) : time } };
  });
}

/** If the user's table cannot be used, the report is made without it and says so in a caveat. */
function userTable(): { rows: UserRow[]; faults: string[] } {
  try {
    return { rows: readUserTable(), faults: [] };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { rows: [], faults: [`${error.message} The report is made without it.`] };
  }
}

function isOfTime(filter: Filter): boolean {
  return alternativesOf(filter).some(({ test }) => test.kind === 'since' || test.kind === 'until');
}

function stageOf(onProgress: Progress, from: number, to: number): Progress {
  return (fraction) => onProgress(from + fraction * (to - from));
}

interface LoadedLogs {
  readonly filtered: FilteredSource;
  readonly extent: IndexedExtent;
  /** The baseline, if there is one. */
  readonly other?: FilteredSource;
  readonly otherExtent?: IndexedExtent;
}

export interface WatchHooks {
  /** Called once the new text is indexed. The work after that hardly depends on how much text was added. */
  onIndexed(): void;
  liveStatusOf(period: Period, clock: Clock): LiveStatus;
}

/** Makes one report after another on a log that may grow, and reads only what was added in between. */
export class ChangesFinder {
  private readonly filteredSources: Map<Source, FilteredSource> = new Map();
  private judged?: CountedLog;
  private good?: CountedLog;
  private since?: number;
  private last?: { readonly report: Report; readonly judgedLog?: JudgedLog };

  /** The finder releases the logs when `closed` is aborted. */
  constructor(
    private readonly request: ChangesRequest,
    private readonly closed: AbortSignal,
  ) {}

  /** Calls must not overlap. */
  async find(onProgress: Progress, hooks?: WatchHooks): Promise<Report> {
    const { source } = this.request;
    this.closed.throwIfAborted();
    if (!hooks) {
      await waitForFormat(source, this.closed);
      // A build is judged by its lines, so a log that looks like one is tried before any index is built.
      const run =
        startsLikeRun(source.document) &&
        (await this.reportOnRun(await this.loadLogs({ needsIndex: false }, onProgress)));
      if (run) return run;
    }
    const logs = await this.loadLogs({ needsIndex: true, isWatched: !!hooks }, onProgress);
    hooks?.onIndexed();
    return (await this.reportOnRun(logs)) ?? this.reportOnService(logs, onProgress, hooks);
  }

  /** The last report, with one of its episodes listed first. */
  ledBy(episode: Episode | undefined): Report {
    const { report, judgedLog } = this.last as NonNullable<ChangesFinder['last']>;
    const leads = report.timeline?.episodes.at(0) === episode;
    return judgedLog && episode && !leads ? judge(judgedLog, episode.onset) : report;
  }

  private async loadLogs(options: LoadOptions, onProgress: Progress): Promise<LoadedLogs> {
    const { closed } = this;
    const { source, filters, baseline } = this.request;
    const reading = stageOf(onProgress, 0, 0.8);
    const hasSince = filters.some(isSince);
    // What a time means is known only once the log has arrived.
    if (hasSince && !this.filteredSources.has(source))
      await load({ source }, options, closed, reading);
    const filtered = this.filteredSourceOf(source, () =>
      hasSince ? scopeOf(logOf(source.document), filters) : filters,
    );
    // A good run is of another day, so the judged log's times mean nothing in it.
    const other =
      baseline && this.filteredSourceOf(baseline, () => filters.filter((each) => !isOfTime(each)));
    const extent = await load(filtered, options, closed, reading);
    const otherExtent =
      other && (await load(other, options, closed, stageOf(onProgress, 0.8, 0.9)));
    return { filtered, extent, other, otherExtent };
  }

  /** Returns undefined unless the log is that of a build or a test run. */
  private async reportOnRun({ filtered, other }: LoadedLogs): Promise<Report | undefined> {
    const inputs = { judged: inputLogOf(filtered), baseline: other && inputLogOf(other) };
    const report = await explainRun(inputs, this.closed);
    if (report) this.last = { report };
    return report;
  }

  private async reportOnService(
    { filtered, extent, other, otherExtent }: LoadedLogs,
    onProgress: Progress,
    hooks?: WatchHooks,
  ): Promise<Report> {
    const { closed } = this;
    const { source, filters, baseline } = this.request;
    const { skeletons } = indexOfLog(source.document);
    const rules = await skeletons.learn(baseline && indexOfLog(baseline.document).skeletons);
    const patterns = patternsOf(source.document);
    // A finding's filter then selects just the entries that were counted, with no further pass.
    if (!patterns.areKnown) patterns.adopt(rules);
    const judged = (this.judged = CountedLog.of(filtered, rules, this.judged));
    const good = (this.good = other && CountedLog.of(other, rules, this.good));
    const { input, clock } = judged;
    const since = (this.since ??= rangeOfFilters(
      source.document,
      filters.filter(isSince),
      clock,
    ).from);
    const { rows, faults } = userTable();
    const sampling = stageOf(onProgress, 0.9, 1);
    this.last = undefined;
    const samples = await judged.samplesOf(extent, closed, sampling);
    const goodSamples =
      otherExtent && (await good?.samplesOf(otherExtent, closed, () => undefined));
    const baselinePeriod =
      otherExtent && (await good?.periodOf(ALL_TIME, otherExtent, rows, closed));
    const past = filters.some(isSince)
      ? await judged.periodOf({ from: -Infinity, to: since }, extent, rows, closed)
      : undefined;
    const judgedPeriod = await judged.periodOf({ from: since, to: Infinity }, extent, rows, closed);
    const goods = [
      ...(baselinePeriod
        ? [
            {
              period: baselinePeriod,
              name: `the baseline's ${grouped(totalOf(baselinePeriod))}`,
            },
          ]
        : []),
      ...(past?.series.length ? [{ period: past, name: 'those before them' }] : []),
    ];
    const live = source.document.isFinal ? undefined : hooks?.liveStatusOf(judgedPeriod, clock);
    const judgedLog = {
      input,
      clock,
      evidence: new Evidence(
        judgedPeriod,
        goods.map(({ period }) => period),
        live,
      ),
      details: detailsOf({ judged: input, baseline: good?.input }, samples, goodSamples),
      goodNames: goods.map(({ name }) => name),
      scope: filters,
      caveats: [...faults, ...caveatsOn(source, judgedPeriod)],
    };
    return (this.last = { report: judge(judgedLog), judgedLog }).report;
  }

  private filteredSourceOf(source: Source, filtersOf: () => readonly Filter[]): FilteredSource {
    const known = this.filteredSources.get(source);
    if (known) return known;
    const filters = filtersOf();
    const lines = filters.length > 0 ? new Extract(source.document, filters, []) : undefined;
    this.closed.addEventListener('abort', () => lines?.close());
    const filtered = { source, lines, isBaseline: source !== this.request.source };
    this.filteredSources.set(source, filtered);
    return filtered;
  }
}

export async function findChanges(
  request: ChangesRequest,
  abort: AbortSignal,
  onProgress: Progress,
): Promise<Report> {
  abort.throwIfAborted();
  // Node would keep the listeners of `AbortSignal.any` for ever, and with them the whole log.
  const stop = new AbortController();
  const end = (): void => stop.abort();
  abort.addEventListener('abort', end);
  try {
    return await new ChangesFinder(request, stop.signal).find(onProgress);
  } finally {
    abort.removeEventListener('abort', end);
    end();
  }
}
