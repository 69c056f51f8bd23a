// Compares reading a journal with journalctl, and reading another host with ssh and tar.
import { existsSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { packageFile } from '../src/system/package';
import { writeJournal } from '../test/support/journals';
import { SshHosts } from '../test/support/ssh';
import { type Comparison, runComparisons, xpg } from './comparison';
import { splitLogs, journalEntries } from './logs';
import { type Command, piped } from './measure';

const ENTRIES_PER_WRITE = 5000;
const REMOTE_LOGS = 4;
/** The journal is this share of the remote folder's size. */
const JOURNAL_SHARE = 0.4;
/** Turns journalctl's JSON into what `--count-by level` prints: a count and a level on each line. */
const COUNT_PRIORITIES = String.raw`grep -o '"PRIORITY":"."' | sort | uniq -c |
  awk -F'"' 'BEGIN { split(",,error,warn,,info,debug", levels, ",") } { print $1 + 0 "\t" levels[$4] }' | sort`;
/** Removes the host from the report's file names and commands, so that it can be compared with a local one. */
const WITHOUT_HOST = "sed 's/web1://g'";

function bytesIn(folder: string): number {
  return readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
}

/** Returns a folder of journal files that take about `bytes` bytes. */
function seededJournal(bytes: number): string {
  const folder = packageFile(`build/logs/journal-${bytes}`);
  if (existsSync(folder)) return folder;
  process.stderr.write(`Writing ${folder}\n`);
  const part = `${folder}.part`;
  const nextEntry = journalEntries();
  rmSync(part, { recursive: true, force: true });
  do
    writeJournal(
      join(part, 'system.journal'),
      Array.from({ length: ENTRIES_PER_WRITE }, nextEntry),
    );
  while (bytesIn(part) < bytes);
  renameSync(part, folder);
  return folder;
}

function countingJournal(bytes: number): Comparison {
  return {
    name: `Sources: \`--count-by level\` on a journal of ${bytes / 1e6} MB`,
    peerName: '`journalctl -o json` to a pipe',
    commands: () => {
      const folder = seededJournal(bytes);
      const own = xpg('--count-by', 'level', folder);
      const peer = ['journalctl', '--directory', folder, '-o', 'json'];
      return {
        own,
        peer: [piped(peer, 'cat > /dev/null')],
        answers: [piped(own, 'sort'), piped(peer, COUNT_PRIORITIES)],
      };
    },
  };
}

function reportOverSsh(bytes: number, startHosts: () => SshHosts): Comparison {
  return {
    name: `Sources: \`--changes\` on a folder of ${bytes / 1e6} MB over ssh`,
    peerName: '`ssh host tar c`, then `--changes` on the folder',
    commands: () => {
      const folder = dirname(splitLogs(bytes, REMOTE_LOGS)[0]);
      const hosts = startHosts().add('web1', { env: { LOGS: folder, TZ: 'UTC' } });
      const withHosts = (command: Command): Command => [
        'env',
        `PATH=${hosts.env.PATH}`,
        ...command,
      ];
      const report = (path: string): Command => xpg('--changes', '--output', 'json', path);
      const own = withHosts(report(`web1:${folder}`));
      const local = report(folder);
      const copyFirst = `set -o pipefail; ssh web1 'tar c -C "$LOGS" .' | cat > /dev/null || exit 2; "$@"`;
      return {
        own,
        peer: [withHosts(['bash', '-c', copyFirst, 'bash', ...local])],
        answers: [piped(own, WITHOUT_HOST), local],
      };
    },
  };
}

export async function compareSources(bytes: number, runs: number, only: RegExp): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'xpg-hosts-'));
  let hosts: SshHosts | undefined;
  const comparisons = [
    countingJournal(Math.round(JOURNAL_SHARE * bytes)),
    reportOverSsh(bytes, () => (hosts = new SshHosts(folder))),
  ];
  try {
    await runComparisons(comparisons, runs, only);
  } finally {
    hosts?.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
