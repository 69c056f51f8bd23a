// Statistics on the sampled lines as the chosen format reads them, for `--explain`.
import { Level } from '../levels/levels';
import { Tally } from '../line/tally';
import { headOfLine, isTraceLine } from '../line/trace-line';
import type { EntryRecord } from '../record/record';
import { TextParser } from '../syntax/text/text-parser';

export type KeyRole = 'time' | 'level' | 'message';

/** Only this many entries are examined for their keys and for examples. */
const ENTRIES_EXAMINED = 100;

export class Observations {
  lines: number = 0;
  entries: number = 0;
  /** The lines that start no entry, and do not look like the rest of one either. */
  unparsed: number = 0;
  timed: number = 0;
  zoned: number = 0;
  readonly levels: Tally<number> = new Tally();
  /** For each role, how often each key supplied it. The empty name stands for the line's text. */
  readonly keys: Readonly<Record<KeyRole, Tally<string>>> = {
    time: new Tally(),
    level: new Tally(),
    message: new Tally(),
  };
  /** The first value seen for each role. */
  readonly examples: Partial<Record<KeyRole, string>> = {};
  /** How many of the examined entries take their level from an HTTP status. */
  requests: number = 0;

  private joinedLinesLeft: number = 0;

  add(record: EntryRecord, startsEntry: boolean): void {
    const { bytes, start, end, ownsLine } = record.parser;
    this.lines++;
    if (startsEntry) return this.addEntry(record);
    const isRest = this.joinedLinesLeft-- > 0 || ownsLine || bytes[start] <= 0x20;
    if (!isRest && !isTraceLine(headOfLine(bytes, start, end))) this.unparsed++;
  }

  private addEntry(record: EntryRecord): void {
    const level = record.level();
    if (level !== Level.none) this.levels.add(level);
    if (record.parser.stamp()) {
      this.timed++;
      this.zoned += Number(record.namesZone);
    }
    this.joinedLinesLeft = record.linesJoined - 1;
    if (this.entries++ < ENTRIES_EXAMINED) this.examine(record, level !== Level.none);
  }

  private examine(record: EntryRecord, hasLevel: boolean): void {
    const { parser, bytes } = record;
    const { payload } = parser;
    const served = parser.builtInFields();
    const note = (role: KeyRole, example: () => string): void => {
      const [, index = -1] = served.findLast(([name, at]) => name === role && at >= 0) ?? [];
      this.keys[role].add(index < 0 ? '' : parser.fields.name(index));
      this.examples[role] ||= index < 0 || role === 'time' ? example() : parser.fields.text(index);
    };
    const stamp = parser.stamp();
    if (stamp) note('time', () => bytes.toString('utf8', stamp.from, stamp.to));
    if (record.messageText()) note('message', () => record.messageText());
    if (!hasLevel) return;
    this.requests += Number(!!payload.requestKeys);
    note('level', () =>
      payload instanceof TextParser ? bytes.toString('utf8', ...payload.findLevelWord()) : '',
    );
  }
}
