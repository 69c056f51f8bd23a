// Reads an archive's bytes in order, from a file or from a stream.
import { type Bytes, bytesIn } from '../../core/bytes';
import type { Chunks } from '../raw/input';
import { chunksOf } from './file-chunks';

export interface ArchiveCursor {
  /**
   * Yields the bytes [from, to), or fewer at the end of input. A stream cannot go back before its last
   * chunk.
   */
  between(from: number, to: number): Chunks;
}

export function seekingCursor(bytes: Bytes, abort: AbortSignal): ArchiveCursor {
  return { between: (from, to) => chunksOf(bytes, from, to, abort) };
}

export class StreamCursor implements ArchiveCursor {
  private readonly source: AsyncIterator<Buffer>;
  private chunk: Buffer = Buffer.alloc(0);
  private chunkStart = 0;
  private failure?: Error;

  constructor(chunks: Chunks) {
    this.source = chunks[Symbol.asyncIterator]();
  }

  /** The chunks are copies, which may be kept. */
  async *between(from: number, to: number): Chunks {
    for (let at = from; at < to;) {
      while (at >= this.chunkStart + this.chunk.length) {
        const next = await this.next();
        if (next.done) return;
        this.chunkStart += this.chunk.length;
        this.chunk = next.value;
      }
      const part = Buffer.from(this.chunk.subarray(at - this.chunkStart, to - this.chunkStart));
      at += part.length;
      yield part;
    }
  }

  /** Reads to the end, where a compressed stream has its checksum. */
  async finish(): Promise<void> {
    for (let next = await this.next(); !next.done;) {
      if (next.value.length === 0) return;
      next = await this.next();
    }
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }

  /** A stream that has failed goes on failing, so that its damage cannot pass for its end. */
  private async next(): Promise<IteratorResult<Buffer>> {
    if (this.failure) throw this.failure;
    try {
      return await this.source.next();
    } catch (error) {
      this.failure = error as Error;
      throw error;
    }
  }
}

/** Runs `use` with a cursor on a stream, yields its items, and then closes the stream. */
export async function* throughStream<Item>(
  chunks: Chunks,
  use: (cursor: StreamCursor) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const cursor = new StreamCursor(chunks);
  try {
    yield* use(cursor);
  } finally {
    await cursor.close();
  }
}

/** The bytes collected from a stream, and the error that cut them short, if any. */
export interface Collected {
  readonly bytes: Buffer;
  readonly damage?: Error;
}

export async function collect(chunks: Chunks): Promise<Collected> {
  const parts: Buffer[] = [];
  try {
    for await (const chunk of chunks) parts.push(chunk);
    return { bytes: Buffer.concat(parts) };
  } catch (error) {
    return { bytes: Buffer.concat(parts), damage: error as Error };
  }
}

export async function* replay({ bytes, damage }: Collected, abort: AbortSignal): Chunks {
  yield* chunksOf(bytesIn(bytes, 0, bytes.length), 0, bytes.length, abort);
  if (damage) throw damage;
}
