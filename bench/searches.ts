// --count and --stdout beside ripgrep and GNU grep, whole process against whole process.
import { statSync } from 'node:fs';
import { packageFile } from '../src/system/package';
import { NEAR_MISSED, seededLog } from './logs';
import type { Command } from './measure';
import { agree, alternate, milliseconds, outputOf, piped, ratio, timeOf } from './measure';
import { printHeading, printRow } from './measure';
import { vocabularyOf } from './vocabulary';

const RARE = 0.001;
const LARGEST_SPECIAL_LOG = 1e9;
/** GNU grep can take minutes to fold case in UTF-8, and that is told by one run. */
const SLOWEST_REPEATED_MS = 3000;

interface Search {
  readonly name: string;
  readonly log: () => string;
  readonly patterns: readonly string[];
  readonly regexp?: boolean;
  readonly context?: number;
}

function searchesFor(path: string): Search[] {
  const words = vocabularyOf(path);
  const log = (): string => path;
  const size = Math.min(LARGEST_SPECIAL_LOG, statSync(path).size);
  const roundSize = Number(size.toPrecision(1));
  const rare = words.near(RARE, 4);
  const tenth = words.near(0.1, 1);
  const regexp = `(${words.near(0.01, 2).join('|')}).*[0-9]{3}`;
  return [
    { name: 'One word', log, patterns: rare.slice(0, 1) },
    { name: 'Four words', log, patterns: rare },
    { name: 'Rows, 3 of context', log, patterns: tenth, context: 3 },
    { name: 'Regular expression', log, patterns: [regexp], regexp: true },
    { name: 'The same with no word in it', log, patterns: ['[0-9]{5} .[a-c]'], regexp: true },
    { name: 'A common word', log, patterns: words.near(1, 1) },
    { name: 'Non-ASCII words', log, patterns: words.nonAscii },
    { name: 'Eight words', log, patterns: words.near(RARE, 8) },
    { name: '50 words', log, patterns: words.near(RARE, 50) },
    {
      name: 'Very short lines',
      log: () => seededLog('shortLines', roundSize),
      patterns: ['queued'],
    },
    { name: 'Near misses', log: () => seededLog('nearMisses', roundSize), patterns: [NEAR_MISSED] },
  ];
}

/** Returns the same search as a command each for xpg, ripgrep and grep. */
function commandsFor({ log, patterns, regexp, context }: Search): Command[] {
  const output = context ? ['--context', String(context), '--stdout'] : ['--count'];
  const own = ['--matches', patterns.join('|'), ...(regexp ? ['--regexp'] : []), ...output];
  const shared = [
    ...(context ? ['-n', `-C${context}`] : ['-c']),
    ...(regexp ? ['-ai'] : ['-aiF']),
    ...patterns.flatMap((pattern: string) => ['-e', pattern]),
  ];
  return [
    [packageFile('scripts/xpg'), ...own],
    ['rg', '--no-config', '--include-zero', ...shared],
    ['grep', ...(regexp ? ['-E'] : []), ...shared],
  ].map((command: string[]) => [...command, '--', log()]);
}

/** Rows are compared by their line numbers, which is all that the formats share. */
function answerOf(command: Command, { context }: Search): string {
  const numbers = "LC_ALL=C grep -aoE '^[ *]?[0-9]+' | tr -d ' *' | cksum";
  return outputOf(context ? piped(command, numbers) : command).trim();
}

async function compare(search: Search, runs: number): Promise<void> {
  const commands = commandsFor(search);
  const answers = commands.map((command: Command) => answerOf(command, search));
  agree(search.name, answers);
  const [xpg, ripgrep, grep] = commands.map((command: Command) =>
    search.context ? piped(command, 'cat > /dev/null') : command,
  );
  let slowGrep: number | undefined;
  const [own, ripgrepTime, grepTime, readTime] = await alternate(runs, [
    () => timeOf(xpg),
    () => timeOf(ripgrep),
    (): number => {
      const time = slowGrep ?? timeOf(grep);
      if (time > SLOWEST_REPEATED_MS) slowGrep = time;
      return time;
    },
    () => timeOf(['dd', `if=${search.log()}`, 'of=/dev/null', 'bs=256K']),
  ]);
  const ratios = [ripgrepTime, grepTime, readTime].map((peer: number) => ratio(own, peer));
  const shown =
    search.patterns.length > 4 ? `${search.patterns[0]} ...` : search.patterns.join(' ');
  const text = `\`${shown.replaceAll('|', '\\|')}\``;
  printRow(search.name, text, milliseconds(own), milliseconds(ripgrepTime), ...ratios);
}

export async function compareSearches(path: string, runs: number, only: RegExp): Promise<void> {
  const searches = searchesFor(path).filter(({ name }: Search) => only.test(name));
  if (searches.length === 0) return;
  printHeading('Search', 'For', 'xpg', 'ripgrep', 'Over ripgrep', 'Over grep', 'Over reading');
  for (const search of searches) await compare(search, runs);
}
