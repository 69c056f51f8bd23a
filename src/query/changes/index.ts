// Says when trouble began in a log, and what is new, gone or different.
import { type Log, logOf } from '../../log/log';
import { nextOf } from '../../system/signal';
import type { Source } from '../../text/input/source';
import { patternsOf } from '../count/patterns';
import { boundsOf, rangeOfFilters } from '../filter/time-bounds';
import { Extract } from '../filter/extract';
import type { Filter } from '../filter/filter';
import { type Subject, countSides, sideOf } from './counting';
import { NO_DETAILS, hasSlowdown, readDetails } from './details';
import { judge } from './judge';
import type { Report } from './report';
import { explainRun } from './runs';
import type { Progress } from './sides';

const LEAST_BYTES_SKIMMED = 64 << 20;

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

/** Waits until a log has arrived, its lines are counted, and the filters have been through them. */
async function prepare(
  source: Source,
  filters: readonly Filter[],
  done: AbortSignal,
  onProgress: Progress,
): Promise<Extract | undefined> {
  const { document } = source;
  const extract = filters.length > 0 ? new Extract(document, filters, []) : undefined;
  const lease = document.usePass();
  done.addEventListener('abort', () => {
    extract?.close();
    lease.release();
  });
  const works = [lease.pass, ...(extract ? [extract] : [])];
  const signals = [source, ...works].map(({ changed }) => changed);
  const isArriving = (): boolean =>
    source.isFollowing ? source.isReading && source.canReopen : !document.isFinal;
  while (isArriving() || works.some(({ isBusy }) => isBusy)) {
    await nextOf(signals, done);
    for (const { failure } of works) if (failure !== undefined) throw failure as Error;
    onProgress(source.progress ?? 0);
  }
  return extract;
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
    if (hasSuspect) await prepare(source, [], done, stage(0, 0.4));
    const scope = hasSuspect ? scopeOf(logOf(source.document), filters) : filters;
    const subjects: Subject[] = [
      { source, lines: await prepare(source, scope, done, stage(0, 0.4)), isBaseline: false },
    ];
    if (baseline) {
      // A good run is of another day, so the judged log's times mean nothing in it.
      const timeless = filters.filter((filter) => !isOfTime(filter));
      const lines = await prepare(baseline, timeless, done, stage(0.4, 0.4));
      subjects.push({ source: baseline, lines, isBaseline: true });
    }
    const [whole, passing] = subjects.map(sideOf);
    const run = await explainRun({ judged: whole, baseline: passing }, done);
    if (run) return run;
    const [judged, good] = await countSides(subjects, done, stage(0.4, 0.7));
    const { clock } = judged;
    const patterns = patternsOf(source.document);
    const { patterns: rules } = judged.side.format;
    // A finding's filter then selects just the entries that were counted, with no further pass.
    if (rules && !patterns.areKnown) patterns.adopt(rules);
    const sides = { judged: judged.side, baseline: good?.side };
    const since = rangeOfFilters(source.document, filters.filter(marksSuspect), clock).from;
    const given = { judged, baseline: good, since, scope };
    // Words matter only where there is something to explain, and finding them takes a whole pass.
    if (source.document.text.size >= LEAST_BYTES_SKIMMED && !good && since === -Infinity) {
      const report = judge({ ...given, details: NO_DETAILS });
      const hasTrouble =
        report.verdict === 'trouble' ||
        (report.verdict === 'quiet' &&
          (await hasSlowdown(judged.side, clock, done, stage(0.7, 0.75))));
      if (!hasTrouble) return report;
    }
    return judge({ ...given, details: await readDetails(sides, clock, done, stage(0.75, 1)) });
  } finally {
    abort.removeEventListener('abort', end);
    end();
  }
}
