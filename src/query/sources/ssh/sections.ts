// Splits a stream into sections at each occurrence of a marker string.
import { decodeName } from '../../../system/file-names';
import type { Chunks } from '../../../text/input/raw/input';

export async function bytesOf(chunks: Chunks): Promise<Buffer> {
  const all: Buffer[] = [];
  for await (const chunk of chunks) all.push(Buffer.from(chunk));
  return Buffer.concat(all);
}

export class Sections {
  private readonly chunks: AsyncIterator<Buffer>;
  private readonly mark: Buffer;
  private rest: Buffer = Buffer.alloc(0);

  /** `cutShort` gives the error for a stream that ends inside a section. */
  constructor(
    chunks: Chunks,
    mark: string,
    private readonly cutShort: () => Promise<Error>,
  ) {
    this.chunks = chunks[Symbol.asyncIterator]();
    this.mark = Buffer.from(mark);
  }

  /** A section must be read to its end before the next is asked for. */
  async *next(): Chunks {
    const { mark } = this;
    for (;;) {
      const { rest } = this;
      const end = rest.indexOf(mark);
      const sure = end >= 0 ? end : this.startOfPartialMark();
      this.rest = rest.subarray(end >= 0 ? end + mark.length : sure);
      if (sure > 0) yield rest.subarray(0, sure);
      if (end >= 0) return;
      const held = Buffer.from(this.rest);
      const chunk = await this.chunks.next();
      if (chunk.done) throw await this.cutShort();
      this.rest = held.length > 0 ? Buffer.concat([held, chunk.value]) : chunk.value;
    }
  }

  async nextText(): Promise<string> {
    return decodeName(await bytesOf(this.next()));
  }

  async skipToEnd(): Promise<void> {
    while (!(await this.chunks.next()).done);
  }

  private startOfPartialMark(): number {
    const { rest, mark } = this;
    const start = rest.indexOf(mark[0], Math.max(0, rest.length - mark.length + 1));
    return start < 0 ? rest.length : start;
  }
}
