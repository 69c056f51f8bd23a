// Ranks the lines that may explain a failed run.
import { type RunLine, shapeOf } from './lines';
import { failureIn, isWrapper } from './words';

export interface Cause {
  /** The first of the lines that have its shape. */
  readonly line: RunLine;
  readonly count: number;
  /** How many lines of the passing run have its shape. */
  readonly expected: number;
  readonly why: string;
}

interface Suspect {
  readonly text: string;
  readonly strength: number;
  /** How many lines after it the run stopped. It is negative for a line that came later. */
  readonly lead: number;
  readonly expected: number;
}

/** So many lines before the stop are suspects whatever they say, as not every tool says "error". */
const LAST_WORDS = 8;
/** Distance counts in tenfold steps from this one, so that of errors in a row the first leads. */
const NEAR_LINES = 100;

/** A suspect's score is the product of these. */
const WEIGHTS: Record<string, (suspect: Suspect) => number> = {
  strength: ({ strength }) => strength,
  wrapper: ({ text }) => (isWrapper(text) ? 0.15 : 1),
  nearness: ({ lead }) => 0.7 ** Math.ceil(Math.log10(Math.max(1, Math.abs(lead) / NEAR_LINES))),
  baseline: ({ expected }) => (expected > 0 ? 0.1 : 1),
};

export function countShapes(lines: readonly RunLine[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { text } of lines) {
    const shape = shapeOf(text);
    counts.set(shape, (counts.get(shape) ?? 0) + 1);
  }
  return counts;
}

function whyOf(says: string, { text, expected }: Suspect, hasBaseline: boolean): string {
  const what = isWrapper(text) ? 'tells of the failure but not of its cause' : says;
  if (!hasBaseline) return `It ${what}.`;
  return `It ${what}, ${expected > 0 ? 'though the good run has it too' : 'and the good run has no such line'}.`;
}

/** `stop` is the index of the line at which the run stopped. The best come first. */
export function causesOf(
  lines: readonly RunLine[],
  stop: number,
  goodShapes?: ReadonlyMap<string, number>,
): Cause[] {
  const weights = Object.values(WEIGHTS);
  const causes = new Map<string, Cause & { score: number }>();
  lines.forEach((line, at) => {
    const { text } = line;
    const words = failureIn(text);
    const lead = stop - at;
    if (!words && (lead < 0 || lead > LAST_WORDS || !/\p{L}/u.test(text))) return;
    const shape = shapeOf(text);
    const expected = goodShapes?.get(shape) ?? 0;
    const suspect = { text, strength: words?.strength ?? 1, lead, expected };
    const score = weights.reduce((product, weight) => product * weight(suspect), 1);
    const known = causes.get(shape);
    const count = (known?.count ?? 0) + 1;
    if (known)
      return void causes.set(shape, { ...known, count, score: Math.max(score, known.score) });
    const says = words?.says ?? 'is among the last lines before the run stopped';
    causes.set(shape, { line, count, expected, score, why: whyOf(says, suspect, !!goodShapes) });
  });
  return [...causes.values()].sort((a, b) => b.score - a.score || a.line.line - b.line.line);
}
