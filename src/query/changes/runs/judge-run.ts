// Judges the log of one run, and says what explains its failure.
import { type Finding, type FindingKind, MOST_FINDINGS } from '../report';
import { exampleAt, sharedOffset } from '../examples';
import type { InputLog } from '../input-log';
import { type Cause, causesOf } from './causes';
import { outcomeOf, stopOf } from './outcome';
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
  /** No line gives a verdict, so the failure is inferred from an error. */
  readonly isGuess: boolean;
  /** The line that tells how the run ended. */
  readonly outcomeLine?: string;
  /** The best come first. */
  readonly findings: readonly Finding[];
}

/** At most this many failures are listed before the changed versions. A failure that the good run also has comes after them. */
const LEADING_FAILURES = 5;
const MOST_VERSIONS = 3;

function findingOf(input: InputLog, kind: FindingKind, cause: Cause): Finding {
  const { line, quoted, count, expected, why } = cause;
  const message = quoted
    .map((each) => bareText(exampleAt(input, each.line).text).trim())
    .join('\n');
  const example = { ...exampleAt(input, line.line, sharedOffset(input)), message };
  return { kind, example, count, expected, why, filters: [] };
}

function versionCause({ name, was, now, line, count }: VersionChange): Cause {
  const why = `${name} is ${now} here, and was ${was} in the good run.`;
  return { line, quoted: [line], count, expected: 0, why };
}

export function judgeRun(input: InputLog, tail: Tail, good?: GoodRun): JudgedRun {
  const lines = stepLinesOf(tail.lines);
  const { hasFailed, outcomeAt, isGuess = false } = outcomeOf(lines, good?.shapes);
  const causes = hasFailed ? causesOf(lines, stopOf(lines, outcomeAt as number), good?.shapes) : [];
  const failures = causes
    .slice(0, MOST_FINDINGS)
    .map((cause) => findingOf(input, 'failure', cause));
  const firstLesser = failures.findIndex(
    ({ expected }, at) => expected > 0 || at === LEADING_FAILURES,
  );
  const leading = failures.splice(0, firstLesser < 0 ? failures.length : firstLesser);
  const blamed = leading.map(({ example }) => example.message).join('\n');
  const versions = (good ? changedVersions(tail.lines, good.lines, blamed) : [])
    .slice(0, MOST_VERSIONS)
    .map((change) => findingOf(input, 'value', versionCause(change)));
  return {
    file: tail.file,
    lineCount: tail.lines.length,
    isPartial: tail.isPartial,
    hasFailed,
    isGuess,
    outcomeLine: outcomeAt === undefined ? undefined : lines[outcomeAt].text.trim(),
    findings: [...leading, ...versions, ...failures],
  };
}
