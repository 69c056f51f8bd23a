// The source of dist/script-process.js, which runs scripts that may loop for ever or exhaust memory. A
// single Tcl command can do either, so the OS enforces the limits by ending this process. It reads a
// ScriptJob as JSON, and writes one ScriptReport on each line.
import { readFileSync, writeSync } from 'node:fs';
import { Interp } from './interp';
import { callC } from './library';
import { type ScriptOutcome, type ScriptPart, SafeInterp } from './safe-interp';

export interface ScriptJob {
  /** The scripts run in turn, in one interpreter. An empty one is skipped. */
  readonly scripts: readonly string[];
  readonly variables: Readonly<Record<string, string>>;
  readonly watched: readonly string[];
}

/** Reports that a script has reached a line, or has finished. */
export type ScriptReport =
  | { readonly script: number; readonly line: number }
  | { readonly script: number; readonly outcome: ScriptOutcome };

/** SIGALRM ends the process if a script runs for longer than this. */
const SECONDS_FOR_A_SCRIPT = 1;
const MEMORY_BYTES = 256 << 20;

const RLIMIT_AS = 9;
const PR_SET_DUMPABLE = 4;

function limitMemory(): void {
  const status = readFileSync('/proc/self/status', 'latin1');
  const limit = Number(/^VmSize:\s*(\d+)/m.exec(status)?.[1]) * 1024 + MEMORY_BYTES;
  // The call fails only if a lower limit is already set.
  callC('int setrlimit(int, const ulong *)', RLIMIT_AS, [limit, limit]);
  // Hitting a limit is expected, so it must leave no core file and start no crash reporter.
  callC('int prctl(int, ulong, ulong, ulong, ulong)', PR_SET_DUMPABLE, 0, 0, 0, 0);
}

function report(message: ScriptReport): void {
  writeSync(1, `${JSON.stringify(message)}\n`);
}

/**
 * Splits a script into complete commands. Counting braces avoids calling `info complete` on every line of a
 * block.
 */
function* partsOf(interp: Interp, script: string): Generator<ScriptPart> {
  let text = '';
  let line = 1;
  let depth = 0;
  for (const [index, next] of script.split(/(?<=\n)/).entries()) {
    if (text === '') {
      if (/^[ \t]*(#[^\\]*)?\n?$/.test(next)) continue;
      line = index + 1;
      depth = 0;
    }
    text += next;
    depth += next.split('{').length - next.split('}').length;
    if (depth > 0 || interp.call('info', 'complete', text) === '0') continue;
    yield { text, line };
    text = '';
  }
  if (text !== '') yield { text, line };
}

function* withLineReports(parts: Iterable<ScriptPart>, script: number): Generator<ScriptPart> {
  for (const part of parts) {
    report({ script, line: part.line });
    yield part;
  }
}

function runJob({ scripts, variables, watched }: ScriptJob): void {
  const interp = new Interp();
  // A safe interpreter borrows `clock`, `min` and `max` from its parent's library.
  interp.loadTcl();
  const safe = new SafeInterp(interp, variables);
  limitMemory();
  for (const [script, text] of scripts.entries()) {
    if (text === '') continue;
    callC('uint alarm(uint)', SECONDS_FOR_A_SCRIPT);
    report({ script, line: 1 });
    report({ script, outcome: safe.run(withLineReports(partsOf(interp, text), script), watched) });
  }
}

runJob(JSON.parse(readFileSync(0, 'utf8')) as ScriptJob);
