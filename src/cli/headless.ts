// --stdout and --count, which need no display.
import { UserError } from '../system/errors';
import { encodeName } from '../system/file-names';
import { enlargePipe } from '../system/libc';
import type { Sink, Source } from '../text';
import { FileSource, columnSink, countSink, drain, plainSink, pool, rowSink } from '../text';
import { mentionDoubt, mentionGuess } from './guesses';
import { zoneOf } from './option-table';
import { complain, print } from './terminal';
import type { ViewerRequest } from './viewer-options';

/** With more room in the pipe, its reader is woken less often. Asking for it takes 10 ms. */
const PIPE_BYTES = 1 << 20;
const FILE_WORTH_A_LARGER_PIPE = 64 << 20;

/** A follower has no end at which to report, so it says each problem as it comes. */
function reportProblems(source: Source): void {
  let told: string | undefined;
  source.changed.listen(() => {
    const { problem, document } = source;
    if (problem !== undefined && problem !== told && !document.isFinal) complain(problem);
    told = problem;
  });
}

/** `prefix` goes before a count, to tell the files apart. */
function sinkFor({ output, plain, view }: ViewerRequest, prefix: string): Sink {
  if (output === 'count') return countSink(encodeName(prefix));
  if (view.columns) return columnSink(view.columns);
  return plain ? plainSink() : rowSink();
}

async function printFile(
  path: string,
  zone: string | undefined,
  request: ViewerRequest,
): Promise<number> {
  const { encoding, follow, output, operands, view } = request;
  const source = new FileSource(path, { encoding, follow, zone });
  mentionGuess(source);
  if (follow) reportProblems(source);
  try {
    if (output === 'rows' && operands.length > 1) print(`==> ${path} <==\n`);
    if (output === 'rows' && source.document.text.size > FILE_WORTH_A_LARGER_PIPE)
      enlargePipe(1, PIPE_BYTES);
    const sink = sinkFor(request, operands.length > 1 ? `${path}:` : '');
    const firstLine = (view.line ?? 1) - 1;
    const count = await drain(source, { filters: view.filters, firstLine, sink, write: print });
    mentionDoubt(source);
    if (source.problem) throw new UserError(`${path}: ${source.problem}`);
    return count;
  } finally {
    source.close();
  }
}

/** Returns grep's exit status. */
export async function printMatches(request: ViewerRequest): Promise<number> {
  if (request.follow && request.operands.length > 1)
    throw new UserError('--stdout can follow one file only.');
  pool.mainThreadWorks = true;
  let hasMatches = false;
  let hasFailed = false;
  for (const [index, path] of request.operands.entries()) {
    try {
      hasMatches = (await printFile(path, zoneOf(request, index), request)) > 0 || hasMatches;
    } catch (error) {
      complain(error);
      hasFailed = true;
    }
  }
  return hasFailed ? 2 : Number(!hasMatches);
}
