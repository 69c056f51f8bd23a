// Says whether a log shows trouble, when that began, and why.
import { type Log, logOf } from '../../log/log';
import { UserError } from '../../system/errors';
import { grouped } from '../../system/numbers';
import { Signal, nextOf } from '../../system/signal';
import type { Source } from '../../text/input/source';
import { ALL_TIME } from '../count/clock';
import { patternsOf } from '../count/patterns';
import { IndexHolder } from '../entry-index/entry-index';
import { boundsOf, rangeOfFilters } from '../filter/time-bounds';
import { Extract } from '../filter/extract';
import type { Filter } from '../filter/filter';
import { caveatsOn } from './caveats';
import { type Subject, indexSides, sideOf } from './counting';
import { readDetails } from './details';
import { Evidence } from './evidence';
import { judge, totalOf } from './judge';
import { type UserRow, readUserTable } from './meanings/user-table';
import type { Report } from './report';
import { explainRun } from './runs';
import type { Progress } from './sides';

export interface ChangesRequest {
  /** It must keep its text. One that is followed is judged as it stands. */
  readonly source: Source;
  /** `--since` says where to suspect. The others apply to both sides. */
  readonly filters: readonly Filter[];
  readonly baseline?: Source;
}

function marksSuspect({ test, not }: Filter): boolean {
  return test.kind === 'since' && !not;
}

/** The filters without those that mark the suspect time. An `until` that took its day from one gets its date. */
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

/** Waits until a log has arrived, is indexed, and the filters have been through them. */
async function prepare(
  source: Source,
  filters: readonly Filter[],
  done: AbortSignal,
  onProgress: Progress,
): Promise<Extract | undefined> {
  const { document } = source;
  const extract = filters.length > 0 ? new Extract(document, filters, []) : undefined;
  const log = logOf(document);
  const indexed = new Signal();
  const holder = new IndexHolder(document, () => indexed.emit());
  done.addEventListener('abort', () => {
    extract?.close();
    holder.release();
  });
  const signals = [
    indexed,
    ...[source, log, ...(extract ? [extract] : [])].map(({ changed }) => changed),
  ];
  const isArriving = (): boolean => (source.isFollowing ? source.isLoading : !document.isFinal);
  for (;;) {
    // The index counts the lines too, and grows while a merge does.
    const index = log.isReady ? holder.take() : undefined;
    for (const work of [index?.pass, extract])
      if (work?.failure !== undefined) throw work.failure as Error;
    if (index && !isArriving() && !index.pass.isBusy && !extract?.isBusy) break;
    onProgress((source.progress ?? 1) * (index?.progress ?? 0));
    await nextOf(signals, done);
  }
  return extract;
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

export async function findChanges(
  { source, filters, baseline }: ChangesRequest,
  abort: AbortSignal,
  onProgress: Progress,
): Promise<Report> {
  abort.throwIfAborted();
  // Node would keep the listeners of `AbortSignal.any` for ever, and with them the whole log.
  const ending = new AbortController();
  const { signal: done } = ending;
  const end = (): void => ending.abort();
  abort.addEventListener('abort', end);
  const stage =
    (from: number, to: number): Progress =>
    (fraction) =>
      onProgress(from + fraction * (to - from));
  const isOfTime = ({ test }: Filter): boolean => test.kind === 'since' || test.kind === 'until';
  try {
    const hasSuspect = filters.some(marksSuspect);
    // What a time means is known only once the log has arrived.
    if (hasSuspect) await prepare(source, [], done, stage(0, 0.8));
    const scope = hasSuspect ? scopeOf(logOf(source.document), filters) : filters;
    const subjects: Subject[] = [
      { source, lines: await prepare(source, scope, done, stage(0, 0.8)), isBaseline: false },
    ];
    if (baseline) {
      // A good run is of another day, so the judged log's times mean nothing in it.
      const timeless = filters.filter((filter) => !isOfTime(filter));
      const lines = await prepare(baseline, timeless, done, stage(0.8, 0.9));
      subjects.push({ source: baseline, lines, isBaseline: true });
    }
    const [whole, passing] = subjects.map(sideOf);
    const run = await explainRun({ judged: whole, baseline: passing }, done);
    if (run) return run;
    const [judged, good] = await indexSides(subjects, done);
    const { clock } = judged;
    const patterns = patternsOf(source.document);
    const { patterns: rules } = judged.side.format;
    // A finding's filter then selects just the entries that were counted, with no further pass.
    if (rules && !patterns.areKnown) patterns.adopt(rules);
    const sides = { judged: judged.side, baseline: good?.side };
    const since = rangeOfFilters(source.document, filters.filter(marksSuspect), clock).from;
    const { rows, faults } = userTable();
    const suspect = await judged.stretchOf({ from: since, to: Infinity }, rows);
    const other = await good?.stretchOf(ALL_TIME, rows);
    const past = hasSuspect
      ? await judged.stretchOf({ from: -Infinity, to: since }, rows)
      : undefined;
    const goods = [
      ...(other ? [{ stretch: other, name: `the baseline's ${grouped(totalOf(other))}` }] : []),
      ...(past?.series.length ? [{ stretch: past, name: 'those before them' }] : []),
    ];
    const report = judge({
      side: judged.side,
      clock,
      evidence: new Evidence(
        suspect,
        goods.map(({ stretch }) => stretch),
      ),
      details: await readDetails(sides, clock, done, stage(0.9, 1)),
      goodNames: goods.map(({ name }) => name),
      scope: filters,
    });
    return { ...report, caveats: [...faults, ...caveatsOn(source, suspect)] };
  } finally {
    abort.removeEventListener('abort', end);
    end();
  }
}
