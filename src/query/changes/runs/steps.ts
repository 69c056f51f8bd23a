// Divides a run into its steps, and leaves out the lines that cannot explain a failure.
import type { RunLine } from './lines';
import { type Verdict, verdictIn } from './verdicts';

export interface StepLine extends RunLine {
  /** The index of the line that opens this line's step. */
  readonly step: number;
  readonly isCleanUp: boolean;
  /** Whether the runner is known to mark a failure of this line's step. */
  readonly isCheckedByRunner: boolean;
  readonly verdict?: Verdict;
}

/** Each opens a step, in GitHub, Azure, Jenkins, GitLab, Travis, Docker or rpmbuild. */
const OPENINGS: readonly RegExp[] = [
  /^##\[group\]Run |^##\[section\]Starting: /,
  /^\[Pipeline\] (?:sh|bat|powershell)$|^\[[^\]]+\] \$ /,
  /^\$ \S/,
  /^(?:Step|STEP) \d+\/\d+ ?:/,
  /^Executing\(%\w+\)/,
];

/** Each opens what a runner does after the work, whether or not that failed. */
const CLEAN_UPS: readonly RegExp[] = [
  /^Post job cleanup|^##\[section\]Starting: (?:Post-job|Finalize Job)/,
  /^\[Pipeline\] \{ \(Declarative: Post Actions\)|^\[Pipeline\] End of Pipeline/,
  /^Running after.script|^Uploading artifacts for |^Cleaning up (?:project directory|file based)/,
  /^travis_fold:start:after_(?:failure|script|success)/,
  /^POST-RUN START/,
];

/** A runner may show a step's settings, and the script for a shell, between `start` and `end`. */
const ECHO = {
  start: /^##\[group\]Run /,
  settings: /^(?:with|env):/,
  shell: /^shell: /,
  end: /^##\[endgroup\]/,
} as const;

/** A line that matches `says` cancels all the lines since the last one that matches `since`. */
const IGNORED_FAILURES: readonly { readonly says: RegExp; readonly since: RegExp }[] = [
  { says: /^(?:\.\.\.ignoring|ERROR: Ignoring Errors)$/, since: /^(?:TASK|RUNNING HANDLER) \[/ },
  { says: /^The command .* failed\. Retrying, /, since: /^\$ / },
];

/** These lines only fold, time or space out the display. */
const MARKUP =
  /^(?:travis_(?:fold|time)|section_(?:start|end)):|^##\[endgroup\]|^\[Pipeline\] |^(?:\[\w+\])?[^\p{L}\p{N}]*$/u;

export function stepLinesOf(lines: readonly RunLine[]): StepLine[] {
  const kept: StepLine[] = [];
  let step = 0;
  let isCleanUp = false;
  let mayBeEcho = false;
  let isCheckedByRunner = false;
  const stepHas = (pattern: RegExp): boolean =>
    kept.slice(step).some(({ text }) => pattern.test(text));
  for (const { line, text } of lines) {
    if (mayBeEcho && ECHO.end.test(text)) {
      isCheckedByRunner = stepHas(ECHO.shell);
      if (isCheckedByRunner || stepHas(ECHO.settings)) kept.splice(step + 1);
      mayBeEcho = false;
    }
    const ignored = IGNORED_FAILURES.find(({ says }) => says.test(text));
    if (ignored) {
      const since = kept.findLastIndex((each, at) => at === step || ignored.since.test(each.text));
      kept.splice(since + 1);
      continue;
    }
    const opensCleanUp = CLEAN_UPS.some((pattern) => pattern.test(text));
    const opens = opensCleanUp || OPENINGS.some((pattern) => pattern.test(text));
    if (!opens && MARKUP.test(text)) continue;
    if (opens) {
      step = kept.length;
      isCheckedByRunner = false;
      mayBeEcho = ECHO.start.test(text);
    }
    isCleanUp ||= opensCleanUp;
    kept.push({
      line,
      text,
      step,
      isCleanUp,
      isCheckedByRunner,
      verdict: opens ? undefined : verdictIn(text),
    });
  }
  return kept;
}
