// Times commands, and prints the results as Markdown tables.
import { spawnSync } from 'node:child_process';

export type Command = readonly string[];

/** Returns the standard output. Status 1, which means no match, is not a failure. */
export function outputOf([program, ...args]: Command): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: 1 << 26,
  });
  if (status === 0 || status === 1) return stdout;
  throw new Error(`${program} failed: ${error?.message ?? stderr}`);
}

/**
 * Pipes a command into `filter`, a fixed shell script. The command's words are passed as arguments,
 * unparsed.
 */
export function piped(command: Command, filter: string): Command {
  return ['bash', '-c', `set -o pipefail; "$@" | ${filter}`, 'bash', ...command];
}

export function timeOf(command: Command): number {
  const start = performance.now();
  outputOf(command);
  return performance.now() - start;
}

/** Peak resident memory in MB. For a command of several processes, GNU time reports the largest. */
export function peakMemoryOf(command: Command): number {
  const { status, stderr } = spawnSync('time', ['-f', '%M', ...command], {
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  if (status !== 0 && status !== 1) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  return Math.round((Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6);
}

export function percentile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a: number, b: number) => a - b);
  return sorted[Math.ceil(share * sorted.length) - 1];
}

/**
 * Returns the median time of each measurement. They take turns, so that a slow spell of the machine hits them
 * all.
 */
export async function alternate(
  runs: number,
  measurements: readonly (() => number | Promise<number>)[],
): Promise<number[]> {
  const times = measurements.map((): number[] => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, measure] of measurements.entries()) times[index].push(await measure());
  }
  return times.map((values: number[]) => percentile(values, 0.5));
}

export function agree(what: string, answers: readonly string[]): void {
  if (new Set(answers).size === 1 && answers[0] !== '') return;
  throw new Error(`The answers differ for ${what}: ${JSON.stringify(answers)}`);
}

function milliseconds(time: number): string {
  return `${time.toFixed(time < 20 ? 1 : 0)} ms`;
}

function ratio(time: number, peer: number): string {
  return (time / peer).toFixed(2);
}

export function printRow(...cells: readonly string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printHeading(...cells: readonly string[]): void {
  console.log();
  printRow(...cells);
  printRow(...cells.map(() => '---'));
}

export function printResult(
  work: string,
  time: number,
  peer?: { name: string; time: number },
  megabytes?: number,
): void {
  const beside = peer ? [peer.name, milliseconds(peer.time), ratio(time, peer.time)] : ['', '', ''];
  printRow(work, milliseconds(time), ...beside, megabytes === undefined ? '' : `${megabytes} MB`);
}

export function printMemory(work: string, megabytes: number): void {
  printRow(work, '', '', '', '', `${megabytes.toFixed(0)} MB`);
}
