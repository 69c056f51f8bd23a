// Any text: `2026-03-01 14:05:30 WARN [main] shop.Cart - message`, or lines with no stamp at all.
import { counted } from '../../system/numbers';
import { OPEN_BRACKET } from '../line/ascii';
import { ANY_DATE } from '../time/stamp-finder';
import { shareOfLines } from './evidence';
import type { Syntax } from './syntax';
import { type TextLayout, TextParser } from './text/text-parser';
import { stampsOfText, voteOnText } from './text/text-vote';

export const plain: Syntax<TextLayout> = {
  name: 'plain',
  detect(sample) {
    const { stamps, doubt, share } = stampsOfText(sample);
    const layout = voteOnText(sample, { syntax: 'plain', stamps }, stamps.length > 0);
    const evidence =
      stamps.length > 0
        ? shareOfLines(share, 'are text with a timestamp in the same place')
        : `No timestamp recurs in ${counted(sample.lines.length, 'sampled line', 'sampled lines')}, so each line that is not indented is an entry.`;
    return { layout, doubt, evidence };
  },
  fallback: {
    syntax: 'plain',
    stamps: [0, OPEN_BRACKET].map((byteBefore) => ({ notation: ANY_DATE, token: 0, byteBefore })),
    levelToken: 0,
  },
  parser: (layout, workspace) => new TextParser(layout, workspace),
};
