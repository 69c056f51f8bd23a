// The slow query log of MySQL and MariaDB: `# Time: STAMP`, comments that hold pairs, and a statement.
// Some versions leave out the `# Time:` of an entry that is in the same second as the one before.
import { counted } from '../../system/numbers';
import { Level } from '../levels/levels';
import { HASH, SEMICOLON, SPACE, isBlank, skipBlanks } from '../line/ascii';
import { startsWith } from '../line/words';
import type { Stamp } from '../time/stamp';
import { StampFinder } from '../time/stamp-finder';
import { ISO_NOTATION } from '../time/stamp-shapes';
import { type Layout, type Syntax, Parser } from './syntax';
import { MOST_LATER_LINES, addPairsOfLine } from './text/later-pairs';

const TIME = Buffer.from('# Time: ');
const USER = Buffer.from('# User@Host: ');
const QUERY_TIME = Buffer.from('# Query_time: ');
const EPOCH_KEY = Buffer.from('timestamp=');
const NOTATIONS = [ISO_NOTATION, 'yMD_T'];
/** The server writes these before a statement, so that the log can be replayed. */
const PREAMBLE = /^(use \S+|SET (\w+=\d+,)*timestamp=[\d.]+);$/;
const COMMAND = Buffer.from('# administrator command: ');
const LONGEST_STATEMENT = 32 * 1024;

class SlowQueryParser extends Parser {
  private readonly finder = new StampFinder();
  private isListed = false;
  private isJoined = false;
  /** The serial of the last entry whose stamp was looked for, which `finder` still holds if `hasStamp`. */
  private stamped = NaN;
  private hasStamp = false;

  /** Claims every line for this layout, since a statement may hold any text. */
  read(start: number, end: number): boolean {
    const { bytes } = this;
    const lines = this.workspace.neighbours;
    this.start = start;
    this.end = end;
    this.isListed = this.isJoined = false;
    this.ownsLine = true;
    if (bytes[start] !== HASH) return false;
    if (startsWith(bytes, start, TIME)) return true;
    return (
      startsWith(bytes, start, USER) && !(lines.moveTo(-1) && startsWith(bytes, lines.start, TIME))
    );
  }

  stamp(): Stamp | undefined {
    const { serial } = this.workspace.neighbours;
    if (serial !== this.stamped) this.hasStamp = this.findLastTime() || this.findEpoch();
    this.stamped = serial;
    return this.hasStamp ? this.finder.stamp : undefined;
  }

  level(): number {
    return Level.none;
  }

  listFields(): boolean {
    if (this.isListed) return true;
    const { bytes, workspace } = this;
    const lines = this.workspace.neighbours;
    if (!startsWith(bytes, this.start, TIME)) addPairsOfLine(workspace, this.start, this.end);
    for (let step = 1; this.movesWithin(step) && this.isComment(lines.start); step++)
      addPairsOfLine(workspace, lines.start, lines.end);
    return (this.isListed = true);
  }

  /** The message is the statement, on one line. */
  findMessage(): number {
    if (this.isJoined) return -1;
    const { bytes } = this;
    const { scratch, neighbours: lines } = this.workspace;
    const first = scratch.top;
    for (let step = 1; scratch.top - first < LONGEST_STATEMENT && this.movesWithin(step); step++) {
      const start = skipBlanks(bytes, lines.start, lines.end);
      let { end } = lines;
      while (end > start && isBlank(bytes[end - 1])) end--;
      if (start === end || (scratch.top === first && this.isPreamble(start, end))) continue;
      if (scratch.top > first) scratch.addByte(SPACE);
      scratch.add(
        startsWith(bytes, start, COMMAND) ? start + 2 : start,
        Math.min(end, start + LONGEST_STATEMENT),
      );
      if (bytes[end - 1] === SEMICOLON) break;
    }
    this.messageStart = first;
    this.messageEnd = scratch.close();
    this.isJoined = true;
    return -1;
  }

  /** Moves to a later line, and returns whether that is still of this entry. */
  private movesWithin(step: number): boolean {
    const { bytes } = this;
    const lines = this.workspace.neighbours;
    if (step > MOST_LATER_LINES || !lines.moveTo(step) || startsWith(bytes, lines.start, TIME))
      return false;
    return (
      !startsWith(bytes, lines.start, USER) || (step === 1 && startsWith(bytes, this.start, TIME))
    );
  }

  private isComment(start: number): boolean {
    return this.bytes[start] === HASH && !startsWith(this.bytes, start, COMMAND);
  }

  private isPreamble(start: number, end: number): boolean {
    return (
      this.isComment(start) ||
      (end - start < 200 && PREAMBLE.test(this.bytes.toString('latin1', start, end)))
    );
  }

  private readTime(start: number, end: number): boolean {
    return NOTATIONS.some((notation) => this.finder.readAt(notation, start + TIME.length, end));
  }

  /** Searches back for `# Time:`. Stopping at the entry that was read last keeps a busy second linear. */
  private findLastTime(): boolean {
    const { bytes } = this;
    const lines = this.workspace.neighbours;
    if (startsWith(bytes, this.start, TIME)) return this.readTime(this.start, this.end);
    for (let step = -1; lines.moveTo(step); step--) {
      if (startsWith(bytes, lines.start, TIME)) return this.readTime(lines.start, lines.end);
      if (lines.serial + step === this.stamped)
        return this.hasStamp && this.finder.stamp.kind === 'civil';
    }
    return false;
  }

  /** An entry with no `# Time:` in reach still has `SET timestamp=EPOCH;`. */
  private findEpoch(): boolean {
    const lines = this.workspace.neighbours;
    for (let step = 1; this.movesWithin(step) && this.isPreamble(lines.start, lines.end); step++) {
      const key = this.bytes.subarray(lines.start, lines.end).indexOf(EPOCH_KEY);
      if (key >= 0) return this.finder.readAt('E', lines.start + key + EPOCH_KEY.length, lines.end);
    }
    return false;
  }
}

export const slowQuery: Syntax = {
  name: 'slow-query',
  detect(sample, isForced) {
    const { lines } = sample.head;
    const isStart = (line: Buffer): boolean =>
      startsWith(line, 0, TIME) || startsWith(line, 0, USER);
    const times = lines.filter((line) => startsWith(line, 0, QUERY_TIME)).length;
    if (times === 0 && !isForced) return undefined;
    // Another log may quote a slow query, and then has more stamped lines than queries.
    const others = sample.withLines(lines.filter((line) => line[0] !== HASH));
    const stamps = others.textStamps().stamps.filter(({ token }) => token === 0);
    const isQuoted = stamps.length > 0 && others.countEntries({ syntax: 'plain', stamps }) > times;
    if (!isForced && (isQuoted || !lines.some(isStart))) return undefined;
    const notation =
      NOTATIONS[
        Number(lines.some((line) => /^# Time: \d{6} /.test(line.toString('latin1', 0, 20))))
      ];
    const layout: Layout = {
      syntax: 'slow-query',
      stamps: [{ notation, token: 2, byteBefore: 0 }],
    };
    const evidence = `A "# Query_time:" comment is on ${times} of the first ${counted(lines.length, 'line', 'lines')}.`;
    return { layout, evidence };
  },
  parser: (layout, workspace) => new SlowQueryParser(layout, workspace),
};
