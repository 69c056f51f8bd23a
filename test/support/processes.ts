// Signals for processes that tests and the benchmark have started.
import type { ChildProcess } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

/** An id alone names no process, since it is given out again once its process has ended. */
export interface KnownProcess {
  readonly pid: number;
  readonly startTime: string;
}

/** It is undefined if no process has that id. */
function statOf(pid: number | undefined): { state: string; startTime: string } | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    // The program's name, in brackets, may itself hold spaces and brackets.
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return { state: fields[0], startTime: fields[19] };
  } catch {
    return undefined;
  }
}

/** For a process that has left its parent, and so has no `ChildProcess`. Call it while that runs. */
export function identify(pid: number): KnownProcess | undefined {
  const stat = statOf(pid);
  return stat && { pid, startTime: stat.startTime };
}

/** A process that has ended and waits for its parent does not run. */
export function isRunning({ pid, startTime }: KnownProcess): boolean {
  const stat = statOf(pid);
  return stat?.startTime === startTime && stat.state !== 'Z';
}

/** It does nothing once the process has ended, whatever has its id by then. */
export function signalIfRunning(known: KnownProcess | undefined, signal: NodeJS.Signals): void {
  if (!known || statOf(known.pid)?.startTime !== known.startTime) return;
  try {
    process.kill(known.pid, signal);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
}

/** The child sees all that `change` does at once, however long that takes. */
export async function whileStopped(child: ChildProcess, change: () => unknown): Promise<void> {
  child.kill('SIGSTOP');
  try {
    while (statOf(child.pid)?.state !== 'T') {
      if ((child.exitCode ?? child.signalCode) !== null) throw new Error('The program has ended.');
      await setTimeout(1);
    }
    change();
  } finally {
    child.kill('SIGCONT');
  }
}
