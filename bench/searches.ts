// Compares --count and --stdout with ripgrep, and with ugrep for a compressed file.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Comparison, type Commands, runComparisons, xpg } from './comparison';
import { NEAR_MISSED, gzipped, seededLog } from './logs';
import { type Command, piped, printRow } from './measure';
import { vocabularyOf } from './vocabulary';

const RARE = 0.001;
const LARGEST_SPECIAL_LOG = 1e9;
const DISCARD = 'cat > /dev/null';

/** The ripgrep commands with and without mmap, since which is quicker depends on the machine. */
function ripgrep(
  options: readonly string[],
  patterns: readonly string[],
  ...files: string[]
): Command[] {
  const words = [...options, ...patterns.flatMap((pattern) => ['-e', pattern]), '--', ...files];
  const ways = files.length > 0 ? ['--mmap', '--no-mmap'] : ['--no-mmap'];
  return ways.map((way) => ['rg', '--no-config', '--include-zero', '-ai', way, ...words]);
}

function countWords(log: string, words: readonly string[]): Commands {
  return {
    own: xpg('--matches', words.join('|'), '--count', '--', log),
    peer: ripgrep(['-cF'], words, log),
  };
}

function countRegexp(log: string, regexp: string): Commands {
  return {
    own: xpg('--matches', regexp, '--regexp', '--count', '--', log),
    peer: ripgrep(['-c'], [regexp], log),
  };
}

/** Rows are compared by their line numbers, which is all that the formats share. */
function printRows(log: string, word: string, byRecords: boolean): Commands {
  const own = xpg(
    '--matches',
    word,
    ...(byRecords ? ['--records'] : ['--context', '3']),
    '--stdout',
    '--',
    log,
  );
  const peer = ripgrep(['-nF', '-C3'], [word], log);
  const numbers = byRecords ? '^([*][0-9]+|[0-9]+:)' : '^[ *]?[0-9]+';
  return {
    own: piped(own, DISCARD),
    peer: peer.map((command) => piped(command, DISCARD)),
    answers: [own, peer[0]].map((command) =>
      piped(command, `LC_ALL=C grep -aoE '${numbers}' | tr -d ' *:' | cksum`),
    ),
  };
}

function countFromPipe(log: string, word: string): Commands {
  const fed = (command: Command): Command => ['bash', '-c', 'cat -- "$0" | "$@"', log, ...command];
  return { own: fed(xpg('--matches', word, '--count')), peer: ripgrep(['-cF'], [word]).map(fed) };
}

function countInGzip(log: string, word: string): Commands {
  const packed = gzipped(log);
  return {
    own: xpg('--matches', word, '--count', packed),
    peer: [['ugrep', '-z', '-aicF', '-e', word, packed]],
  };
}

function comparisonsOn(log: string): Record<'main' | 'others' | 'special', Comparison[]> {
  const words = vocabularyOf(log);
  const rare = words.near(RARE, 4);
  const [tenth] = words.near(0.1, 1);
  const size = Number(Math.min(LARGEST_SPECIAL_LOG, statSync(log).size).toPrecision(1));
  const comparison = (
    work: string,
    commands: () => Commands,
    peerName: string = 'ripgrep',
  ): Comparison => ({
    name: `${work}: ${basename(log).replace(/-\d+\.log$/, '')}`,
    peerName,
    commands,
  });
  return {
    main: [
      comparison('One word', () => countWords(log, rare.slice(0, 1))),
      comparison('Four words', () => countWords(log, rare)),
      comparison('Rows with context', () => printRows(log, tenth, false)),
      comparison('Regular expression', () =>
        countRegexp(log, `(${words.near(0.01, 2).join('|')}).*[0-9]{3}`),
      ),
    ],
    others: [
      comparison('`--records`', () => printRows(log, tenth, true), 'ripgrep `-C3`'),
      comparison('From a pipe', () => countFromPipe(log, rare[0])),
      comparison('From gzip', () => countInGzip(log, rare[0]), '`ugrep -z`'),
    ],
    special: [
      comparison('An expression with no word in it', () => countRegexp(log, '[0-9]{5} .[a-c]')),
      comparison('A common word', () => countWords(log, words.near(1, 1))),
      comparison('Non-ASCII words', () => countWords(log, words.nonAscii)),
      comparison('50 words', () => countWords(log, words.near(RARE, 50))),
      {
        name: 'Very short lines',
        peerName: 'ripgrep',
        commands: () => countWords(seededLog('shortLines', size), ['queued']),
      },
      {
        name: 'Near misses',
        peerName: 'ripgrep',
        commands: () => countWords(seededLog('nearMisses', size), [NEAR_MISSED]),
      },
    ],
  };
}

export async function compareSearches(
  logs: readonly string[],
  runs: number,
  only: RegExp,
): Promise<void> {
  const all = logs.map(comparisonsOn);
  const ratios = await runComparisons(
    all.flatMap(({ main }) => main),
    runs,
    only,
  );
  const mean = Math.exp(ratios.reduce((sum, each) => sum + Math.log(each), 0) / ratios.length);
  if (ratios.length > 1)
    printRow(`The geometric mean of these ${ratios.length}`, '', '', '', mean.toFixed(2), '');
  await runComparisons([...all.flatMap(({ others }) => others), ...all[0].special], runs, only);
}
