// Explains failed builds and test runs. Each file is a run of its own.
import { type Finding, type Report, MOST_FINDINGS } from '../report';
import type { InputLog, InputLogs } from '../input-log';
import { type GoodRun, type JudgedRun, judgeRun } from './judge-run';
import { LINE_NUMBERS_CAVEAT, numberedByLineFeeds } from './line-feeds';
import { type RunLine, readTails, shapeOf } from './lines';
import { isRun } from './recognise';
import { comparedText, tooLittleText } from './summary';

/** Only the end of a longer file is read, so that memory and time are bounded. Many files share a total. */
const LINES_READ = { most: 100_000, inAll: 400_000, least: 5000 } as const;
/** Fewer lines than these, with no verdict and no error, say nothing. */
const FEWEST_LINES = 5;

function linesToRead({ document }: InputLog): number {
  const { most, inAll, least } = LINES_READ;
  return Math.min(most, Math.max(least, Math.floor(inAll / document.origins.files.length)));
}

async function readGoodRun(input: InputLog, abort: AbortSignal): Promise<GoodRun> {
  const parts: (readonly RunLine[])[] = [];
  for await (const { lines } of readTails(input, linesToRead(input), abort)) parts.push(lines);
  const lines = parts.flat();
  const shapes = new Map<string, number>();
  for (const { text } of lines) {
    const shape = shapeOf(text);
    shapes.set(shape, (shapes.get(shape) ?? 0) + 1);
  }
  return { lines, shapes };
}

/** Every run has its best finding listed before any has its second. */
function interleaved(runs: readonly JudgedRun[]): Finding[] {
  return runs
    .flatMap(({ findings }) => findings.map((finding, rank) => ({ finding, rank })))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_FINDINGS)
    .map(({ finding }) => finding);
}

/** The result is undefined for the log of a service. */
export async function explainRun(
  { judged, baseline }: InputLogs,
  abort: AbortSignal,
): Promise<Report | undefined> {
  if (!(await isRun(judged, abort))) return undefined;
  const good = baseline && (await readGoodRun(baseline, abort));
  const runs: JudgedRun[] = [];
  for await (const tail of readTails(judged, linesToRead(judged), abort))
    runs.push(judgeRun(judged, tail, good));

  const lineCount = runs.reduce((sum, run) => sum + run.lineCount, 0);
  if (lineCount < FEWEST_LINES && runs.every(({ outcomeLine }) => outcomeLine === undefined))
    return { verdict: 'too-little', compared: tooLittleText(lineCount), findings: [] };
  const failed = runs
    .filter(({ hasFailed }) => hasFailed)
    .sort((a, b) => Number(a.isGuess) - Number(b.isGuess));
  const best = interleaved(failed.length > 0 ? failed : runs);
  const findings = await numberedByLineFeeds(judged.document, best, abort);
  return {
    verdict: failed.length > 0 ? 'trouble' : 'quiet',
    isGuess: failed.at(0)?.isGuess,
    compared: comparedText(runs, good),
    findings,
    ...(findings.some(({ example }) => example.row !== undefined) && {
      caveats: [LINE_NUMBERS_CAVEAT],
    }),
  };
}
