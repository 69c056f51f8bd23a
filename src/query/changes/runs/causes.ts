// Ranks the lines that may explain a failed run.
import { type FailureBlock, FAILED_TEST, blockAt } from './blocks';
import { type RunLine, shapeOf } from './lines';
import type { StepLine } from './steps';
import { STRONG, isHarmless, isWrapper } from './words';

export interface Cause {
  /** The first line with this shape, preferring one in the step that failed. */
  readonly line: RunLine;
  /** That line with those that belong to it, such as the name of its test. */
  readonly quoted: readonly RunLine[];
  readonly count: number;
  /** How many lines of the passing run have the same shape. */
  readonly expected: number;
  readonly why: string;
}

interface Candidate {
  readonly strength: number;
  readonly isWrapper: boolean;
  /** How many lines lie between the candidate and the line where the work stopped. */
  readonly distance: number;
  /** How many errors came before the candidate since a tool last gave a verdict. */
  readonly place: number;
  readonly isInFailedStep: boolean;
  /**
   * Whether the next verdict is a pass. That is ignored for a failed test, which a later pass does not excuse.
   */
  readonly wasSurvived: boolean;
  readonly expected: number;
}

/** This many lines before the stop are candidates whatever they say, as not every tool says "error". */
const LAST_LINES = 8;
/** Distance is weighed in powers of ten from this one, so that nearby errors tie and the first leads. */
const NEAR_LINES = 100;
/** After this many errors from one tool, the rest of its list ranks below another tool's errors. */
const LEADING_ERRORS = 3;

/** A candidate's score is the product of these. */
const WEIGHTS: Record<string, (candidate: Candidate) => number> = {
  strength: ({ strength }) => strength,
  wrapper: ({ isWrapper }) => (isWrapper ? 0.15 : 1),
  step: ({ isInFailedStep }) => (isInFailedStep ? 1 : 0.2),
  survived: ({ wasSurvived }) => (wasSurvived ? 0.3 : 1),
  nearness: ({ distance }) => 0.7 ** Math.ceil(Math.log10(Math.max(1, distance / NEAR_LINES))),
  list: ({ place }) => (place < LEADING_ERRORS ? 1 : 0.3),
  baseline: ({ expected }) => (expected > 0 ? 0.1 : 1),
};

function whyOf(description: string, candidate: Candidate, hasBaseline: boolean): string {
  const what = candidate.isWrapper ? 'tells of the failure but not of its cause' : description;
  const where = candidate.isInFailedStep ? '' : ', outside the step that failed';
  if (!hasBaseline) return `It ${what}${where}.`;
  return `It ${what}${where}, ${candidate.expected > 0 ? 'though the good run has it too' : 'and the good run has no such line'}.`;
}

/** For each line, whether the next verdict in its step is a pass. */
function survivals(lines: readonly StepLine[]): boolean[] {
  const survived = new Array<boolean>(lines.length).fill(false);
  for (let at = lines.length - 2; at >= 0; at--) {
    const { verdict, step } = lines[at + 1];
    if (step !== lines[at].step || lines[at].verdict) continue;
    survived[at] = verdict ? !verdict.hasFailed : survived[at + 1];
  }
  return survived;
}

/** The last lines that say anything before the stop, of which the later weigh more. */
function lastLinesOf(lines: readonly StepLine[], stop: number): FailureBlock[] {
  const description = 'is among the last lines before the run stopped';
  const blocks: FailureBlock[] = [];
  for (let at = stop; at >= lines[stop].step && blocks.length <= LAST_LINES; at--) {
    const { text, verdict } = lines[at];
    const saysSomething = /\p{L}/u.test(text) && !isHarmless(text) && verdict?.hasFailed !== false;
    const strength = 1 - blocks.length / 100;
    if (at === stop || saysSomething)
      blocks.push({ strength, description, keyLine: at, quoted: [at], end: at + 1 });
  }
  return blocks;
}

/**
 * Finds the failures, in the run's order. The last lines are added only if no error near the stop explains it.
 */
function blocksOf(lines: readonly StepLine[], stop: number): FailureBlock[] {
  const blocks: FailureBlock[] = [];
  for (let at = 0; at < lines.length;) {
    const block = blockAt(lines, at);
    if (block) blocks.push(block);
    at = block?.end ?? at + 1;
  }
  const from = Math.max(lines[stop].step, stop - NEAR_LINES);
  const near = blocks.filter(({ end, quoted }) => end > from && quoted[0] <= stop);
  if (near.some(({ strength, keyLine }) => strength >= STRONG && !isWrapper(lines[keyLine].text)))
    return blocks;
  const lastLines = lastLinesOf(lines, stop).filter(
    ({ keyLine }) => !near.some(({ quoted, end }) => quoted[0] <= keyLine && keyLine < end),
  );
  return [...blocks, ...lastLines].sort((a, b) => a.keyLine - b.keyLine);
}

/** For each block, how many errors of its strength came just before it, with no verdict or long gap between. */
function placesInLists(lines: readonly StepLine[], blocks: readonly FailureBlock[]): number[] {
  let counts = new Map<number, number>();
  return blocks.map(({ keyLine, strength }, at) => {
    if (lines[keyLine].verdict || (at > 0 && keyLine - blocks[at - 1].end > NEAR_LINES))
      counts = new Map();
    const place = counts.get(strength) ?? 0;
    if (!isWrapper(lines[keyLine].text)) counts.set(strength, place + 1);
    return place;
  });
}

/**
 * Each block's distance from the stop. Lines of failures are not counted, so those in one list are equally
 * near.
 */
function distancesOf(blocks: readonly FailureBlock[], stop: number): number[] {
  let inBlocks = 0;
  let stopPlace = stop;
  const places = blocks.map(({ quoted: [start], end }) => {
    const place = start - inBlocks;
    inBlocks += end - start;
    if (start <= stop) stopPlace = Math.max(place, stop - inBlocks);
    return place;
  });
  return places.map((place) => Math.abs(stopPlace - place));
}

/** `stop` is the index of the line at which the work stopped. The best come first, and there is at least one. */
export function causesOf(
  lines: readonly StepLine[],
  stop: number,
  goodShapes?: ReadonlyMap<string, number>,
): Cause[] {
  const weights = Object.values(WEIGHTS);
  const survived = survivals(lines);
  const blocks = blocksOf(lines, stop);
  const distances = distancesOf(blocks, stop);
  const places = placesInLists(lines, blocks);
  const stepEnd = lines[stop].verdict?.scope === 'step' ? stop : Infinity;
  const causes = new Map<string, Cause & { score: number; isInFailedStep: boolean }>();
  blocks.forEach((block, at) => {
    const line = lines[block.keyLine];
    const shape = shapeOf(line.text);
    const candidate: Candidate = {
      strength: block.strength,
      isWrapper: isWrapper(line.text) || line.verdict?.scope === 'job',
      distance: distances[at],
      place: places[at],
      isInFailedStep: line.step === lines[stop].step && block.keyLine <= stepEnd,
      wasSurvived: survived[block.keyLine] && block.strength < FAILED_TEST.strength,
      expected: goodShapes?.get(shape) ?? 0,
    };
    const { expected, isInFailedStep } = candidate;
    const known = causes.get(shape);
    const count = (known?.count ?? 0) + 1;
    const own = weights.reduce((product, weight) => product * weight(candidate), 1);
    const score = Math.max(own, known?.score ?? 0);
    if (known && (known.isInFailedStep || !isInFailedStep))
      return void causes.set(shape, { ...known, count, score });
    const quoted = block.quoted.map((each) => lines[each]);
    const why = whyOf(block.description, candidate, !!goodShapes);
    causes.set(shape, { line, quoted, count, expected, why, score, isInFailedStep });
  });
  return [...causes.values()].sort((a, b) => b.score - a.score || a.line.line - b.line.line);
}
