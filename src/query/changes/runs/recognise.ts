// Tells the log of a build or a test run from that of a service.
import { headOf, samplesOf } from '../../../log/format/samples';
import type { Side } from '../sides';
import { verdictIn } from './ending';
import { bareText, readTail } from './lines';

/** Each must start its line, where a service would have its level, its host or its logger. */
const SIGNS: readonly RegExp[] = [
  /^(?:##\[\w+\]|::\w+::|\[Pipeline\] |\w+_(?:start|end|fold|time):|(?:Step|STEP) \d+\/\d+|#\d+ (?:\[|DONE)|> Task )/,
  /^(?:\$ |\++ |\[command\]| > )[\w./]/,
  /^(?:Cloning (?:into|the)|Checking out|Fetching (?:changes|upstream)|HEAD is now at|Initialized empty)/,
  /^(?:\[INFO\])?\s*(?:Compiling|Building|Linking|Collecting|Downloading|Installing)\b|^\[ *\d+(?:%|\/\d+)\] |^\S+: (?:Entering|Leaving) directory/,
  /^(?:=+ test session|=== RUN|--- (?:PASS|FAIL)|(?:PASS|FAIL|FAILED) |test \S+ \.\.\. |(?:\[\w+\] )?Tests run: |running \d+ tests?|(?:not )?ok \d+ )/,
  /^\S+\.\w+[:(]\d+[\d:,)]*: (?:fatal )?(?:error|warning)\b/,
  /^(?:Cleaning up|Post job|Uploading artifacts|Archiving artifacts)/,
];

const CLOSING_LINES = 100;

/** A service too may tell of a child's exit. */
function isOwnVerdict(text: string): boolean {
  const verdict = verdictIn(text);
  return !!verdict && verdict.by !== 'anyone';
}

/** A run shows two kinds of sign, one of them as it closes, or its very last line is a verdict. */
function looksLikeRun(sample: readonly string[], closing: readonly string[]): boolean {
  const tests = [...SIGNS.map((sign) => (text: string) => sign.test(text)), isOwnVerdict];
  const closingKinds = tests.filter((test) => closing.some(test));
  if (closingKinds.length === 0) return false;
  const kinds = tests.filter((test) => closingKinds.includes(test) || sample.some(test));
  return kinds.length >= 2 || isOwnVerdict(closing[closing.length - 1]);
}

/** It reads a bounded sample, and pays no heed to filters. A log with no stamps can only be a run. */
export async function isRun(side: Side, abort: AbortSignal): Promise<boolean> {
  if (side.format.stamps.length === 0) return true;
  const { text } = side.document;
  const reach = { bytes: 2 * text.blockSize, lines: CLOSING_LINES };
  const { lines } = await readTail({ ...side, taken: undefined }, reach, abort);
  return looksLikeRun(
    [...headOf(text), ...samplesOf(text)].map((line) => bareText(line.toString())),
    lines.slice(-CLOSING_LINES).map((line) => line.text),
  );
}
