// Merging logs by time, beside `sort -m`.
import type { Contest } from './contest';
import { holdContests, xpg } from './contest';
import { dealtLogs } from './logs';
import { piped } from './measure';

function merging(bytes: number, files: number): Contest {
  return {
    name: `Merge: ${files} logs, ${bytes / 1e9} GB in all, to a pipe`,
    peerName: '`sort -m`',
    rivals: () => {
      const paths = dealtLogs(bytes, files);
      const own = xpg('--merge', '--stdout', ...paths);
      const sort = ['env', 'LC_ALL=C', 'sort', '-m', `--batch-size=${files}`];
      return {
        own: piped(own, 'cat > /dev/null'),
        peer: [piped([...sort, ...paths], 'cat > /dev/null')],
        // By itself, sort would break a tie by the rest of the line.
        answers: [own, [...sort, '-s', '-k1,1', ...paths]].map((command) =>
          piped(command, 'cksum'),
        ),
      };
    },
  };
}

export async function compareMerging(bytes: number, runs: number, only: RegExp): Promise<void> {
  await holdContests([merging(bytes, 4), merging(bytes, 100)], runs, only);
}
