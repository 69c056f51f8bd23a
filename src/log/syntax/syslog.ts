// Syslog: `Mar  1 14:05:30 host program[pid]: message`, and the form of RFC 5424.
import { Level, LevelWord } from '../levels/levels';
import {
  CLOSE_BRACKET,
  COLON,
  DASH,
  LESS,
  OPEN_BRACKET,
  SPACE,
  endOfWord,
  find,
  isDigit,
  skipBlanks,
} from '../line/ascii';
import { keyOf } from '../line/field-list';
import type { Syntax } from './syntax';
import { type TextLayout, MISFIT, TextParser } from './text/text-parser';
import { voteOnText } from './text/text-vote';

const LONGEST_TAG = 100;
const PROGRAM = keyOf('program');

class SyslogParser extends TextParser {
  /** A line with no program still has its host. */
  protected override listNamed(): number {
    const { bytes, start, end, stampStart, stampEnd } = this;
    if (bytes[start] === LESS && bytes[stampStart - 1] === SPACE && bytes[stampStart - 2] === 0x31)
      return this.listModern();
    if (bytes[stampEnd] !== SPACE) return MISFIT;
    const hostEnd = endOfWord(bytes, stampEnd + 1, end);
    this.fields.addNamed('host', stampEnd + 1, hostEnd);
    const tag = skipBlanks(bytes, hostEnd, end);
    const limit = Math.min(end, tag + LONGEST_TAG);
    const wordEnd = endOfWord(bytes, tag, limit);
    const bracket = find(bytes, OPEN_BRACKET, tag, wordEnd);
    if (bracket < wordEnd && isDigit(bytes[bracket + 1])) {
      this.fields.addNamed('program', tag, bracket);
      this.fields.addNamed('pid', bracket + 1, find(bytes, CLOSE_BRACKET, bracket, wordEnd));
      // Some add a second name, as in `launchd[1] (com.example.job): `.
      const colon =
        bytes[wordEnd - 1] === COLON || bytes[wordEnd + 1] !== 0x28
          ? limit
          : find(bytes, COLON, wordEnd, limit);
      return skipBlanks(bytes, colon < limit ? colon + 1 : wordEnd, end);
    }
    if (wordEnd === tag || bytes[wordEnd - 1] !== COLON) return tag;
    this.fields.addNamed('program', tag, wordEnd - 1);
    return skipBlanks(bytes, wordEnd, end);
  }

  /** This is RFC 5424: `<34>1 STAMP host program pid id data message`. */
  private listModern(): number {
    const { bytes, end, stampEnd } = this;
    let at = stampEnd;
    for (const name of ['host', 'program', 'pid', 'msgid']) {
      const start = skipBlanks(bytes, at, end);
      at = endOfWord(bytes, start, end);
      if (at - start > 1 || bytes[start] !== DASH) this.fields.addNamed(name, start, at);
    }
    at = skipBlanks(bytes, at, end);
    if (bytes[at] === DASH) at++;
    while (at < end && bytes[at] === OPEN_BRACKET) at = find(bytes, CLOSE_BRACKET, at, end) + 1;
    return skipBlanks(bytes, Math.min(at, end), end);
  }
}

export const syslog: Syntax<TextLayout> = {
  name: 'syslog',
  detect(poll) {
    const { stamps, doubt } = poll.textStamps();
    const layout = { syntax: 'syslog', stamps };
    const word = new LevelWord();
    let fitting = 0;
    const count = poll.eachEntry(layout, (parser) => {
      const { fields } = parser;
      parser.listFields();
      const index = fields.find(PROGRAM);
      if (index < 0 || index > 6) return;
      // `INFO Shelf: started` has the look of a host and a program.
      const isHost = /^\w[\w.:@/-]*$/.test(fields.text(0)) && !/^\d+$/.test(fields.text(0));
      const hasLevel = [0, index].some(
        (each) =>
          word.read(parser.bytes, fields.valueStart(each), fields.valueEnd(each)) !== Level.none,
      );
      fitting += Number(isHost && !hasLevel);
    });
    if (stamps.length === 0 || fitting < count * 0.6) return undefined;
    return { layout: voteOnText(poll, layout, false), doubt };
  },
  parser: (layout, workspace) => new SyslogParser(layout, workspace),
};
