// Says in a sentence what was read, and how each run ended.
import { counted } from '../../../system/numbers';
import type { GoodRun, JudgedRun } from './judge-run';

const LONGEST_QUOTE = 80;
const MOST_NAMED = 20;

function linesText(count: number): string {
  return counted(count, 'line', 'lines');
}

function outcomeText({ hasFailed, isGuess, outcomeLine }: JudgedRun): string {
  if (outcomeLine === undefined) return 'which ends with no verdict and no error';
  if (isGuess) return 'which gives no last verdict but has an error, so it seems to have failed';
  const quote =
    outcomeLine.length > LONGEST_QUOTE ? `${outcomeLine.slice(0, LONGEST_QUOTE)}…` : outcomeLine;
  return `which ${hasFailed ? 'failed' : 'passed'} with "${quote}"`;
}

function named(runs: readonly JudgedRun[]): string {
  const names = runs
    .map(({ file }) => file)
    .sort()
    .slice(0, MOST_NAMED);
  const more = runs.length > names.length ? `, and ${runs.length - names.length} more` : '';
  return ` (${names.join(', ')}${more})`;
}

function severalText(runs: readonly JudgedRun[]): string {
  const outcomes: [string, (run: JudgedRun) => boolean, typeof named?][] = [
    ['failed', (run) => run.hasFailed && !run.isGuess, named],
    ['had an error but no verdict', (run) => run.isGuess, named],
    ['passed', (run) => !run.hasFailed && run.outcomeLine !== undefined],
    ['had no verdict and no error', (run) => run.outcomeLine === undefined],
  ];
  return outcomes
    .flatMap(([outcome, test, names]) => {
      const own = runs.filter(test);
      return own.length > 0 ? `${own.length} ${outcome}${names?.(own) ?? ''}` : [];
    })
    .join(', ');
}

export function tooLittleText(lineCount: number): string {
  return `There is no verdict and no error in ${linesText(lineCount)} of a run.`;
}

export function comparedText(runs: readonly JudgedRun[], good?: GoodRun): string {
  const compared = good && `Compared ${linesText(good.lines.length)} of a good run with`;
  if (runs.length > 1) {
    const cut = runs.filter(({ isPartial }) => isPartial).length;
    const files = `${runs.length} files${cut > 0 ? ` (only the end of ${cut})` : ''}`;
    const read = compared ? `${compared} ${files}` : `Read ${files} as builds or test runs`;
    return `${read}: ${severalText(runs)}.`;
  }
  const [run] = runs;
  const extent = `${run.isPartial ? 'the last ' : ''}${linesText(run.lineCount)}`;
  const read = compared
    ? `${compared} ${extent} of this one`
    : `Read ${extent} as a build or test run`;
  return `${read}, ${outcomeText(run)}.`;
}
