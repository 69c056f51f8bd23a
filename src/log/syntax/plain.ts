// Any text: `2026-03-01 14:05:30 WARN [main] shop.Cart - message`, or lines with no stamp at all.
import type { Syntax } from './syntax';
import { type TextLayout, TextParser } from './text/text-parser';
import { voteOnText } from './text/text-vote';

export const plain: Syntax<TextLayout> = {
  name: 'plain',
  detect(poll) {
    const { stamps, doubt } = poll.textStamps();
    return { layout: voteOnText(poll, { syntax: 'plain', stamps }, stamps.length > 0), doubt };
  },
  parser: (layout, workspace) => new TextParser(layout, workspace),
};
