// Compares merging by time with `sort -m`, and merging an archive with merging its folder.
import { dirname } from 'node:path';
import { type Comparison, runComparisons, xpg } from './comparison';
import { splitLogs, tarred } from './logs';
import { piped } from './measure';

function merging(bytes: number, files: number): Comparison {
  return {
    name: `Merge: ${files} logs, ${bytes / 1e9} GB in all, to a pipe`,
    peerName: '`sort -m`',
    commands: () => {
      const paths = splitLogs(bytes, files);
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

function mergingArchive(bytes: number, files: number): Comparison {
  return {
    name: `Merge: a .tgz of ${files} logs, ${bytes / 1e9} GB in all, to a pipe`,
    peerName: 'xpg on the folder',
    commands: () => {
      const folder = dirname(splitLogs(bytes, files)[0]);
      const [own, peer] = [tarred(folder), folder].map((path) => xpg('--merge', '--stdout', path));
      return {
        own: piped(own, 'cat > /dev/null'),
        peer: [piped(peer, 'cat > /dev/null')],
        answers: [own, peer].map((command) => piped(command, 'cksum')),
      };
    },
  };
}

export async function compareMerging(bytes: number, runs: number, only: RegExp): Promise<void> {
  const archive = mergingArchive(Math.min(bytes, 300e6), 300);
  await runComparisons([merging(bytes, 4), merging(bytes, 100), archive], runs, only);
}
