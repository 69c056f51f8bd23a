// `npm run bench -- [--gigabytes 1] [--runs 5] [--only REGEXP] [--original SHOFIL.TK]
// [--earlier FOLDER] [FILE...]`. It prints Markdown.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { reasonOf } from '../src/system/errors';
import { xpg } from './comparison';
import { compareWithEarlier } from './earlier';
import { compareEntryWork } from './entries';
import { seededLog } from './logs';
import { outputOf, peakMemoryOf, printHeading, printMemory } from './measure';
import { compareMerging } from './merging';
import { compareSearches } from './searches';
import { compareSources } from './sources';
import { measureWatching } from './watching';
import { measureWindows } from './windows';

/** With a smaller log, all that is measured is the start of each program. */
const SMALLEST_LOG = 10e6;

function positive(option: string, text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new Error(`--${option} takes a number above 0, not "${text}".`);
}

function describeMachine(): string {
  const peers = [
    ['rg', '--version'],
    ['ugrep', '--version'],
    ['lnav', '-V'],
    ['less', '--version'],
  ].map((command) => /^\S+ [\d.]+/.exec(outputOf(command))?.[0]);
  return `${availableParallelism()} cores (${cpus()[0].model}), Node ${process.versions.node}, ${peers.join(', ')}`;
}

/**
 * Measures the peak memory of reports. A baseline makes xpg read the log a second time, as trouble in it
 * does.
 */
function measureReports(log: string): void {
  for (const options of [['--changes'], ['--baseline', seededLog('service', SMALLEST_LOG)]])
    printMemory(`\`${options[0]}\``, peakMemoryOf(xpg(...options, '--stdout', '--', log)));
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      gigabytes: { type: 'string', default: '1' },
      runs: { type: 'string', default: '5' },
      only: { type: 'string', default: '' },
      original: { type: 'string' },
      earlier: { type: 'string' },
    },
  });
  const bytes = Math.round(positive('gigabytes', values.gigabytes) * 1e9);
  const runs = Math.ceil(positive('runs', values.runs));
  const only = new RegExp(values.only, 'i');
  const logs =
    positionals.length > 0
      ? positionals.map((path) => resolve(path))
      : (['service', 'jsonLines', 'crlfService'] as const).map((kind) => seededLog(kind, bytes));
  const sizes = logs.map((log) => statSync(log, { throwIfNoEntry: false })?.size ?? 0);
  const small = logs.find((_, index) => sizes[index] < SMALLEST_LOG);
  if (small) throw new Error(`${small} is not a file of ${SMALLEST_LOG / 1e6} MB or more.`);
  console.log(
    `${sizes.map((size) => (size / 1e9).toFixed(2)).join(', ')} GB; ${describeMachine()}`,
  );
  printHeading('Work', 'xpg', 'Peer', "Peer's time", 'Ratio', "xpg's memory");
  await compareSearches(logs, runs, only);
  await compareEntryWork(bytes / 2, runs, only);
  await compareMerging(bytes / 2, runs, only);
  await compareSources(bytes / 2, runs, only);
  if (values.earlier) await compareWithEarlier(values.earlier, logs, bytes / 2, runs, only);
  if (only.test('memory')) measureReports(logs[0]);
  await measureWatching(bytes, only);
  await measureWindows({ log: logs[0], runs, original: values.original }, only);
}

// The user's settings must not affect the results, nor their history change. NODE_EXTRA_CA_CERTS slows
// Node's start, which would count against DuckDB.
const home = mkdtempSync(join(tmpdir(), 'xpg-bench-'));
for (const name of ['NODE_EXTRA_CA_CERTS', 'FEDIR', 'LESS', 'LESSOPEN']) delete process.env[name];
Object.assign(process.env, {
  XDG_CONFIG_HOME: home,
  XDG_STATE_HOME: home,
  HOME: home,
  TZ: 'UTC',
  LC_ALL: 'C.UTF-8',
});
main()
  .catch((error: unknown) => {
    process.stderr.write(`${reasonOf(error)}\n`);
    process.exitCode = 1;
  })
  .finally(() => {
    rmSync(home, { recursive: true, force: true });
    // Exit explicitly, since the X server runs for as long as this process does.
    process.exit();
  });
