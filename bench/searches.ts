// Compares --count and --stdout with ripgrep, and with ugrep for a compressed file.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Contest, type Rivals, holdContests, xpg } from './contest';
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

function countWords(log: string, words: readonly string[]): Rivals {
  return {
    own: xpg('--matches', words.join('|'), '--count', '--', log),
    peer: ripgrep(['-cF'], words, log),
  };
}

function countRegexp(log: string, regexp: string): Rivals {
  return {
    own: xpg('--matches', regexp, '--regexp', '--count', '--', log),
    peer: ripgrep(['-c'], [regexp], log),
  };
}

/** Rows are compared by their line numbers, which is all that the formats share. */
function printRows(log: string, word: string, byRecords: boolean): Rivals {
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

function countFromPipe(log: string, word: string): Rivals {
  const fed = (command: Command): Command => ['bash', '-c', 'cat -- "$0" | "$@"', log, ...command];
  return { own: fed(xpg('--matches', word, '--count')), peer: ripgrep(['-cF'], [word]).map(fed) };
}

function countInGzip(log: string, word: string): Rivals {
  const packed = gzipped(log);
  return {
    own: xpg('--matches', word, '--count', packed),
    peer: [['ugrep', '-z', '-aicF', '-e', word, packed]],
  };
}

function contestsOn(log: string): Record<'main' | 'others' | 'special', Contest[]> {
  const words = vocabularyOf(log);
  const rare = words.near(RARE, 4);
  const [tenth] = words.near(0.1, 1);
  const size = Number(Math.min(LARGEST_SPECIAL_LOG, statSync(log).size).toPrecision(1));
  const contest = (work: string, rivals: () => Rivals, peerName: string = 'ripgrep'): Contest => ({
    name: `${work}: ${basename(log).replace(/-\d+\.log$/, '')}`,
    peerName,
    rivals,
  });
  return {
    main: [
      contest('One word', () => countWords(log, rare.slice(0, 1))),
      contest('Four words', () => countWords(log, rare)),
      contest('Rows with context', () => printRows(log, tenth, false)),
      contest('Regular expression', () =>
        countRegexp(log, `(${words.near(0.01, 2).join('|')}).*[0-9]{3}`),
      ),
    ],
    others: [
      contest('`--records`', () => printRows(log, tenth, true), 'ripgrep `-C3`'),
      contest('From a pipe', () => countFromPipe(log, rare[0])),
      contest('From gzip', () => countInGzip(log, rare[0]), '`ugrep -z`'),
    ],
    special: [
      contest('An expression with no word in it', () => countRegexp(log, '[0-9]{5} .[a-c]')),
      contest('A common word', () => countWords(log, words.near(1, 1))),
      contest('Non-ASCII words', () => countWords(log, words.nonAscii)),
      contest('50 words', () => countWords(log, words.near(RARE, 50))),
      {
        name: 'Very short lines',
        peerName: 'ripgrep',
        rivals: () => countWords(seededLog('shortLines', size), ['queued']),
      },
      {
        name: 'Near misses',
        peerName: 'ripgrep',
        rivals: () => countWords(seededLog('nearMisses', size), [NEAR_MISSED]),
      },
    ],
  };
}

export async function compareSearches(
  logs: readonly string[],
  runs: number,
  only: RegExp,
): Promise<void> {
  const all = logs.map(contestsOn);
  const ratios = await holdContests(
    all.flatMap(({ main }) => main),
    runs,
    only,
  );
  const mean = Math.exp(ratios.reduce((sum, each) => sum + Math.log(each), 0) / ratios.length);
  if (ratios.length > 1)
    printRow(`The geometric mean of these ${ratios.length}`, '', '', '', mean.toFixed(2), '');
  await holdContests([...all.flatMap(({ others }) => others), ...all[0].special], runs, only);
}
