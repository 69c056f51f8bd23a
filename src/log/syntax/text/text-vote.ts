// Works out where the lines of a text have their level, their header and the name of their zone.
import { Level, LevelWord } from '../../levels/levels';
import { Tally } from '../../line/tally';
import { isZone } from '../../time/zone';
import type { Poll } from '../syntax';
import { type HeaderPart, HEADER_PARTS, skipPart } from './header';
import type { TextLayout, TextParser } from './text-parser';

const MOST_LEVEL_TOKENS = 12;
const MOST_HEADER_PARTS = 5;
const LONGEST_ZONE = 40;

function voteOnLevel(poll: Poll, layout: TextLayout): Partial<TextLayout> {
  const word = new LevelWord();
  const tokens = new Tally<number>();
  let onNextLine = 0;
  const count = poll.eachEntry(layout, (parser: TextParser) => {
    parser.eachToken((start, end, index) => {
      if (word.read(parser.bytes, start, end) !== Level.none) {
        tokens.add(index);
        // A word is better evidence than a letter, which may be anything.
        if (!word.isLetter) tokens.add(index);
      }
      return index >= MOST_LEVEL_TOKENS;
    });
    onNextLine += Number(parser.levelOnNextLine(true) !== Level.none);
  });
  const [levelToken] = tokens.ranked(Math.max(2, count * 0.7));
  if (levelToken !== undefined) return { levelToken };
  const isOnNextLine = layout.stamps.length > 0 && onNextLine > count * 0.6;
  return isOnNextLine ? { hasLevelOnNextLine: true } : {};
}

/** Takes one kind of token after another, for as long as nearly every message starts with it. */
function voteOnHeader(poll: Poll, layout: TextLayout): HeaderPart[] {
  const header: HeaderPart[] = [];
  while (header.length < MOST_HEADER_PARTS) {
    const parts = new Tally<HeaderPart>();
    const count = poll.eachEntry({ ...layout, header }, (parser: TextParser) => {
      parser.findMessage();
      for (const part of HEADER_PARTS)
        if (skipPart(part, parser.bytes, parser.messageStart, parser.messageEnd) >= 0)
          parts.add(part);
    });
    const part = HEADER_PARTS.find((each) => parts.of(each) >= Math.max(2, count * 0.9));
    // After a dash that follows other tokens, only brackets can be more of the header.
    const isPastDash = header.length > 1 && header.at(-1) === 'dash';
    if (!part || (isPastDash && part !== 'bracketed')) break;
    header.push(part);
    // A logger's name is the last thing before a message.
    if (part === 'labelled') break;
  }
  return header;
}

/** Some logs name a place after each stamp, such as `Europe/Paris`. */
function voteOnZone(poll: Poll, layout: TextLayout): string | undefined {
  const names = new Tally<string>();
  const count = poll.eachEntry(layout, ({ bytes, stampStart, stampEnd, end }: TextParser) => {
    const after = bytes.toString('latin1', stampEnd, Math.min(end, stampEnd + LONGEST_ZONE));
    const name = /^ ([A-Z][a-z]+\/[\w/-]+)/.exec(after)?.[1];
    if (stampEnd > stampStart && name) names.add(name);
  });
  return names.ranked(count * 0.9).find(isZone);
}

/** Completes a layout that has its stamps. With no place for the level, a header is sought only if `mayHaveHeader`. */
export function voteOnText<Own extends TextLayout>(
  poll: Poll,
  stamped: Own,
  mayHaveHeader: boolean,
): Own {
  const layout = { ...stamped, ...voteOnLevel(poll, stamped), zone: voteOnZone(poll, stamped) };
  const hasHeader =
    layout.levelToken !== undefined || (mayHaveHeader && !layout.hasLevelOnNextLine);
  return hasHeader ? { ...layout, header: voteOnHeader(poll, layout) } : layout;
}
