// Works out where the lines of a text have their level, their header and the name of their zone.
import { Level, LevelWord } from '../../levels/levels';
import { DASH, EQUALS, OPEN_BRACKET, QUOTE, TAB } from '../../line/ascii';
import { Tally } from '../../line/tally';
import type { StampPlace } from '../../time/stamp-finder';
import type { StampChoice } from '../../time/stamp-vote';
import { isZone } from '../../time/zone';
import type { LineSample } from '../syntax';
import { voteOnHeader } from './header-vote';
import type { TextLayout, TextParser } from './text-parser';

const MOST_LEVEL_TOKENS = 12;
const LONGEST_ZONE = 40;

/** Nearly every log whose levels are letters has some of these. */
const COMMON_LETTERS = /[VDIWE]/;
/** A letter after such a word is likely a part of the message. */
const PLAIN_WORD = /^[a-z]{2,}:?$/i;

/**
 * Single letters are levels if one is in COMMON_LETTERS. If most follow a plain word, two different ones are
 * needed.
 */
function areLevels(letters: readonly string[], afterWords: number): boolean {
  const common = new Set(letters.filter((letter) => COMMON_LETTERS.test(letter)));
  return common.size >= (2 * afterWords > letters.length ? 2 : 1);
}

function voteOnToken(sample: LineSample, layout: TextLayout): Partial<TextLayout> | undefined {
  const word = new LevelWord();
  const tokens = new Tally<number>();
  const afterWords = new Tally<number>();
  const letters = Array.from({ length: MOST_LEVEL_TOKENS + 1 }, (): string[] => []);
  const count = sample.eachEntry(layout, (parser: TextParser) => {
    const { bytes } = parser;
    let lastStart = 0;
    let lastEnd = 0;
    parser.eachToken((start, end, index) => {
      const isLevel = word.read(bytes, start, end) !== Level.none;
      if (isLevel && word.isLetter) {
        letters[index].push(String.fromCharCode(bytes[word.start]));
        if (word.start === start && PLAIN_WORD.test(bytes.toString('latin1', lastStart, lastEnd)))
          afterWords.add(index);
      } else if (isLevel) {
        // A word is better evidence than a letter, and counts twice.
        tokens.add(index);
        tokens.add(index);
      }
      lastStart = start;
      lastEnd = end;
      return index >= MOST_LEVEL_TOKENS;
    });
  });
  const lettered = letters.map(
    (seen, index) =>
      2 * seen.length > tokens.of(index) / 2 && areLevels(seen, afterWords.of(index)),
  );
  letters.forEach((seen, index) => lettered[index] && seen.forEach(() => tokens.add(index)));
  const [levelToken] = tokens.ranked(Math.max(2, count * 0.7));
  if (levelToken === undefined) return undefined;
  // If earlier cells hold blanks, the level's token index varies, and its cell index is more reliable.
  const { levelCell } =
    tokens.of(levelToken) < 1.5 * count ? voteOnOtherPlaces(sample, layout) : {};
  return levelCell !== undefined
    ? { levelCell }
    : { levelToken, hasLevelLetters: lettered[levelToken] };
}

/** Looks for a level that is not a token: on the next line, as a mark, or in a cell between tabs. */
function voteOnOtherPlaces(sample: LineSample, layout: TextLayout): Partial<TextLayout> {
  if (layout.stamps.length === 0) return {};
  const cells = new Tally<number>();
  let onNextLine = 0;
  let marks = 0;
  let dashes = 0;
  const count = sample.eachEntry(layout, (parser: TextParser) => {
    const { bytes, start, end, stampStart, stampEnd } = parser;
    if (bytes.subarray(start, end).includes(TAB))
      for (let cell = 0; cell <= MOST_LEVEL_TOKENS; cell++)
        if (parser.levelInCell(cell) !== Level.none) cells.add(cell);
    // Marks are levels only where a process is named before the stamp, and not all are dashes.
    if (stampStart > start + 1 && parser.levelOfMark() !== Level.none) {
      marks++;
      dashes += Number(bytes[stampEnd + 1] === DASH);
    }
    onNextLine += Number(parser.levelOnNextLine(true) !== Level.none);
  });
  if (onNextLine > count * 0.6) return { hasLevelOnNextLine: true };
  if (marks >= count * 0.9 && marks - dashes >= Math.min(2, count)) return { hasLevelMarks: true };
  return { levelCell: cells.ranked(Math.max(2, count * 0.7))[0] };
}

/** Whether entries have lines of pairs below their first. In a long log, a stray one or two are too few. */
function hasLaterPairs(sample: LineSample, layout: TextLayout): boolean {
  if (layout.hasLevelOnNextLine) return false;
  let entries = 0;
  const count = sample.eachEntry(
    layout,
    (parser: TextParser) => (entries += Number(parser.listLaterPairs())),
  );
  return entries > 0 && entries >= 0.01 * count;
}

/** Finds a zone name, such as `Europe/Paris`, that follows nine in ten stamps. That zone overrides --zone. */
function voteOnZone(sample: LineSample, layout: TextLayout): string | undefined {
  const names = new Tally<string>();
  const count = sample.eachEntry(layout, ({ bytes, stampStart, stampEnd, end }: TextParser) => {
    const after = bytes.toString('latin1', stampEnd, Math.min(end, stampEnd + LONGEST_ZONE));
    const name = /^ ([A-Z][a-z]+\/[\w/-]+)/.exec(after)?.[1];
    if (stampEnd > stampStart && name) names.add(name);
  });
  return names.ranked(count * 0.9).find(isZone);
}

/** The lines that start with another whole stamp, bare or after a key, get a layout of their own. */
function startsAnotherLayout({ token, byteBefore = 0, notation }: StampPlace): boolean {
  return (
    token === 0 &&
    /[Yyb].*_T/.test(notation) &&
    [0, OPEN_BRACKET, QUOTE, EQUALS].includes(byteBefore)
  );
}

/** The voted stamps, without those that need a layout of their own. */
export function stampsOfText(sample: LineSample): StampChoice {
  const choice = sample.textStamps();
  const stamps = choice.stamps.filter((place, index) => index === 0 || !startsAnotherLayout(place));
  return { ...choice, stamps };
}

/**
 * Completes a layout that has its stamps. With no place for the level, a header is sought only if
 * `mayHaveHeader`.
 */
export function voteOnText<Own extends TextLayout>(
  sample: LineSample,
  stamped: Own,
  mayHaveHeader: boolean,
): Own {
  const levels = voteOnToken(sample, stamped) ?? voteOnOtherPlaces(sample, stamped);
  const placed = { ...stamped, ...levels, zone: voteOnZone(sample, stamped) };
  const layout = hasLaterPairs(sample, placed) ? { ...placed, hasLaterPairs: true } : placed;
  const hasHeader =
    layout.levelToken !== undefined || (mayHaveHeader && !layout.hasLevelOnNextLine);
  return hasHeader ? { ...layout, header: voteOnHeader(sample, layout) } : layout;
}
