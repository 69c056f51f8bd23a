// Starts programs that must not outlive xpg, even if xpg is killed.
import type { Readable, Writable } from 'node:stream';
import { type ProgramExit, requireProgram, startProgram } from './programs';

/**
 * This shell script starts a watcher on descriptor 3, and then execs the program. If the descriptor closes
 * before a line is written to it, the watcher kills the program and all its descendants.
 */
const WATCHED = `
end() { for child in $(cat /proc/$1/task/*/children); do end "$child" & done; kill "$1"; wait; }
( (trap '' INT HUP TERM; read -r _ || end $$) <&3 >/dev/null 2>&1 & )
exec "$@" 3<&-`;

export interface TetheredProgram {
  readonly input: Writable;
  readonly output: Readable;
  readonly outcome: Promise<ProgramExit>;
  stop(): void;
}

/** Aborting stops the program. A program that is not installed throws a UserError. */
export function startTethered(
  [name, ...args]: readonly string[],
  abort?: AbortSignal,
): TetheredProgram {
  abort?.throwIfAborted();
  const path = requireProgram(name);
  const { child, outcome } = startProgram(['/bin/sh', '-c', WATCHED, 'xpg', path, ...args], {
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  });
  const [input, output, errors, tether] = child.stdio as [
    Writable,
    Readable,
    Readable,
    Writable,
    null,
  ];
  const stop = (): void => {
    for (const stream of [tether, input, output, errors]) stream.destroy();
  };
  // A write fails once the program has exited. Its outcome reports why.
  for (const stream of [input, tether]) stream.on('error', () => undefined);
  abort?.addEventListener('abort', stop);
  child
    .on('exit', () => tether.end('\n'))
    .on('close', () => abort?.removeEventListener('abort', stop));
  return { input, output, outcome, stop };
}
