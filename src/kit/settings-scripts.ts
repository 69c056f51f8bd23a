// Runs the scripts of the settings files, so that none can hang or kill the windows' process.
import type * as ChildProcess from 'node:child_process';
import { reasonOf } from '../system/errors';
import { loadLate } from '../system/load-late';
import { packageFile } from '../system/package';
import {
  type Application,
  type ScriptFailure,
  type ScriptJob,
  type ScriptOutcome,
  type ScriptReport,
  SafeInterp,
  isPlainJob,
} from '../tk';

/** A backstop timeout. The child process sets its own limits, but may hang before it gets that far. */
const LONGEST_RUN_MS = 20_000;

interface Attempt {
  /** Each outcome is keyed by the index of its script. */
  readonly outcomes: ReadonlyMap<number, ScriptOutcome>;
  /** Why the process ended early, and in which script and line, if it had started one. */
  readonly stop?: ScriptFailure & { readonly script?: number };
}

function runInThisProcess(
  app: Application,
  { scripts, variables, watched }: ScriptJob,
): ScriptOutcome[] {
  const safe = new SafeInterp(app.interp, variables);
  const outcomes = scripts.map((text: string) => safe.run([{ text, line: 1 }], watched));
  safe.delete();
  return outcomes;
}

function reasonForEnd(end: ChildProcess.SpawnSyncReturns<string>): string {
  if (end.signal === 'SIGALRM') return 'time limit exceeded';
  if (/unable to (re)?alloc|max size|out of memory|bad_alloc/i.test(end.stderr ?? ''))
    return 'memory limit exceeded';
  if (end.error) return `cannot be run: ${reasonOf(end.error)}`;
  return `Tcl ended with ${end.signal ?? `status ${end.status}`}`;
}

function attempt(job: ScriptJob): Attempt {
  const { spawnSync } = loadLate<typeof ChildProcess>('node:child_process');
  const end = spawnSync(process.execPath, [packageFile('dist/script-process.js')], {
    input: JSON.stringify(job),
    encoding: 'utf8',
    // With this variable set, Node would spend time loading certificates at startup.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    maxBuffer: Infinity,
    timeout: LONGEST_RUN_MS,
    killSignal: 'SIGKILL',
  });
  const outcomes = new Map<number, ScriptOutcome>();
  let place: { script: number; line: number } | undefined;
  for (const line of end.stdout?.match(/^\{"script":[^\n]*\n/gm) ?? []) {
    const report = JSON.parse(line) as ScriptReport;
    place = 'line' in report ? report : undefined;
    if ('outcome' in report) outcomes.set(report.script, report.outcome);
  }
  if (end.status === 0) return { outcomes };
  return { outcomes, stop: { ...place, message: reasonForEnd(end) } };
}

/**
 * Runs the scripts in a child process. A script that kills the process is cut off before the fatal command,
 * and all are run again, so that its earlier lines and the other scripts still apply. If it kills the
 * process again, it is dropped.
 */
function runInChildProcess(job: ScriptJob): ScriptOutcome[] {
  const scripts = [...job.scripts];
  const stops = new Map<number, ScriptFailure>();
  for (;;) {
    const { outcomes, stop } = attempt({ ...job, scripts });
    if (stop?.script === undefined) {
      return scripts.map((text: string, index: number): ScriptOutcome => {
        const outcome = outcomes.get(index) ?? { values: [], failure: text ? stop : undefined };
        return { values: outcome.values, failure: stops.get(index) ?? outcome.failure };
      });
    }
    const { script, line = 1 } = stop;
    const keptLines = stops.has(script) ? 0 : line - 1;
    scripts[script] = scripts[script].split('\n', keptLines).join('\n');
    if (!stops.has(script)) stops.set(script, stop);
  }
}

/** Returns one outcome for each script. A child process is started only if some script is not plain. */
export function runScripts(app: Application, job: ScriptJob): ScriptOutcome[] {
  return isPlainJob(job) ? runInThisProcess(app, job) : runInChildProcess(job);
}
