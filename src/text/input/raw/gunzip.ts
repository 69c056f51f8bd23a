// Unpacks gzip with the zlib that Node exports to native code. `node:zlib` would drop the text that
// came just before any damage, and the gzip program holds text back until its buffer is full.
import { promisify } from 'node:util';
import { ffi } from '../../../system/ffi';
import { DamageError } from './compression';
import { type Chunks, LARGE_CHUNK_BYTES } from './input';

const Z_OK = 0;
const Z_STREAM_END = 1;
const Z_BUF_ERROR = -5;
/** The largest window, with a gzip header. */
const GZIP_WINDOW_BITS = 15 + 16;

interface Inflation {
  readonly status: number;
  readonly rest: Buffer;
  readonly text: Buffer;
}

interface Zlib {
  readonly streamBytes: number;
  start(stream: Buffer): void;
  inflate(stream: Buffer, input: Buffer, output: Buffer): Promise<Inflation>;
  errorMessage(stream: Buffer): string;
  reset(stream: bigint): void;
  end(stream: bigint): void;
}

function declare(): Zlib {
  const koffi = ffi();
  const node = koffi.load(null);
  // The layout of z_stream in zlib.h.
  const layout = koffi.struct({
    nextIn: 'uintptr_t',
    availIn: 'uint',
    totalIn: 'ulong',
    nextOut: 'uintptr_t',
    availOut: 'uint',
    totalOut: 'ulong',
    message: 'const char *',
    stateAndAllocators: 'uintptr_t [4]',
    dataType: 'int',
    checksumAndReserved: 'ulong [2]',
  });
  const streamBytes = koffi.sizeof(layout);
  const version = node.func('const char *zlibVersion()')() as string;
  const init = node.func('int inflateInit2_(uintptr_t, int, const char *, int)');
  const inflate = promisify(node.func('int inflate(uintptr_t, int)').async) as (
    stream: bigint,
    flush: 0,
  ) => Promise<number>;
  const get = (stream: Buffer, field: string, type: string): unknown =>
    koffi.decode(stream, koffi.offsetof(layout, field), type);
  const point = (stream: Buffer, side: 'In' | 'Out', bytes: Buffer): void => {
    koffi.encode(stream, koffi.offsetof(layout, `next${side}`), 'uintptr_t', koffi.address(bytes));
    koffi.encode(stream, koffi.offsetof(layout, `avail${side}`), 'uint', bytes.length);
  };
  return {
    streamBytes,
    start: (stream) => void init(koffi.address(stream), GZIP_WINDOW_BITS, version, streamBytes),
    async inflate(stream: Buffer, input: Buffer, output: Buffer): Promise<Inflation> {
      point(stream, 'In', input);
      point(stream, 'Out', output);
      const status = await inflate(koffi.address(stream), 0);
      return {
        status,
        rest: input.subarray(input.length - Number(get(stream, 'availIn', 'uint'))),
        text: output.subarray(0, output.length - Number(get(stream, 'availOut', 'uint'))),
      };
    },
    errorMessage: (stream) => String(get(stream, 'message', 'const char *')),
    reset: node.func('int inflateReset(uintptr_t)'),
    end: node.func('int inflateEnd(uintptr_t)'),
  };
}

let library: Zlib | undefined;

/** Tape and block devices leave NULs after a member. */
function withoutLeadingNuls(bytes: Buffer): Buffer {
  const first = bytes.findIndex((byte) => byte !== 0);
  return bytes.subarray(first < 0 ? bytes.length : first);
}

/** Two buffers alternate, so a chunk stays valid while the next is produced, but no longer. */
async function* inflated(packed: Chunks | Iterable<Buffer>, chunkBytes: number): Chunks {
  const zlib = (library ??= declare());
  const stream = Buffer.alloc(zlib.streamBytes);
  const outputs = [0, 1].map(() => Buffer.allocUnsafeSlow(chunkBytes));
  let isInMember = false;
  zlib.start(stream);
  try {
    for await (const chunk of packed) {
      if (chunk.length === 0) yield chunk;
      let input = chunk;
      for (let isFull = false; ;) {
        if (!isInMember) input = withoutLeadingNuls(input);
        if (input.length === 0 && !(isFull && isInMember)) break;
        const { status, rest, text } = await zlib.inflate(stream, input, outputs[0]);
        if (text.length > 0) {
          outputs.reverse();
          yield text;
        }
        if (status === Z_STREAM_END) zlib.reset(ffi().address(stream));
        else if (status !== Z_OK && status !== Z_BUF_ERROR)
          throw new DamageError('gzip', zlib.errorMessage(stream));
        isInMember = status !== Z_STREAM_END;
        isFull = text.length === chunkBytes;
        input = rest;
      }
    }
    if (isInMember) throw new DamageError('gzip', 'unexpected end of file');
  } finally {
    zlib.end(ffi().address(stream));
  }
}

/**
 * Yields all the text that can be read, and then throws a DamageError if the data is damaged. Each chunk is
 * unpacked on another thread while the one before it is in use.
 */
export async function* gunzip(
  packed: Chunks | Iterable<Buffer>,
  chunkBytes: number = LARGE_CHUNK_BYTES,
): Chunks {
  const chunks = inflated(packed, chunkBytes)[Symbol.asyncIterator]();
  try {
    for (let next = await chunks.next(); !next.done;) {
      const ahead = chunks.next();
      ahead.catch(() => undefined);
      yield next.value;
      next = await ahead;
    }
  } finally {
    // This is not awaited, since a read of a silent pipe may be under way.
    chunks.return?.().catch(() => undefined);
  }
}
