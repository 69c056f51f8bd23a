// Whether a run failed, by how it ended. Passing runs are full of errors that were expected.
import type { RunLine } from './lines';
import { STRONG, failureIn } from './words';

/** A runner speaks for the whole job, and a tool for its own step. What anyone may say counts as a tool's. */
interface Verdict {
  readonly by: 'runner' | 'tool' | 'anyone';
  readonly hasFailed: boolean;
  readonly pattern: RegExp;
}

/** The first row that fits a line counts. */
const VERDICTS: Verdict[] = [
  {
    by: 'runner',
    hasFailed: true,
    pattern:
      /^(?:##\[error\]|::error\b|Finished: (?:FAILURE|ABORTED|UNSTABLE)|(?:ERROR: )?(?:Job|Pipeline) (?:failed|errored)\b)|\bbuild exited with [1-9]|\bmarked build as failure|^Your build has been stopped|^Exited with code/,
  },
  {
    by: 'runner',
    hasFailed: false,
    pattern: /^(?:Finished: SUCCESS|(?:Job|Pipeline) (?:succeeded|passed)$)|\bbuild exited with 0/,
  },
  {
    by: 'tool',
    hasFailed: true,
    pattern:
      /^\W*(?:\w+\W+)?(?:BUILD|[Bb]uild) (?:FAIL|failed)|^\S+: \*\*\* |^FAIL(?:ED)?(?:$|\t| \()|^test result: FAILED|^(?:=+|Tests?(?: \w+)?:?|\s*) *[1-9]\d* (?:failed|failing|errors?)\b|^Found [1-9]\d* errors?\b|^# fail [1-9]|^\w+ ERR! |^\w+ error code |^error: could not compile/,
  },
  {
    by: 'tool',
    hasFailed: false,
    pattern:
      /^\W*(?:\w+\W+)?(?:BUILD|[Bb]uild) (?:SUCCESS|succe)|^test result: ok|^(?:=+|Tests?(?: \w+)?:?|\s*) *\d+ pass(?:ed|ing)\b|^(?:OK|PASS)(?:$| \()|^ok\s+\S+\s+[\d(]|^# fail 0|^\s*Finished .* in \d/,
  },
  {
    by: 'anyone',
    hasFailed: true,
    pattern:
      /\b[Ee]xit(?:ed)?(?: with)?(?: exit)? (?:code|status):? [1-9]\d*\W*$|\bexited with [1-9]|, [1-9]\d* (?:failures?|tests? failed)\b/,
  },
  {
    by: 'anyone',
    hasFailed: false,
    pattern:
      /\b[Ee]xit(?:ed)?(?: with)?(?: exit)? (?:code|status):? 0\W*$|, 0 (?:failures|tests failed)\b/,
  },
];

export interface Ending {
  readonly hasFailed: boolean;
  /** The index of the line that tells. A run that just stops, with no error, has none. */
  readonly toldAt?: number;
  /** No line gives a verdict, so an error near the end was taken for one. */
  readonly isGuess?: boolean;
}

/** A run that goes on for more lines than these has got over a tool's failure, or an error. */
const LINES_AFTER_VERDICT = 200;
const LINES_AFTER_ERROR = 30;

export function verdictIn(text: string): Verdict | undefined {
  return VERDICTS.find(({ pattern }) => pattern.test(text));
}

/** The runner's last verdict decides; with none, the last tool's, or an error after it at the end. */
export function endingOf(lines: readonly RunLine[]): Ending {
  let byTool: Ending | undefined;
  for (let at = lines.length - 1; at >= 0; at--) {
    const verdict = verdictIn(lines[at].text);
    if (!verdict) continue;
    const ending = { hasFailed: verdict.hasFailed, toldAt: at };
    if (verdict.by === 'runner') return ending;
    if (!verdict.hasFailed || lines.length - at <= LINES_AFTER_VERDICT) byTool ??= ending;
  }
  if (byTool?.hasFailed) return byTool;
  const from = Math.max(lines.length - LINES_AFTER_ERROR, (byTool?.toldAt ?? -1) + 1);
  for (let at = lines.length - 1; at >= from; at--)
    if ((failureIn(lines[at].text)?.strength ?? 0) >= STRONG)
      return { hasFailed: true, toldAt: at, isGuess: true };
  return byTool ?? { hasFailed: false };
}
