// The few system calls that Node does not offer.
import { constants } from 'node:os';
import { ffi } from './ffi';

const SEEK_CUR = 1;
const SEEK_END = 2;
const SEEK_DATA = 3;
const F_DUPFD_CLOEXEC = 1030;
const LOCK_EX_WITHOUT_WAITING = 2 | 4;
const F_SETPIPE_SZ = 1031;
const POLLOUT = 4;
const M_MMAP_THRESHOLD = -3;
const GLIBC_FIRST_MMAP_THRESHOLD = 128 * 1024;

type CFunction = (...args: unknown[]) => number | bigint;

const functions = new Map<string, CFunction>();
let isMemoryReturned = false;

function call(declaration: string, ...args: unknown[]): number {
  let declared = functions.get(declaration);
  if (!declared) functions.set(declaration, (declared = ffi().load(null).func(declaration)));
  return Number(declared(...args));
}

function seek(fd: number, offset: number, whence: number): number {
  return call('int64_t lseek(int, int64_t, int)', fd, offset, whence);
}

/** The first offset from `offset` that is not in a hole of a sparse file, or Infinity. */
export function nextDataOffset(fd: number, offset: number): number {
  const found = seek(fd, offset, SEEK_DATA);
  if (found >= 0) return found;
  return ffi().errno() === constants.errno.ENXIO ? Infinity : offset;
}

/** Returns a file's position, and then seeks to the end, as if the rest had been read. */
export function takePosition(fd: number): number {
  const position = Math.max(0, seek(fd, 0, SEEK_CUR));
  seek(fd, 0, SEEK_END);
  return position;
}

/** Another descriptor for the same open file. Programs that xpg runs do not inherit it. */
export function duplicate(fd: number): number {
  return call('int fcntl(int, int, int)', fd, F_DUPFD_CLOEXEC, 3);
}

/**
 * Takes an exclusive lock without waiting. It is released when the descriptor is closed or the process dies.
 */
export function tryLock(fd: number): boolean {
  if (call('int flock(int, int)', fd, LOCK_EX_WITHOUT_WAITING) === 0) return true;
  // Where the file system has no locks, waiting would not help.
  return ffi().errno() !== constants.errno.EWOULDBLOCK;
}

/** Does nothing if the descriptor is not a pipe. */
export function enlargePipe(fd: number, bytes: number): void {
  call('int fcntl(int, int, int)', fd, F_SETPIPE_SZ, bytes);
}

export function waitUntilWritable(fd: number): void {
  call('int poll(void *, unsigned long, int)', Int32Array.of(fd, POLLOUT), 1, -1);
}

/**
 * Makes glibc return large freed blocks to the system. Unless its mmap threshold is set explicitly, glibc
 * keeps raising it, and then holds on to tens of MB for every thread.
 */
export function returnFreedMemory(): void {
  if (isMemoryReturned) return;
  isMemoryReturned = true;
  try {
    call('int mallopt(int, int)', M_MMAP_THRESHOLD, GLIBC_FIRST_MMAP_THRESHOLD);
  } catch {
    // Other C libraries lack mallopt, and do not need it.
  }
}

/** Unlike process.exit, this does not wait for a thread that is stuck in a read or a native call. */
export function exitAtOnce(status: number): never {
  call('void _exit(int)', status);
  process.exit(status);
}

/** Makes `fd` refer to the same open file as `to`. */
export function redirect(fd: number, to: number): void {
  call('int dup2(int, int)', to, fd);
}

/** Detaches the process from its terminal's signals. Calling it again does nothing. */
export function leaveTerminal(): void {
  call('int setsid()');
}
