// Reads a pipe or a socket into a reused buffer. The wait is in the event loop, because a thread blocked in
// a read could not be cancelled.
import type * as Net from 'node:net';
import { enlargePipe } from '../../../system/libc';
import { loadLate } from '../../../system/load-late';
import { Signal } from '../../../system/signal';
import type { Chunks } from './input';

/** The largest pipe that Linux gives an unprivileged process by default. */
const PIPE_BYTES = 1 << 20;
const BUFFER_BYTES = 3 * PIPE_BYTES;
/**
 * The pipe is enlarged after this many bytes. That takes 10 ms, but lets the writer go on while xpg scans.
 */
const BYTES_WORTH_A_LARGER_PIPE = 4 << 20;

/** Reads to the end, and closes the descriptor. */
export async function* pipeChunks(fd: number, abort: AbortSignal): Chunks {
  const buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  const changed = new Signal();
  const bytes = { read: 0, used: 0 };
  let end: { error?: Error } | undefined;
  const hasRoom = (): boolean => bytes.read - bytes.used <= BUFFER_BYTES - PIPE_BYTES;
  const onread: Net.OnReadOpts = {
    buffer: () =>
      buffer.subarray(bytes.read % BUFFER_BYTES, (bytes.read % BUFFER_BYTES) + PIPE_BYTES),
    callback(count: number): boolean {
      const wasSmall = bytes.read < BYTES_WORTH_A_LARGER_PIPE;
      bytes.read += count;
      if (wasSmall && bytes.read >= BYTES_WORTH_A_LARGER_PIPE) enlargePipe(fd, PIPE_BYTES);
      changed.emit();
      return hasRoom();
    },
  };
  const { Socket } = loadLate<typeof Net>('node:net');
  const socket = new Socket({
    fd,
    readable: true,
    writable: false,
    onread,
  } as Net.SocketConstructorOpts);
  const finish = (error?: Error): void => {
    end ??= { error };
    changed.emit();
  };
  const stop = (): unknown => socket.destroy();
  socket.on('end', finish).on('error', finish);
  abort.addEventListener('abort', stop);
  try {
    while (!end || bytes.used < bytes.read) {
      const from = bytes.used % BUFFER_BYTES;
      const chunk = buffer.subarray(from, from + bytes.read - bytes.used);
      if (chunk.length > 0) yield chunk;
      else await changed.next(abort);
      bytes.used += chunk.length;
      if (hasRoom() && !end) socket.resume();
    }
    if (end.error) throw end.error;
  } finally {
    abort.removeEventListener('abort', stop);
    stop();
  }
}
