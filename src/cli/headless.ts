// --stdout, --count and --count-by, which need no display.
import { UserError } from '../system/errors';
import { encodeName, printable } from '../system/file-names';
import { enlargePipe } from '../system/libc';
import {
  type Filter,
  type MergeRequest,
  type Sink,
  type TerminalLook,
  alternativesOf,
  colouredSink,
  columnSink,
  countBy,
  countMatchingLines,
  formatSink,
  numberCell,
  tableFormatter,
  termOf,
  drain,
  openSource,
  plainSink,
  rowSink,
  terminalColumnSink,
} from '../query';
import { type SearchTerm, type Source, type SourceNote, expectScan, pool, statsOf } from '../text';
import { mentionDoubt, mentionGuess, mentionUnusedChoices } from './guesses';
import { reportHosts } from './hosts';
import { logsNamedIn } from './option-table';
import { withSince } from './since';
import { complain, isTerminal, print } from './terminal';
import type { ViewerRequest } from './viewer-options';
import { hasMatched, tryTemplates, unmatchedError } from '../log';

/** A larger pipe wakes its reader less often. Enlarging it takes 10 ms, so only a big file gets one. */
const PIPE_BYTES = 1 << 20;
const FILE_WORTH_A_LARGER_PIPE = 64 << 20;

/** The size of the ring buffer through which a pipe, a compressed file or a merge is read. */
const RING_BYTES = 8 << 20;

/** Prints each problem as it happens, since a followed log has no end at which to report it. */
export function reportProblems(source: Source): void {
  let told: string | undefined;
  source.changed.listen(() => {
    const { problem, document } = source;
    if (problem !== undefined && problem !== told && !document.isFinal) complain(problem);
    told = problem;
  });
}

/** How to align and colour rows. Undefined for plain text, and for `--output`, which programs read. */
export function lookOf({ format, colorOutput = 'auto' }: ViewerRequest): TerminalLook | undefined {
  const { NO_COLOR, TERM } = process.env;
  const isAligned = isTerminal(1);
  const isColoured =
    colorOutput === 'auto' ? isAligned && !NO_COLOR && TERM !== 'dumb' : colorOutput === 'always';
  return !format && (isAligned || isColoured) ? { isAligned, isColoured } : undefined;
}

function sinkFor(request: ViewerRequest): Sink {
  const { output, plain, view, format, merge = false } = request;
  if (output === 'count') return {};
  if (format) return formatSink({ format, columns: view.columns, isMerged: merge });
  const look = lookOf(request);
  if (view.columns && look) return terminalColumnSink(view.columns, view.filters, look);
  if (view.columns) return columnSink(view.columns);
  if (look?.isColoured) return colouredSink(view.filters, !!plain);
  return plain ? plainSink() : rowSink();
}

/** Prints each note on the files as it arrives, other than those of one kind. Guesses go only to a terminal. */
export function reportNotes(source: Source, skipped?: SourceNote['kind']): void {
  reportHosts(source);
  let told = 0;
  source.changed.listen(() => {
    const { notes = [] } = source;
    for (; told < notes.length; told++) {
      const { kind, text } = notes[told];
      if (kind !== skipped && (kind !== 'guess' || isTerminal(2))) complain(text);
    }
  });
}

/** To show or test patterns, a log is read twice: first to learn them. */
function needsPatterns({ view: { filters, columns } }: ViewerRequest): boolean {
  return (
    !!columns?.includes('pattern') ||
    filters
      .flatMap(alternativesOf)
      .some(({ test }) => test.kind === 'field' && test.key === 'pattern')
  );
}

/** Whether the command never parses entries, so that finding a template that fits none needs its own pass. */
function leavesTemplatesUntried(request: ViewerRequest): boolean {
  const { templates, merge, rotated, countedKey, view } = request;
  const isTextOnly = view.filters.flatMap(alternativesOf).every(({ test }) => test.kind === 'text');
  return (
    !!templates &&
    isTextOnly &&
    !merge &&
    !rotated &&
    !countedKey &&
    !view.columns &&
    (!request.format || request.output === 'count')
  );
}

function openForPrinting(log: MergeRequest, request: ViewerRequest): Source {
  const { output, view } = request;
  const isVerbatim =
    !request.format &&
    !lookOf(request)?.isColoured &&
    output === 'rows' &&
    view.filters.length === 0 &&
    !view.columns &&
    !view.line;
  const isReadTwice = needsPatterns(request) || leavesTemplatesUntried(request);
  const source = openSource(
    { ...log, print: isVerbatim ? print : undefined },
    { ringBytes: isReadTwice && !log.follow ? undefined : RING_BYTES },
  );
  reportNotes(source);
  mentionGuess(source);
  if (log.follow) reportProblems(source);
  return source;
}

/** The search term, if the only filter is a text match without `--not`. */
function loneTerm([filter, ...others]: readonly Filter[]): SearchTerm | undefined {
  if (others.length > 0 || filter?.test.kind !== 'text' || filter.not) return undefined;
  return termOf(filter.test);
}

/** Returns how many lines or entries there were to print or to count. */
async function printAnswer(source: Source, request: ViewerRequest, sink: Sink): Promise<number> {
  const { output, countedKey, follow, view } = request;
  const { filters } = view;
  const term = output === 'count' ? loneTerm(filters) : undefined;
  if (term) return countMatchingLines(source, term);
  // Patterns are learnt from the whole text, so that they do not depend on how quickly a pipe fills.
  while (needsPatterns(request) && !follow && !source.document.isFinal) await source.changed.next();
  if (countedKey !== undefined) {
    const { stats, format } = request;
    const look = lookOf(request);
    return countBy(source, { filters, key: countedKey, stats, format, look, write: print });
  }
  return drain(source, {
    filters,
    firstLine: (view.line ?? 1) - 1,
    sink,
    write: print,
  });
}

/** The output state that the logs of one command share. */
interface SharedOutput {
  /** Each log is named in the output. */
  readonly isOneOfMany: boolean;
  sink(): Sink;
  printCount(path: string, count: number): void;
}

function sharedOutputOf(request: ViewerRequest, isOneOfMany: boolean): SharedOutput {
  const { format, output } = request;
  if (format && isOneOfMany && output === 'count-by')
    throw new UserError('With --output, count several files as one: --merge --count-by file,KEY.');
  const counts = tableFormatter(format, isOneOfMany ? ['count', 'file'] : ['count']);
  let { heading } = counts;
  // In a format, all the logs go under one heading.
  const shared = format && sinkFor(request);
  return {
    isOneOfMany,
    sink: () => shared ?? sinkFor(request),
    printCount(path, count): void {
      if (!format) return print(encodeName(`${isOneOfMany ? `${path}:` : ''}${count}\n`));
      print(heading + counts.row([numberCell(count), ...(isOneOfMany ? [path] : [])]));
      heading = '';
    },
  };
}

/** Returns grep's exit status. */
async function printLog(
  log: MergeRequest,
  request: ViewerRequest,
  { isOneOfMany, sink, printCount }: SharedOutput,
): Promise<number> {
  const { output, view, format } = request;
  const path = printable(log.operands[0].label ?? log.operands[0].path);
  const source = openForPrinting(log, request);
  try {
    if (output !== 'count' && isOneOfMany && !format) print(`==> ${path} <==\n`);
    const onDisk = log.operands.reduce((sum, each) => sum + (statsOf(each.path)?.size ?? 0), 0);
    const size = Math.max(onDisk, source.document.text.size);
    if (output === 'rows' && size > FILE_WORTH_A_LARGER_PIPE) enlargePipe(1, PIPE_BYTES);
    const count = await printAnswer(source, request, sink());
    if (output === 'count') printCount(path, count);
    if (leavesTemplatesUntried(request)) tryTemplates(source.document, request.templates ?? []);
    mentionDoubt(source);
    if (source.problem)
      throw new UserError(log.merge ? source.problem : `${path}: ${source.problem}`);
    if (source.notes?.some(({ kind }) => kind === 'failure')) return 2;
    return Number(count === 0 && !(view.filters.length === 0 && source.linesRead));
  } finally {
    source.close();
  }
}

/** Warns only on a terminal, since a script may take standard error for a failure. */
function mentionIgnoredLine({ output, view }: ViewerRequest): void {
  if (view.line && output !== 'rows' && isTerminal(2))
    complain(`--${output} ignores --line. To count from there, give --field 'line>=${view.line}'.`);
}

/** Returns grep's exit status. */
export async function printMatches(request: ViewerRequest): Promise<number> {
  const logs = logsNamedIn(request).map((log) => withSince(log, request));
  if (request.follow && logs.length > 1)
    throw new UserError('--stdout can follow one file only. With --merge it follows several.');
  const printing = sharedOutputOf(request, logs.length > 1);
  mentionIgnoredLine(request);
  mentionUnusedChoices(logs);
  pool.mainThreadWorks = true;
  // Workers are slow to start, so they are started first.
  const isScanned = request.view.filters.length > 0 || request.output !== 'rows';
  if (isScanned) expectScan(statsOf(request.operands[0])?.size ?? 0);
  const statuses = new Set<number>();
  for (const log of logs) {
    try {
      statuses.add(await printLog(log, request, printing));
    } catch (error) {
      complain(error);
      statuses.add(2);
    }
  }
  const unfitted = statuses.has(2)
    ? undefined
    : request.templates?.find((each) => !hasMatched(each));
  if (unfitted) throw unmatchedError(unfitted);
  return statuses.has(2) ? 2 : Number(!statuses.has(0));
}
