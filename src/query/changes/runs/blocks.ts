// A failure that takes several lines, such as a test's name and its assertion, is one finding.
import type { StepLine } from './steps';
import { type FailureRating, STRONG, failureIn, isError, isFrame } from './words';

/** The lines of one failure. The numbers are indices into the run's lines. */
export interface FailureBlock extends FailureRating {
  /** The most informative line. */
  readonly keyLine: number;
  /** The lines to quote, in their order. */
  readonly quoted: readonly number[];
  /** The index after the block's last line. */
  readonly end: number;
}

/** Each heads the report of one failed test, if a line below it has words of failure. */
const TEST_HEADINGS: readonly RegExp[] = [
  /^\s*--- FAIL: |^---- \S+ stdout ----$/, // Go and cargo
  /^(?:FAIL|ERROR): \S+ \(.*\)$|^_{3,} .* _{3,}$/, // unittest and pytest
  /<<< (?:FAILURE|ERROR)!$|^\S.* > .* FAILED$/, // Surefire and Gradle
  /^\s*(?:\d+\)|●) \S|^(?:Failure|Error):$/, // JUnit, Mocha, RSpec, PHPUnit, Jest and Minitest
  /^\s*not ok \d/, // TAP
];

export const FAILED_TEST: FailureRating = {
  strength: 5,
  description: 'is the report of a test that failed',
};
const FAILED_TOOL: FailureRating = { strength: 2, description: 'is a verdict of failure' };
/** A test's reason is looked for in this many lines, since its source or a trace may come first. */
const LINES_TO_REASON = 80;
const MOST_QUOTED_DETAILS = 3;
/** Such a line announces a failure, and one below it states it. */
const ANNOUNCEMENT = /(?:fail|error|wrong|exception).*:$/i;
/** A tool may put one tag before each line of a message. An arrow counts as an indent. */
const MARGIN = /^(?:\[[A-Za-z]+\]|E(?= ))?[\s>]*/;

function isTestHeading(text: string): boolean {
  return TEST_HEADINGS.some((pattern) => pattern.test(text));
}

function marginOf(text: string): string {
  return (MARGIN.exec(text) as RegExpExecArray)[0];
}

/** A detail is indented further. An error that is merely indented stands alone, as a tool may indent all that it relays. */
function isDetailOf(text: string, next: string): boolean {
  const margin = marginOf(text);
  const nextMargin = marginOf(next);
  if (nextMargin.length <= margin.length || !nextMargin.startsWith(margin.replace(/[\s>]+$/, '')))
    return false;
  return !isError(next) || /\S/.test(nextMargin);
}

/** Collects the details below a line. The line after a colon is a detail however it is indented. */
function withDetails(lines: readonly StepLine[], at: number): Pick<FailureBlock, 'quoted' | 'end'> {
  const { text, step } = lines[at];
  const quoted = [at];
  let end = at + 1;
  for (; end < lines.length && lines[end].step === step && !lines[end].verdict; end++) {
    const next = lines[end].text;
    const isAnnounced = end === at + 1 && text.endsWith(':') && !isError(next);
    if (!(isAnnounced || isDetailOf(text, next)) || isTestHeading(next)) break;
    if (quoted.length <= MOST_QUOTED_DETAILS && !isFrame(next)) quoted.push(end);
  }
  return { quoted, end };
}

/** The first error under a test's heading, or else the first line with words of failure. */
function reasonUnder(lines: readonly StepLine[], heading: number): number | undefined {
  let weak: number | undefined;
  for (let at = heading + 1; at < Math.min(lines.length, heading + LINES_TO_REASON); at++) {
    const { text, step, verdict } = lines[at];
    if (verdict || step !== lines[heading].step || isTestHeading(text)) break;
    if (isError(text)) return at;
    if (failureIn(text)) weak ??= at;
  }
  return weak;
}

/** The failure that starts at a line, if one does. */
export function blockAt(lines: readonly StepLine[], at: number): FailureBlock | undefined {
  const { text, verdict } = lines[at];
  const isTest = isTestHeading(text);
  const reason = isTest ? reasonUnder(lines, at) : undefined;
  if (reason !== undefined) {
    const { quoted, end } = withDetails(lines, reason);
    return {
      ...FAILED_TEST,
      keyLine: isError(lines[reason].text) ? reason : at,
      quoted: [at, ...quoted],
      end,
    };
  }
  const rating = failureIn(text) ?? (verdict?.hasFailed ? FAILED_TOOL : undefined);
  if (!rating) return undefined;
  const { quoted, end } = withDetails(lines, at);
  if (!ANNOUNCEMENT.test(text) || quoted.length === 1)
    return { ...(isTest && quoted.length > 1 ? FAILED_TEST : rating), keyLine: at, quoted, end };
  const keyLine = quoted.slice(1).find((each) => failureIn(lines[each].text)) ?? quoted[1];
  return {
    strength: Math.max(STRONG, rating.strength),
    description: 'gives the reason for a failure',
    keyLine,
    quoted,
    end,
  };
}
