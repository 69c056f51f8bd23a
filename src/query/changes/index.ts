// Says whether a log shows trouble, when that began, and why.
import { type Log, logOf } from '../../log/log';
import { UserError } from '../../system/errors';
import { grouped } from '../../system/numbers';
import { Signal, nextOf } from '../../system/signal';
import type { Source } from '../../text/input/source';
import { type Clock, ALL_TIME } from '../count/clock';
import { patternsOf } from '../count/patterns';
import { IndexHolder, indexOfLog } from '../entry-index/entry-index';
import { boundsOf, rangeOfFilters } from '../filter/time-bounds';
import { Extract } from '../filter/extract';
import { type Filter, alternativesOf } from '../filter/filter';
import { caveatsOn } from './caveats';
import { type CountInput, CountedSide, extentOf, sideOf } from './counting';
import { detailsOf } from './details';
import { type Present, type Period, Evidence } from './evidence';
import { type JudgedLog, judge, totalOf } from './judge';
import { type UserRow, readUserTable } from './meanings/user-table';
import type { Episode, Report } from './report';
import { explainRun } from './runs';
import type { IndexedExtent, Progress } from './sides';

export interface ChangesRequest {
  /** The source must keep its text. A followed one is judged as it stands. */
  readonly source: Source;
  /**
   * `--since` marks the suspect time. The other filters apply to the judged log and the good stretches alike.
   */
  readonly filters: readonly Filter[];
  readonly baseline?: Source;
}

function marksSuspect({ test, not }: Filter): boolean {
  return test.kind === 'since' && !not;
}

/**
 * The filters without the `since`s that mark the suspect time. An `until` that took its day from one of those
 * is given a full date.
 */
function scopeOf(log: Log, filters: readonly Filter[]): Filter[] {
  const boundsIn = (chain: readonly Filter[]): ReturnType<typeof boundsOf> =>
    boundsOf(
      log,
      chain.map(({ test }) => test),
    );
  const scope = filters.filter((filter) => !marksSuspect(filter));
  const meant = boundsIn(filters).filter((_, at) => !marksSuspect(filters[at]));
  return boundsIn(scope).map((alone, at): Filter => {
    const bound = meant[at];
    if (!bound || bound.value === alone?.value) return scope[at];
    const time = new Date(bound.value).toISOString().replace('.000', '');
    return { ...scope[at], test: { kind: 'until', time: bound.isWall ? time.slice(0, -1) : time } };
  });
}

/** Waits until a log has arrived and is indexed, and its filters have been through it. */
async function prepare(
  { source, lines: extract }: { readonly source: Source; readonly lines?: Extract },
  done: AbortSignal,
  onProgress: Progress,
  isWatched: boolean = false,
): Promise<IndexedExtent> {
  const { document } = source;
  const log = logOf(document);
  const indexed = new Signal();
  const holder = new IndexHolder(document, () => indexed.emit());
  const signals = [
    indexed,
    ...[source, log, ...(extract ? [extract] : [])].map(({ changed }) => changed),
  ];
  try {
    for (;;) {
      // The index counts the lines too, and grows while a merge does.
      const index = log.isReady ? holder.take() : undefined;
      for (const work of [index?.pass, extract])
        if (work?.failure !== undefined) throw work.failure as Error;
      const isArriving = isWatched || source.isFollowing ? source.isLoading : !document.isFinal;
      if (index && !isArriving && !index.pass.isBusy && !extract?.isBusy) return extentOf(index);
      onProgress((source.progress ?? 1) * (index?.progress ?? 0));
      await nextOf(signals, done);
    }
  } finally {
    holder.release();
  }
}

/** A table that cannot be used is named in the report, which is made without it. */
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

export interface Watcher {
  /** Called once the new text is indexed. The work after that hardly depends on how much text was added. */
  onIndexed(): void;
  presentOf(stretch: Period, clock: Clock): Present;
}

/** Makes one report after another on a log that may grow, and reads only what was added in between. */
export class ChangesFinder {
  private readonly subjects: Map<Source, CountInput & { readonly lines?: Extract }> = new Map();
  private judged?: CountedSide;
  private good?: CountedSide;
  private since?: number;
  private last?: { readonly report: Report; readonly given?: JudgedLog };

  /** The finder releases the logs when `closed` is aborted. */
  constructor(
    private readonly request: ChangesRequest,
    private readonly closed: AbortSignal,
  ) {}

  /** Calls must not overlap. */
  async find(onProgress: Progress, watcher?: Watcher): Promise<Report> {
    const { closed, subjects } = this;
    const { source, filters, baseline } = this.request;
    closed.throwIfAborted();
    const reading = stageOf(onProgress, 0, 0.8);
    const hasSuspect = filters.some(marksSuspect);
    // A watch judges an open pipe or command as it stands, even if that is not followed.
    const isWatched = watcher !== undefined;
    // What a time means is known only once the log has arrived.
    if (hasSuspect && !subjects.has(source)) await prepare({ source }, closed, reading, isWatched);
    const subject = this.subjectOf(source, () =>
      hasSuspect ? scopeOf(logOf(source.document), filters) : filters,
    );
    // A good run is of another day, so the judged log's times mean nothing in it.
    const other =
      baseline && this.subjectOf(baseline, () => filters.filter((each) => !isOfTime(each)));
    const extent = await prepare(subject, closed, reading, isWatched);
    const otherExtent = other && (await prepare(other, closed, stageOf(onProgress, 0.8, 0.9)));
    watcher?.onIndexed();
    const run = await explainRun(
      { judged: sideOf(subject), baseline: other && sideOf(other) },
      closed,
    );
    if (run) return (this.last = { report: run }).report;

    const { skeletons } = indexOfLog(source.document);
    const rules = await skeletons.learn(baseline && indexOfLog(baseline.document).skeletons);
    const patterns = patternsOf(source.document);
    // A finding's filter then selects just the entries that were counted, with no further pass.
    if (!patterns.areKnown) patterns.adopt(rules);
    const judged = (this.judged = CountedSide.of(subject, rules, this.judged));
    const good = (this.good = other && CountedSide.of(other, rules, this.good));
    const { side, clock } = judged;
    const since = (this.since ??= rangeOfFilters(
      source.document,
      filters.filter(marksSuspect),
      clock,
    ).from);
    const { rows, faults } = userTable();
    const sampling = stageOf(onProgress, 0.9, 1);
    this.last = undefined;
    const samples = await judged.samplesOf(extent, closed, sampling);
    const goodSamples =
      otherExtent && (await good?.samplesOf(otherExtent, closed, () => undefined));
    const baselineStretch =
      otherExtent && (await good?.stretchOf(ALL_TIME, otherExtent, rows, closed));
    const past = hasSuspect
      ? await judged.stretchOf({ from: -Infinity, to: since }, extent, rows, closed)
      : undefined;
    const suspect = await judged.stretchOf({ from: since, to: Infinity }, extent, rows, closed);
    const goods = [
      ...(baselineStretch
        ? [
            {
              stretch: baselineStretch,
              name: `the baseline's ${grouped(totalOf(baselineStretch))}`,
            },
          ]
        : []),
      ...(past?.series.length ? [{ stretch: past, name: 'those before them' }] : []),
    ];
    const present = source.document.isFinal ? undefined : watcher?.presentOf(suspect, clock);
    const given = {
      side,
      clock,
      evidence: new Evidence(
        suspect,
        goods.map(({ stretch }) => stretch),
        present,
      ),
      details: detailsOf({ judged: side, baseline: good?.side }, samples, goodSamples),
      goodNames: goods.map(({ name }) => name),
      scope: filters,
      caveats: [...faults, ...caveatsOn(source, suspect)],
    };
    return (this.last = { report: judge(given), given }).report;
  }

  /** The last report, with one of its episodes told first. */
  ledBy(episode: Episode | undefined): Report {
    const { report, given } = this.last as NonNullable<ChangesFinder['last']>;
    const leads = report.timeline?.episodes.at(0) === episode;
    return given && episode && !leads ? judge(given, episode.onset) : report;
  }

  private subjectOf(
    source: Source,
    filtersOf: () => readonly Filter[],
  ): CountInput & { readonly lines?: Extract } {
    const known = this.subjects.get(source);
    if (known) return known;
    const filters = filtersOf();
    const lines = filters.length > 0 ? new Extract(source.document, filters, []) : undefined;
    this.closed.addEventListener('abort', () => lines?.close());
    const subject = { source, lines, isBaseline: source !== this.request.source };
    this.subjects.set(source, subject);
    return subject;
  }
}

export async function findChanges(
  request: ChangesRequest,
  abort: AbortSignal,
  onProgress: Progress,
): Promise<Report> {
  abort.throwIfAborted();
  // Node would keep the listeners of `AbortSignal.any` for ever, and with them the whole log.
  const ending = new AbortController();
  const end = (): void => ending.abort();
  abort.addEventListener('abort', end);
  try {
    return await new ChangesFinder(request, ending.signal).find(onProgress);
  } finally {
    abort.removeEventListener('abort', end);
    end();
  }
}
