// Explains a failed build or test run, in which each line stands alone.
import { counted } from '../../../system/numbers';
import { numberedByLineFeeds } from './line-feeds';
import { type Finding, type FindingKind, type Report, MOST_FINDINGS } from '../report';
import { type Side, type Sides, exampleAt, sharedOffset } from '../sides';
import { type Cause, causesOf, countShapes } from './causes';
import { type Ending, endingOf } from './ending';
import { type Reach, type Tail, readTail } from './lines';
import { isRun } from './recognise';
import { type VersionChange, changedVersions } from './versions';

/** Only the end of a longer log is read, so that memory and time are bounded. */
const REACH: Reach = { bytes: 16 * 2 ** 20, lines: 100_000 };
/** Fewer lines than these, with no verdict and no error, say nothing. */
const FEWEST_LINES = 5;
/** At most so many failures come before what differs from the good run, and none that it has too. */
const LEADING_FAILURES = 5;
const MOST_VERSIONS = 3;
const LONGEST_QUOTE = 80;

function findingOf(side: Side, kind: FindingKind, { line, count, expected, why }: Cause): Finding {
  const example = exampleAt(side, line.line, sharedOffset(side));
  return { kind, example, count, expected, why, filters: [] };
}

function versionCause({ name, was, now, line, count }: VersionChange): Cause {
  const why = `${name} is ${now} here, and was ${was} in the good run.`;
  return { line, count, expected: 0, why };
}

function extentOf({ lines, isPartial }: Tail): string {
  const count = counted(lines.length, 'line', 'lines');
  return isPartial ? `the last ${count}` : count;
}

function endingText({ lines }: Tail, { hasFailed, toldAt, isGuess }: Ending): string {
  if (toldAt === undefined) return 'which ends with no verdict and no error';
  if (isGuess)
    return 'which gives no last verdict but has an error near its end, so it seems to have failed';
  const text = lines[toldAt].text.trim();
  const quote = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `which ${hasFailed ? 'failed' : 'passed'} with "${quote}"`;
}

/** It gives undefined for the log of a service. */
export async function explainRun(
  { judged, baseline }: Sides,
  abort: AbortSignal,
): Promise<Report | undefined> {
  if (!(await isRun(judged, abort))) return undefined;
  const tail = await readTail(judged, REACH, abort);
  const { lines } = tail;
  const ending = endingOf(lines);
  if (ending.toldAt === undefined && lines.length < FEWEST_LINES) {
    const compared = `There is no verdict and no error in ${extentOf(tail)} of a run.`;
    return { verdict: 'too-little', compared, findings: [] };
  }

  const good = baseline && (await readTail(baseline, REACH, abort));
  const read = good
    ? `Compared ${extentOf(good)} of a good run with ${extentOf(tail)} of this one`
    : `Read ${extentOf(tail)} as a build or test run`;
  const causes = ending.hasFailed
    ? causesOf(lines, ending.toldAt as number, good && countShapes(good.lines))
    : [];
  const failures = causes
    .slice(0, MOST_FINDINGS)
    .map((cause) => findingOf(judged, 'failure', cause));
  const firstLesser = failures.findIndex(
    ({ expected }, at) => expected > 0 || at === LEADING_FAILURES,
  );
  const leading = failures.splice(0, firstLesser < 0 ? failures.length : firstLesser);
  const blamed = leading.map(({ example }) => example.text).join('\n');
  const versions = (good ? changedVersions(lines, good.lines, blamed) : [])
    .slice(0, MOST_VERSIONS)
    .map((change) => findingOf(judged, 'value', versionCause(change)));
  return {
    verdict: ending.hasFailed ? 'trouble' : 'quiet',
    compared: `${read}, ${endingText(tail, ending)}.`,
    findings: await numberedByLineFeeds(
      judged.document,
      [...leading, ...versions, ...failures].slice(0, MOST_FINDINGS),
      abort,
    ),
  };
}
