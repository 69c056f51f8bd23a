// --stdout and --count, which need no display.
import { UserError } from '../system/errors';
import { enlargePipe } from '../system/libc';
import { Signal } from '../system/signal';
import type { Document, Filter, OriginFile } from '../text';
import { Extract, FileChangedError, FileRows, Source, formatRows, pool } from '../text';
import { mentionGuess } from './guesses';
import { complain, print } from './terminal';
import type { ViewerRequest } from './viewer-options';

/** With more room in the pipe, its reader is woken less often. Asking for it takes 10 ms. */
const PIPE_BYTES = 1 << 20;
const FILE_WORTH_A_LARGER_PIPE = 64 << 20;
/** The rows of a block come in fewer chunks than this, unless a line is very long. */
const MOST_CHUNKS_HELD = 32;

/** An extract, or the whole text, as it becomes known. */
interface Feed {
  readonly changed: Signal;
  readonly progress: {
    readonly isBusy: boolean;
    readonly settledLines: number;
    readonly failure?: unknown;
  };
  count(): number;
  lines(from: number, to: number): Iterable<Uint8Array>;
  close(): void;
}

function extractFeed(document: Document, filters: readonly Filter[]): Feed {
  const extract = new Extract(document, filters);
  return {
    changed: extract.changed,
    progress: extract,
    count: () => extract.result.matched.size,
    lines: (from: number, to: number) => formatRows(extract, from, to),
    close: () => extract.close(),
  };
}

function textFeed(document: Document): Feed {
  const { pass, release } = document.usePass();
  const rows = new FileRows(document);
  const keyOf = (line: number): number => rows.keyFromLine(line) ?? Infinity;
  // Until all is counted, the start of the line after the last settled one may be unknown.
  const settled = (): number =>
    document.index.isComplete ? pass.settledLines : Math.max(0, pass.knownLines - 1);
  return {
    changed: pass.changed,
    progress: {
      get isBusy(): boolean {
        return pass.isBusy;
      },
      get settledLines(): number {
        return settled();
      },
      get failure(): unknown {
        return pass.failure;
      },
    },
    count: () => document.index.lineCount,
    lines: (from: number, to: number) => rows.chunks(keyOf(from), keyOf(to)),
    close: () => (rows.close(), release()),
  };
}

/** Prints each line of each file once, through every new document that following makes. */
class RowPrinter {
  /** How many lines of each file have been dealt with. */
  private readonly done = new WeakMap<OriginFile, number>();

  constructor(
    private readonly source: Source,
    firstLine: number,
  ) {
    this.done.set(source.currentFile, firstLine);
  }

  /** Throws a FileChangedError rather than print what a followed file no longer holds. */
  print(feed: Feed, settledLines: number): void {
    const { index, origins } = this.source.document;
    for (const { file, from, to, firstInFile } of origins.countedRuns()) {
      const end = Math.min(to, settledLines);
      for (let line = from + Math.max(0, (this.done.get(file) ?? 0) - firstInFile); line < end;) {
        const { isFollowing } = this.source;
        const next = isFollowing ? Math.min(end, index.firstLineOf(index.blockOf(line) + 1)) : end;
        const chunks = feed.lines(line, next);
        for (const chunk of isFollowing ? this.vouchedFor(chunks) : chunks) print(chunk);
        line = next;
        this.done.set(file, firstInFile + line - from);
      }
    }
  }

  /** Holds chunks back until it has seen that their file was not truncated as they were read. */
  private *vouchedFor(chunks: Iterable<Uint8Array>): Iterable<Uint8Array> {
    const held: Buffer[] = [];
    const release = (): Buffer[] => {
      if (this.source.isRewritten) throw new FileChangedError();
      return held.splice(0);
    };
    for (const chunk of chunks)
      if (held.push(Buffer.from(chunk)) >= MOST_CHUNKS_HELD) yield* release();
    yield* release();
  }
}

/** Returns the number of matching lines. */
async function drain(source: Source, { view, output }: ViewerRequest): Promise<number> {
  const wake = new Signal();
  const printer = new RowPrinter(source, (view.line ?? 1) - 1);
  function startFeed(): Feed {
    const { document } = source;
    const started =
      view.filters.length > 0 ? extractFeed(document, view.filters) : textFeed(document);
    started.changed.listen(() => wake.emit());
    return started;
  }
  let feed = startFeed();
  source.changed.listen(() => wake.emit());
  source.replaced.listen(() => {
    feed.close();
    feed = startFeed();
  });
  try {
    for (;;) {
      await wake.next();
      const { settledLines, isBusy, failure } = feed.progress;
      try {
        if (output === 'rows') printer.print(feed, settledLines);
        if (failure !== undefined) throw failure as Error;
        if (source.isFollowing && !isBusy) source.releaseFilesBefore(settledLines);
      } catch (error) {
        // A followed file that was cut short under the scan gets a new document.
        if (!source.isFollowing || !source.isRewritten) throw error;
        source.checkFile();
        continue;
      }
      if (!isBusy && !source.isReading && source.document.isFinal) return feed.count();
    }
  } finally {
    feed.close();
  }
}

/** A follower has no end at which to report, so it says each problem as it comes. */
function reportProblems(source: Source): void {
  let told: string | undefined;
  source.changed.listen(() => {
    const { problem, document } = source;
    if (problem !== undefined && problem !== told && !document.isFinal) complain(problem);
    told = problem;
  });
}

async function printFile(path: string, request: ViewerRequest): Promise<number> {
  const { encoding, follow, output, operands } = request;
  const source = new Source(path, { encoding, follow });
  mentionGuess(source);
  if (follow) reportProblems(source);
  try {
    if (output === 'rows' && operands.length > 1) print(`==> ${path} <==\n`);
    if (output === 'rows' && source.document.text.size > FILE_WORTH_A_LARGER_PIPE)
      enlargePipe(1, PIPE_BYTES);
    const count = await drain(source, request);
    if (output === 'count') print(`${operands.length > 1 ? `${path}:` : ''}${count}\n`);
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
  let [hasMatches, hasFailed] = [false, false];
  for (const path of request.operands) {
    try {
      hasMatches = (await printFile(path, request)) > 0 || hasMatches;
    } catch (error) {
      complain(error);
      hasFailed = true;
    }
  }
  return hasFailed ? 2 : Number(!hasMatches);
}
