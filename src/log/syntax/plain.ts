// Any text: `2026-03-01 14:05:30 WARN [main] shop.Cart - message`, or lines with no stamp at all.
import { EQUALS, OPEN_BRACKET, QUOTE } from '../line/ascii';
import { ANY_DATE, type StampPlace } from '../time/stamp-finder';
import type { Syntax } from './syntax';
import { type TextLayout, TextParser } from './text/text-parser';
import { voteOnText } from './text/text-vote';

/** The lines that start with another whole stamp, bare or after a key, get a layout of their own. */
function startsAnotherLayout({ token, lead = 0, notation }: StampPlace): boolean {
  return (
    token === 0 && /[Yyb].*_T/.test(notation) && [0, OPEN_BRACKET, QUOTE, EQUALS].includes(lead)
  );
}

export const plain: Syntax<TextLayout> = {
  name: 'plain',
  detect(poll) {
    const { stamps: all, doubt } = poll.textStamps();
    const stamps = all.filter((place, index) => index === 0 || !startsAnotherLayout(place));
    return { layout: voteOnText(poll, { syntax: 'plain', stamps }, stamps.length > 0), doubt };
  },
  fallback: {
    syntax: 'plain',
    stamps: [0, OPEN_BRACKET].map((lead) => ({ notation: ANY_DATE, token: 0, lead })),
    levelToken: 0,
  },
  parser: (layout, workspace) => new TextParser(layout, workspace),
};
