// Turns compressed bytes into text. Whatever could be read is handed over before damage is reported.
import { pipeline } from 'node:stream/promises';
import type { Readable, Writable } from 'node:stream';
import { UserError } from '../../../system/errors';
import { findProgram, startProgram } from '../../../system/programs';
import { readInto } from '../../core/bytes';
import { type Compression, DamageError } from './compression';
import type { FileInput } from './file-input';
import { gunzip } from './gunzip';
import type { Chunks } from './input';

const MOST_BYTES_PER_READ = 256 * 1024;
const CAUGHT_UP = Buffer.alloc(0);

/** A child process consumes chunks asynchronously, so they must not share a reused buffer. */
async function* copiesOf(chunks: Chunks | Iterable<Buffer>): Chunks {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

export async function* unpack(
  packed: Chunks | Iterable<Buffer>,
  { name, program }: Compression,
  abort: AbortSignal,
  chunkBytes?: number,
): Chunks {
  if (!program) {
    yield* gunzip(packed, chunkBytes);
    return;
  }
  if (!findProgram(program.command[0])) {
    throw new UserError(
      `This is ${name} data. Install the package ${program.debianPackage} to read it.`,
    );
  }
  const { child, outcome } = startProgram(program.command, { stdio: 'pipe' }, abort);
  // A failed write is ignored here, since the program's exit status and message report the problem.
  pipeline(copiesOf(packed), child.stdin as Writable).catch(() => undefined);
  try {
    yield* child.stdout as Readable;
    const { status, message } = await outcome;
    if (status !== 0)
      throw new DamageError(name, message.split('\n')[0].replace(/^.*stdin\S* ?: */, ''));
  } finally {
    child.kill();
  }
}

/** Each chunk is valid until the next is asked for. */
function* chunksBetween(
  file: FileInput,
  from: number,
  to: number,
  chunkBytes: number,
): Iterable<Buffer> {
  const buffer = Buffer.allocUnsafeSlow(Math.min(chunkBytes, MOST_BYTES_PER_READ, to - from));
  for (let at = from; at < to; at += buffer.length) {
    const end = Math.min(to, at + buffer.length);
    readInto(file.bytes, at, end, buffer);
    yield buffer.subarray(0, end - at);
  }
}

/** Waits until the file grows past `size` or becomes final, and returns whether it grew. */
async function* awaitGrowth(
  file: FileInput,
  size: number,
  abort: AbortSignal,
): AsyncGenerator<Buffer, boolean> {
  const mustWait = (): boolean => file.bytes.size === size && !file.isFinal;
  if (mustWait()) yield CAUGHT_UP;
  while (mustWait()) await file.changed.next(abort);
  return file.bytes.size > size;
}

async function* growingChunks(file: FileInput, abort: AbortSignal, chunkBytes: number): Chunks {
  for (let done = 0; yield* awaitGrowth(file, done, abort);) {
    const { size } = file.bytes;
    yield* chunksBetween(file, done, size, chunkBytes);
    done = size;
  }
}

/**
 * Follows a compressed file with an external program. Such programs buffer their output until the input
 * ends, so the program is run again each time the file grows, from where the last successful run ended.
 */
async function* unpackInRuns(
  file: FileInput,
  compression: Compression,
  abort: AbortSignal,
  chunkBytes: number,
): Chunks {
  let runStart = 0;
  let givenOfRun = 0;
  let damage: DamageError | undefined;
  for (let size = 0; yield* awaitGrowth(file, size, abort);) {
    size = file.bytes.size;
    let made = 0;
    try {
      for await (const text of unpack(
        chunksBetween(file, runStart, size, chunkBytes),
        compression,
        abort,
      )) {
        made += text.length;
        if (made > givenOfRun) yield text.subarray(Math.max(0, text.length - (made - givenOfRun)));
        givenOfRun = Math.max(givenOfRun, made);
      }
      runStart = size;
      givenOfRun = 0;
      damage = undefined;
    } catch (error) {
      if (!(error instanceof DamageError)) throw error;
      // The rest of the member may not have been written yet.
      damage = error;
    }
  }
  if (damage) throw damage;
}

/** Keeps up with a file that is followed, and unpacks only what is new. */
export function unpackFile(
  file: FileInput,
  compression: Compression,
  abort: AbortSignal,
  chunkBytes: number,
): Chunks {
  return compression.program
    ? unpackInRuns(file, compression, abort, chunkBytes)
    : gunzip(growingChunks(file, abort, chunkBytes), chunkBytes);
}
