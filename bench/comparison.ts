// Times one piece of work done by xpg and by a peer program, each as a whole process.
import { packageFile } from '../src/system/package';
import {
  type Command,
  agree,
  alternate,
  outputOf,
  peakMemoryOf,
  printResult,
  timeOf,
} from './measure';

export interface Commands {
  readonly own: Command;
  /** The ways to run the peer. Its time is that of the quickest. */
  readonly peer: readonly Command[];
  /** Commands whose outputs must be the same. By default they are `own` and the first of `peer`. */
  readonly answers?: readonly Command[];
}

export interface Comparison {
  readonly name: string;
  readonly peerName: string;
  /** Called only for a comparison that is run, since it may have to write the logs. */
  commands(): Commands;
}

export function xpg(...args: string[]): Command {
  return [packageFile('scripts/xpg'), ...args];
}

/** Returns xpg's time over the peer's, for each comparison that `only` names. */
export async function runComparisons(
  comparisons: readonly Comparison[],
  runs: number,
  only: RegExp,
): Promise<number[]> {
  const chosen = comparisons.filter(({ name }) => only.test(name));
  const ratios: number[] = [];
  for (const { name, peerName, commands } of chosen) {
    const { own, peer, answers = [own, peer[0]] } = commands();
    agree(
      name,
      answers.map((command) => outputOf(command).trim()),
    );
    const [time, ...peerTimes] = await alternate(
      runs,
      [own, ...peer].map((command) => () => timeOf(command)),
    );
    const best = Math.min(...peerTimes);
    printResult(name, time, { name: peerName, time: best }, peakMemoryOf(own));
    ratios.push(time / best);
  }
  return ratios;
}
