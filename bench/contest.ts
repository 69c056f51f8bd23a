// One piece of work, done by xpg and by a peer, whole process against whole process.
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

export interface Rivals {
  readonly own: Command;
  /** With several ways to run it, the peer's time is that of the quickest. */
  readonly peer: readonly Command[];
  /** Commands whose outputs must be the same. Without this, they are xpg's and the peer's. */
  readonly answers?: readonly Command[];
}

export interface Contest {
  readonly name: string;
  readonly peerName: string;
  /** It may have to write the logs, so it is called only for a contest that is run. */
  rivals(): Rivals;
}

export function xpg(...args: string[]): Command {
  return [packageFile('scripts/xpg'), ...args];
}

/** Returns xpg's time over the peer's, for each contest that `only` names. */
export async function holdContests(
  contests: readonly Contest[],
  runs: number,
  only: RegExp,
): Promise<number[]> {
  const chosen = contests.filter(({ name }) => only.test(name));
  const ratios: number[] = [];
  for (const { name, peerName, rivals } of chosen) {
    const { own, peer, answers = [own, peer[0]] } = rivals();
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
