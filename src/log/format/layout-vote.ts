// Chooses a log's layouts from its sampled lines, and keeps the reason for each.
import { isBlank } from '../line/ascii';
import { FALLBACKS, SYNTAXES, syntaxOf } from '../syntax';
import { withNested } from '../syntax/nested';
import {
  type Detection,
  type Layout,
  type LineSample,
  type Reason,
  type LayoutDetection,
  takesAll,
} from '../syntax/syntax';

const MOST_LAYOUTS = 4;
/** A layout that no fallback knows must fit this share of all the lines that could start an entry. */
const SHARE_OF_UNKNOWN_LAYOUT = 0.1;
/** A layout needs at least this many lines, so that one odd line cannot decide. */
const FEWEST_LINES = 2;

function couldStartEntry(line: Buffer): boolean {
  return line.length > 0 && !isBlank(line[0]);
}

/** The first syntax that recognises the lines wins. Plain text comes last, and accepts anything. */
function detect(sample: LineSample): Detection {
  let found: Detection | undefined;
  for (const syntax of SYNTAXES) found ??= syntax.detect(sample);
  return found as Detection;
}

/** Returns undefined if the syntax can make nothing of the lines. */
function detectNamed(sample: LineSample, name: string): Detection | undefined {
  const found = syntaxOf({ syntax: name }).detect(sample, true);
  return found && { ...found, evidence: `It was asked for. ${found.evidence ?? ''}`.trim() };
}

/**
 * Looks for another layout in the lines that the chosen layouts do not fit. Lines that a fallback layout can
 * read are tried first. Any other lines, and all lines of a text with no stamps, must make up
 * SHARE_OF_UNKNOWN_LAYOUT of the sample.
 */
function detectFurther(
  sample: LineSample,
  chosen: readonly Layout[],
  isUnstamped: boolean,
): Detection | undefined {
  const many = Math.max(
    FEWEST_LINES,
    SHARE_OF_UNKNOWN_LAYOUT * sample.lines.filter(couldStartEntry).length,
  );
  const left = chosen.length > 0 ? sample.withLines(sample.unparsedBy(chosen)) : sample;
  const unknown = new Set(left.unparsedBy(FALLBACKS));
  const known = left.lines.filter((line) => !unknown.has(line));
  if (isUnstamped && known.length < many) return undefined;
  const areKnown = known.length >= FEWEST_LINES;
  const voters = sample.withLines(areKnown ? known : left.lines.filter(couldStartEntry));
  if (!areKnown && voters.lines.length < many) return undefined;
  const { layout, ...rest } = detect(voters);
  if (layout.stamps.length === 0 || 2 * voters.countEntries(layout) < voters.lines.length)
    return undefined;
  return {
    ...rest,
    layout: layout.isJson ? { ...layout, isStrict: true } : layout,
    evidence: `It reads ${voters.lines.length} other sampled lines.`,
  };
}

function reasonOf({ layout, evidence = '', payloadReasons = [] }: Detection): Reason {
  return { syntax: layout.syntax, evidence, payloads: payloadReasons };
}

/**
 * Returns the layouts in the order in which lines try them: the main one, any further ones, the fallbacks,
 * and last a layout that accepts every line. If that last one is the only layout, fallbacks are added only
 * with `mayChange`, which says that the text goes on beyond the sample.
 */
export function voteOnLayouts(
  sample: LineSample,
  mayChange: boolean,
  named?: string,
): LayoutDetection {
  const main = named === undefined ? detect(sample) : detectNamed(sample, named);
  if (!main) {
    const voted = voteOnLayouts(sample, mayChange);
    const refusal = `No line can be read as ${named}, so it is read as ${voted.layouts[0].syntax}.`;
    return sample.lines.length > 0 ? { ...voted, refusal } : voted;
  }
  const isUnstamped = takesAll(main.layout);
  const chosen = isUnstamped ? [] : [main];
  while (named === undefined && chosen.length < MOST_LAYOUTS) {
    const layouts = chosen.map(({ layout }) => layout);
    const further = detectFurther(sample, layouts, isUnstamped);
    if (!further) break;
    chosen.push(further);
  }
  const nest = (found: Detection): Detection =>
    named === 'plain' ? found : withNested(sample, found);
  const first = chosen.map(nest);
  const last = isUnstamped ? [nest(main)] : [];
  const hasFallbacks = named === undefined && (mayChange || chosen.length > 0);
  return {
    layouts: [
      ...first.map(({ layout }) => layout),
      ...(hasFallbacks ? FALLBACKS : []),
      ...last.map(({ layout }) => layout),
    ],
    reasons: [...first, ...last].map(reasonOf),
    doubt: main.doubt,
  };
}
