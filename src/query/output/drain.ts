// Runs a source through its filters into a sink, with no window.
import { Signal } from '../../system/signal';
import { FileChangedError } from '../../text/core/bytes';
import type { Filter } from '../filter/filter';
import type { Source } from '../../text/input/source';
import { type OriginFile, LinesDone, lineNumbered } from '../../text/core/origins';
import { openRows } from '../rows/open-rows';
import type { Rows } from '../rows/rows';
import type { Output, Sink } from './sinks';

export interface DrainRequest {
  readonly filters: readonly Filter[];
  /** The sink is given no line before this one, which counts from 0. */
  readonly firstLine: number;
  readonly sink: Sink;
  write(chunk: Uint8Array): void;
}

/** The rows of a block come in fewer chunks than this, unless a line is very long. */
const MOST_CHUNKS_HELD = 32;
/** After this long with no input, the last entry is taken to be complete, and the sink is flushed. */
const SILENCE_MS = 250;

/** Gives the sink each line of each file once, even when following replaces the document. */
class SinkWriter {
  private readonly done = new LinesDone();
  private readonly firstFile: OriginFile;

  constructor(
    private readonly source: Source,
    private readonly request: DrainRequest,
  ) {
    const [first] = source.document.origins.countedRuns();
    this.firstFile = first?.file ?? source.files[0];
  }

  /** Throws a FileChangedError rather than write what a followed file no longer holds. */
  writeNewRows(rows: Rows): void {
    const { sink, write } = this.request;
    const { isFollowing } = this.source;
    const { index, origins } = rows.document;
    if (!sink.take) return;
    // Where entries share lines, the place of the first line is known only once it has been read.
    const skipped = lineNumbered(this.firstFile, this.request.firstLine + 1);
    this.done.set(this.firstFile, Math.max(skipped, this.done.get(this.firstFile) ?? 0));
    for (const run of origins.countedRuns()) {
      const end = Math.min(run.to, rows.settledLines);
      for (let line = this.done.firstNewIn(run); line < end;) {
        const next = isFollowing ? Math.min(end, index.firstLineOf(index.blockOf(line) + 1)) : end;
        const output = sink.take(rows, line, next);
        for (const chunk of isFollowing ? this.checkedForTruncation(output) : output) write(chunk);
        line = next;
        this.done.set(run.file, run.firstInFile + line - run.from);
      }
    }
  }

  /** Holds chunks back until it has checked that their file was not truncated while they were read. */
  private *checkedForTruncation(output: Output): Output {
    const held: Buffer[] = [];
    const release = (): Buffer[] => {
      if (this.source.isRewritten) throw new FileChangedError();
      return held.splice(0);
    };
    for (const chunk of output)
      if (held.push(Buffer.from(chunk)) >= MOST_CHUNKS_HELD) yield* release();
    yield* release();
  }
}

/** Returns the number of matching lines, once the source has ended. */
export async function drain(source: Source, request: DrainRequest): Promise<number> {
  const wake = new Signal();
  const writer = new SinkWriter(source, request);
  function open(): Rows {
    const opened = openRows(source.document, request.filters, {
      entryFields: request.sink.entryFields,
    });
    opened.changed.listen(() => wake.emit());
    return opened;
  }
  let rows = open();
  source.changed.listen(() => wake.emit());
  source.replaced.listen(() => {
    rows.close();
    rows = open();
  });
  const isOpenEnded = source.isFollowing || (source.isReading && !source.isLoading);
  const mayFallSilent = request.sink.flush && isOpenEnded;
  let silence: NodeJS.Timeout | undefined;
  let isSilent = false;
  function fallSilent(): void {
    isSilent = true;
    wake.emit();
  }
  try {
    do {
      if (mayFallSilent && !rows.isBusy && !isSilent) silence = setTimeout(fallSilent, SILENCE_MS);
      const { size } = source.document.text;
      await wake.next();
      clearTimeout(silence);
      isSilent &&= size === source.document.text.size;
      if (isSilent) for (const chunk of request.sink.flush?.() ?? []) request.write(chunk);
      try {
        writer.writeNewRows(rows);
        if (rows.failure !== undefined) throw rows.failure as Error;
        rows.extract?.releaseBefore(rows.settledLines);
        source.releaseBefore(rows.settledLines, !rows.isBusy);
      } catch (error) {
        // A followed file that was cut short under the scan gets a new document.
        if (!source.isFollowing || !source.isRewritten) throw error;
        source.checkFile();
      }
    } while (rows.isBusy || source.isReading || !source.document.isFinal);
    for (const chunk of request.sink.finish?.(rows) ?? []) request.write(chunk);
    return rows.matchCount;
  } finally {
    rows.close();
  }
}
