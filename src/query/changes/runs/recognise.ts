// Tells the logs of builds and test runs from those of services, file by file.
import { headOf, spread } from '../../../log/format/samples';
import { logOf } from '../../../log/log';
import type { Document } from '../../../text/document';
import type { InputLog } from '../input-log';
import { type Tail, bareText, readTails } from './lines';
import { verdictIn } from './verdicts';

/** Only a CI runner writes these. */
const RUNNERS_MARKS =
  /^(?:##\[\w+\]|\[Pipeline\] |travis_(?:fold|time):|section_(?:start|end):\d|Running with gitlab-runner|Started by (?:user|timer|upstream|an SCM)|(?:PRE-|POST-)?RUN (?:START|END)\b|Mock Version: )/;

/**
 * Kinds of line that build tools write. Each is anchored, since a service's line starts with a level, host or
 * logger.
 */
const TOOLS_MARKS: readonly RegExp[] = [
  /^(?:(?:Step|STEP) \d+\/\d+ ?:|#\d+ (?:\[|DONE)|> Task :|(?:TASK|PLAY) \[|Executing\(%|\[INFO\] --- )/,
  /^(?:\$ |\++ |\[command\]| > )[\w./]/,
  /^(?:Cloning into '|HEAD is now at|Initialized empty Git)/,
  /^ +Compiling \S+ v\d|^\[INFO\] (?:Building|Compiling) |^\[ *\d+(?:%|\/\d+)\] |^\S+: (?:Entering|Leaving) directory/,
  /^(?:=+ test session|=== RUN|--- (?:PASS|FAIL)|(?:PASS|FAIL|FAILED) \S+[./]\w|test \S+ \.\.\. |running \d+ tests?|Ran \d+ tests? in|(?:not )?ok \d+ |JUnit version)/,
  /^\S+\.\w+[:(]\d+[\d:,)]*: (?:fatal )?(?:error|warning)\b/,
];

/** The kernel's own stamp is the time since the boot. */
const UPTIME = /^(?:<\d+>)?\[ *\d+\.\d{6}\] /;

const SAMPLED_LINES = 1000;
const CLOSING_LINES = 100;
const PARSED_LINES = 40;
/** A log with no runner's marks whose stamps span more than this is a service's. */
const LONGEST_RUN_MS = 6 * 3600 * 1000;
/** A stamped file with fewer lines than this may be one short step, so it does not outvote builds beside it. */
const FEWEST_SERVICE_LINES = 20;

interface StampStats {
  /** The times of those sampled lines that have one, in the file's order. */
  readonly times: readonly number[];
  readonly stampedShare: number;
  readonly levelledShare: number;
  readonly isLastStamped: boolean;
}

function stampStatsOf({ document, format }: InputLog, { lines }: Tail): StampStats {
  const read = spread(0, lines.length, PARSED_LINES).map((at) => {
    const offset = document.index.offsetOf(lines[at].line) as number;
    const { record, startsEntry } = logOf(document).readLine(offset, format);
    const time = startsEntry ? record.time() : NaN;
    return { time, hasLevel: (startsEntry && record.level() > 0) || UPTIME.test(lines[at].text) };
  });
  const times = read.map(({ time }) => time).filter(Number.isFinite);
  return {
    times,
    stampedShare: times.length / read.length,
    levelledShare: read.filter(({ hasLevel }) => hasLevel).length / read.length,
    isLastStamped: Number.isFinite(read.at(-1)?.time),
  };
}

/** A file with no stamps, no levels and no marks could be any command's output, and is `plain`. */
function kindOf(input: InputLog, tail: Tail, head: readonly string[]): 'run' | 'service' | 'plain' {
  const texts = [...head, ...tail.lines.map(({ text }) => text)];
  const closing = texts.slice(-CLOSING_LINES);
  const scopes = closing.map((text) => verdictIn(text)?.scope);
  const { times, stampedShare, levelledShare, isLastStamped } = stampStatsOf(input, tail);
  if (texts.some((text) => RUNNERS_MARKS.test(text))) return 'run';
  const isOwn = (scope?: string): boolean => scope !== undefined && scope !== 'child';
  // A service may have been built before it was started, and a log that is still being written has no outcome.
  if (!input.document.isFinal && (isLastStamped || !scopes.some(isOwn))) return 'service';
  if (stampedShare > 0.5 && times[times.length - 1] - times[0] > LONGEST_RUN_MS) return 'service';

  const marks = TOOLS_MARKS.filter((mark) => texts.some((text) => mark.test(text)));
  const closingMarks = marks.filter((mark) => closing.some((text) => mark.test(text)));
  // A run has a tool's closing verdict and a tool's mark, or two kinds of mark with one near the end.
  if (scopes.some(isOwn) ? marks.length > 0 : closingMarks.length > 0 && marks.length > 1)
    return 'run';
  if (isOwn(scopes.at(-1)) && !isLastStamped) return 'run';
  if (times.length > 0) return 'service';
  return levelledShare > 0.5 && marks.length === 0 && !scopes.some(Boolean) ? 'service' : 'plain';
}

function bareHeadOf({ text, origins }: Document): string[] {
  return origins.hasLabels ? [] : headOf(text).map((line) => bareText(line.toString()));
}

/** A quick guess at `isRun` from the start of one file, which needs no count of lines. The log must be ready. */
export function startsLikeRun(document: Document): boolean {
  if (document.origins.hasLabels) return false;
  if (logOf(document).format.stamps.length === 0) return true;
  const head = bareHeadOf(document);
  return [RUNNERS_MARKS, ...TOOLS_MARKS].some((mark) => head.some((text) => mark.test(text)));
}

/**
 * Whether a log holds only builds and test runs. One service's file makes it a machine's log, since an
 * installer's output looks like a build. The sample is bounded for each file, and ignores filters.
 */
export async function isRun(input: InputLog, abort: AbortSignal): Promise<boolean> {
  // A single file is also judged by its first lines, where a runner announces itself.
  const head = bareHeadOf(input.document);
  const counts = { run: 0, service: 0, plain: 0 };
  for await (const tail of readTails({ ...input, taken: undefined }, SAMPLED_LINES, abort)) {
    const kind = kindOf(input, tail, tail.isPartial ? head : []);
    if (kind === 'service' && tail.lines.length >= FEWEST_SERVICE_LINES) return false;
    counts[kind]++;
  }
  // Short logs of services make it a machine's log only if they outnumber the runs.
  return counts.run >= counts.service;
}
