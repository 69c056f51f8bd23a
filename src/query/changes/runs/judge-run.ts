// Judges the log of one run, and says what explains its failure.
import { type Finding, type FindingKind, MOST_FINDINGS } from '../report';
import { type Side, exampleAt, sharedOffset } from '../sides';
import { type Cause, causesOf } from './causes';
import { endingOf, stopOf } from './ending';
import { type RunLine, type Tail, bareText } from './lines';
import { stepLinesOf } from './steps';
import { type VersionChange, changedVersions } from './versions';

export interface GoodRun {
  readonly lines: readonly RunLine[];
  /** How many of the run's lines have each shape. */
  readonly shapes: ReadonlyMap<string, number>;
}

export interface JudgedRun {
  readonly file: string;
  readonly lineCount: number;
  readonly isPartial: boolean;
  readonly hasFailed: boolean;
  /** No line gives a verdict, so an error was taken for one. */
  readonly isGuess: boolean;
  /** The line that tells how the run ended. */
  readonly lastWord?: string;
  /** The best come first. */
  readonly findings: readonly Finding[];
}

/** At most this many failures are listed before the changed versions. One that the good run has comes after. */
const LEADING_FAILURES = 5;
const MOST_VERSIONS = 3;

function findingOf(side: Side, kind: FindingKind, cause: Cause): Finding {
  const { line, quoted, count, expected, why } = cause;
  const message = quoted.map((each) => bareText(exampleAt(side, each.line).text).trim()).join('\n');
  const example = { ...exampleAt(side, line.line, sharedOffset(side)), message };
  return { kind, example, count, expected, why, filters: [] };
}

function versionCause({ name, was, now, line, count }: VersionChange): Cause {
  const why = `${name} is ${now} here, and was ${was} in the good run.`;
  return { line, quoted: [line], count, expected: 0, why };
}

export function judgeRun(side: Side, tail: Tail, good?: GoodRun): JudgedRun {
  const lines = stepLinesOf(tail.lines);
  const { hasFailed, toldAt, isGuess = false } = endingOf(lines, good?.shapes);
  const causes = hasFailed ? causesOf(lines, stopOf(lines, toldAt as number), good?.shapes) : [];
  const failures = causes.slice(0, MOST_FINDINGS).map((cause) => findingOf(side, 'failure', cause));
  const firstLesser = failures.findIndex(
    ({ expected }, at) => expected > 0 || at === LEADING_FAILURES,
  );
  const leading = failures.splice(0, firstLesser < 0 ? failures.length : firstLesser);
  const blamed = leading.map(({ example }) => example.message).join('\n');
  const versions = (good ? changedVersions(tail.lines, good.lines, blamed) : [])
    .slice(0, MOST_VERSIONS)
    .map((change) => findingOf(side, 'value', versionCause(change)));
  return {
    file: tail.file,
    lineCount: tail.lines.length,
    isPartial: tail.isPartial,
    hasFailed,
    isGuess,
    lastWord: toldAt === undefined ? undefined : lines[toldAt].text.trim(),
    findings: [...leading, ...versions, ...failures],
  };
}
