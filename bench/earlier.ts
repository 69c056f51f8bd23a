// Compares this build with an earlier one, which is built in a folder of its own.
import { basename, join, resolve } from 'node:path';
import { type Comparison, runComparisons, xpg } from './comparison';
import { seededLog } from './logs';
import { type Command, piped } from './measure';
import { vocabularyOf } from './vocabulary';

/** The builds may divide entries or name patterns differently, so only these parts of their outputs are compared. */
const STARRED_LINES = "LC_ALL=C grep -aoE '^[*][0-9]+' | cksum";
const TOTAL = "awk '{ total += $1 } END { print total }'";

export async function compareWithEarlier(
  folder: string,
  logs: readonly string[],
  bytes: number,
  runs: number,
  only: RegExp,
): Promise<void> {
  const comparison = (work: string, argsOf: () => string[], summary: string): Comparison => ({
    name: `Earlier build: ${work}`,
    peerName: `xpg in ${basename(resolve(folder))}`,
    commands: () => {
      const args = argsOf();
      const both: Command[] = [xpg(...args), [join(resolve(folder), 'scripts/xpg'), ...args]];
      const [own, peer] = both.map((command) => piped(command, 'cat > /dev/null'));
      return { own, peer: [peer], answers: both.map((command) => piped(command, summary)) };
    },
  });
  const comparisons = [
    ...logs.map((log) =>
      comparison(
        `\`--records\`: ${basename(log).replace(/(-\d+)?\.log$/, '')}`,
        () => ['--matches', vocabularyOf(log).near(0.1, 1)[0], '--records', '--stdout', '--', log],
        STARRED_LINES,
      ),
    ),
    comparison(
      '`--count-by pattern`',
      () => ['--count-by', 'pattern', seededLog('service', bytes)],
      TOTAL,
    ),
    comparison(
      '`--count-by service` on JSON',
      () => ['--count-by', 'service', seededLog('jsonLines', bytes)],
      'cksum',
    ),
  ];
  await runComparisons(comparisons, runs, only);
}
