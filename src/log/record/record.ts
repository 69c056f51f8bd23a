// Reads the first line of an entry: its time, its level, its message and its fields. One record
// serves filters, jumps, columns and counts, so they cannot disagree.
import { BLOCK_SIZE, kernel } from '../../text/kernel/kernel';
import { CLOSE_BRACE, GREATER, LESS, OPEN_BRACE, OPEN_BRACKET, QUOTE, ZERO } from '../line/ascii';
import { find, isBlank, isDigit, isLetter } from '../line/ascii';
import { DAY, YEAR, isoOffset, isoSeconds, wallOfDate, yearOf } from '../time/civil-time';
import { endOfColumn, startOfColumn } from '../line/tokens';
import type { LogFormat, StampPlace } from './format';
import { isKeyed } from './format';
import { skipClosing, skipPart } from '../line/header';
import { KnownLevels } from '../levels/known-levels';
import { readAccess, readSyslog, readW3c } from './layouts';
import { Level, LevelWord, levelOfNumber } from '../levels/levels';
import type { Key } from '../line/field-list';
import { FieldList, keyOf } from '../line/field-list';
import { ABSENT, Stamp } from '../time/stamp';
import type { Zone } from '../time/zone';
import { zoneNamed } from '../time/zone';

/** How many columns past the usual one a marked level may stand. */
const LEVEL_SLACK = 3;
/** A stamp in brackets is looked for in so many columns, since a list of addresses may precede it. */
const MOST_COLUMNS_BEFORE_BRACKET = 12;
const STATUS = keyOf('status');
const W3C_STATUS = keyOf('sc-status');
const NOT_YET = -2;

export class EntryRecord {
  readonly bytes: Buffer = kernel().bytes;
  readonly stamp: Stamp = new Stamp();
  start = 0;
  end = 0;
  stampStart = 0;
  stampEnd = 0;
  hasStamp = false;
  /** The time near which a stamp with no year or date lies. Whoever walks the lines sets it. */
  reference = 0;
  /** Gives the start of the next line, for a log that has its level there. */
  peekNextLine: () => Uint8Array = () => new Uint8Array(0);
  /** After `message`, these are the two ends of it, unless it is the value of a member. */
  messageStart = 0;
  messageEnd = 0;

  private readonly memory = new DataView(kernel().bytes.buffer);
  private readonly list = new FieldList();
  private readonly emptyList = new FieldList();
  private readonly knownLevels = new KnownLevels();
  private readonly word = new LevelWord();
  private readonly zone: Zone;
  private readonly isKeyed: boolean;
  private readonly stampKeys: readonly Key[];
  private readonly levelKey?: Key;
  private readonly messageKeys: readonly Key[];
  private isListed = false;
  private isBroken = false;
  private bodyStart: number = NOT_YET;
  private levelEnd = 0;
  private referenceYear = { reference: NaN, year: 0 };

  constructor(readonly format: LogFormat) {
    this.zone = zoneNamed(format.zone);
    this.isKeyed = isKeyed(format);
    this.stampKeys = format.stamps.map(({ key = '' }) => keyOf(key));
    this.levelKey = format.level.key === undefined ? undefined : keyOf(format.level.key);
    this.messageKeys = format.messageKeys.map(keyOf);
  }

  /** Takes a line of plain text in the kernel's memory, and returns whether it starts an entry. */
  read(start: number, end: number): boolean {
    const { bytes, format } = this;
    this.start = this.stampStart = this.stampEnd = start;
    this.end = Math.min(end, start + BLOCK_SIZE);
    this.isListed = this.isBroken = this.hasStamp = false;
    this.bodyStart = NOT_YET;
    if (start === end) return false;
    if (format.syntax === 'json') return bytes[start] === OPEN_BRACE;
    if (format.stamps.length === 0) return !isBlank(bytes[start]);
    for (let index = 0; index < format.stamps.length && !this.hasStamp; index++)
      this.hasStamp = this.isKeyed
        ? this.readKeyedStamp(index)
        : this.readStamp(format.stamps[index]);
    return this.hasStamp;
  }

  /** It is false for a line of JSON that is not valid, is cut short or nests too deep. */
  get isWhole(): boolean {
    if (this.format.syntax === 'json') this.listMembers();
    return !this.isBroken;
  }

  lineText(): string {
    return this.bytes.toString('utf8', this.start, this.end);
  }

  /** The time as the log's own clock showed it. It is NaN for an entry with no stamp. */
  wall(): number {
    if (!this.findStamp()) return NaN;
    const { stamp, reference } = this;
    const clock = stamp.clock + stamp.milliseconds;
    if (stamp.year !== ABSENT) return stamp.midnight + clock;
    if (stamp.kind === 'epoch') return clock + this.zone.offsetAtUtc(clock);
    if (stamp.kind === 'boot') return reference + clock;
    if (stamp.month === ABSENT) return Math.round((reference - clock) / DAY) * DAY + clock;
    if (this.referenceYear.reference !== reference)
      this.referenceYear = { reference, year: yearOf(reference) };
    const { year } = this.referenceYear;
    const years = Math.round((reference - wallOfDate(year, stamp.month, stamp.day)) / YEAR);
    return wallOfDate(year + years, stamp.month, stamp.day) + clock;
  }

  /** The time in UTC. It is NaN for an entry with no stamp. */
  time(): number {
    if (!this.findStamp()) return NaN;
    const { stamp } = this;
    if (stamp.kind === 'epoch') return stamp.clock + stamp.milliseconds;
    const wall = this.wall();
    if (!Number.isNaN(stamp.offset)) return wall - stamp.offset;
    const { zone, reference } = this;
    const time = wall - zone.offsetAtWall(wall);
    const hour = reference > wall && reference - wall < DAY && zone.repeatedHourIn(wall, wall);
    return hour && reference >= hour.end ? time + hour.length : time;
  }

  /** After `wall`, it tells whether the stamp's time is known without the log's zone. */
  get namesZone(): boolean {
    return this.stamp.kind === 'epoch' || !Number.isNaN(this.stamp.offset);
  }

  /** ISO 8601, with a fraction and an offset only where the stamp has them. */
  timeText(): string {
    const wall = this.wall();
    if (Number.isNaN(wall)) return '';
    const { kind, fraction, fractionDigits, offset, isUtc, milliseconds } = this.stamp;
    const seconds = isoSeconds(Math.round(wall - milliseconds));
    const digits = fractionDigits > 0 ? `.${String(fraction).padStart(fractionDigits, '0')}` : '';
    const shown = kind === 'epoch' ? Math.round(wall - this.time()) : offset;
    return seconds + digits + (isUtc ? 'Z' : Number.isNaN(shown) ? '' : isoOffset(shown));
  }

  level(): number {
    const { format, bytes } = this;
    this.levelEnd = this.start;
    if (format.syntax === 'access' || format.syntax === 'w3c') return this.levelOfStatus();
    if (this.isKeyed) return this.levelOfMember();
    if (format.level.isOnNextLine) {
      const next = this.peekNextLine();
      return this.word.read(next, 0, endOfColumn(next, 0, next.length));
    }
    const priority = bytes[this.start] === LESS ? this.priority() : -1;
    return priority >= 0 ? levelOfNumber(priority % 8) : this.levelOfColumns();
  }

  /** The line's own fields. A line of JSON that is not valid has none. */
  fields(): FieldList {
    this.listMembers();
    return this.isBroken ? this.emptyList : this.list;
  }

  /** Returns the index of the member that is the message, or else -1 and sets its two ends. */
  message(): number {
    const { bytes, end } = this;
    this.messageStart = this.start;
    this.messageEnd = end;
    if (this.isKeyed) {
      const fields = this.fields();
      if (this.isBroken) return -1;
      this.messageStart = end;
      return this.firstMember(fields, this.messageKeys);
    }
    this.level();
    const body = this.body();
    let at = this.levelEnd > body ? skipClosing(bytes, this.levelEnd, end) : body;
    for (const part of this.format.header) {
      const next = skipPart(part, bytes, at, end);
      if (next < 0) break;
      at = next;
    }
    if (at < end || this.stampStart === this.start) this.messageStart = at;
    else this.messageEnd = this.stampStart;
    while (this.messageEnd > this.messageStart && isBlank(bytes[this.messageEnd - 1]))
      this.messageEnd--;
    // The quote that closes the last cell of a table is no part of it.
    if (at > this.start && at < end && bytes[at - 1] === QUOTE && bytes[end - 1] === QUOTE)
      this.messageEnd = end - 1;
    return -1;
  }

  messageText(): string {
    const member = this.message();
    if (member >= 0) return this.list.text(member).replace(/\r?\n$/, '');
    return this.bytes.toString('utf8', this.messageStart, this.messageEnd);
  }

  /** The fields that are shown as the time, the level and the message. */
  usedMembers(): number[] {
    if (!this.isKeyed) return [];
    const fields = this.fields();
    const level = this.levelKey && this.level() !== Level.none ? fields.find(this.levelKey) : -1;
    return [
      this.findStamp() ? this.firstMember(fields, this.stampKeys) : -1,
      level,
      this.message(),
    ];
  }

  private firstMember(fields: FieldList, keys: readonly Key[]): number {
    let index = -1;
    for (let each = 0; each < keys.length && index < 0; each++) index = fields.find(keys[each]);
    return index;
  }

  /** A line of JSON is an entry by its first byte, so its stamp is read only when it is wanted. */
  private findStamp(): boolean {
    if (this.format.syntax !== 'json') return this.hasStamp;
    for (let index = 0; index < this.stampKeys.length && !this.hasStamp; index++)
      this.hasStamp = this.readKeyedStamp(index);
    return this.hasStamp;
  }

  private readKeyedStamp(place: number): boolean {
    const { list } = this;
    this.listMembers();
    const index = list.find(this.stampKeys[place]);
    const { pattern } = this.format.stamps[place];
    return (
      index >= 0 &&
      this.stamp.readAgain(
        pattern,
        this.bytes,
        this.memory,
        list.valueStart(index),
        this.stampLimit(index),
      ) >= 0
    );
  }

  /** A stamp in logfmt may run past its value, as in `date=2026-03-01 time=14:05:30`. */
  stampLimit(member: number): number {
    return this.format.syntax === 'logfmt' ? this.end : this.list.valueEnd(member);
  }

  private readStamp({ pattern, column = 0, lead = 0 }: StampPlace): boolean {
    const { bytes, start, end } = this;
    if (column === 0 && lead === 0 && !isBlank(bytes[start]))
      return this.readStampIn(pattern, 0, start, start);
    // An indented line goes on with an entry, unless its indent only pads the stamp.
    if (column > 0 && isBlank(bytes[start])) return false;
    const last = lead === OPEN_BRACKET && column > 0 ? MOST_COLUMNS_BEFORE_BRACKET : column;
    let at = startOfColumn(bytes, start, column === 0 ? Math.min(end, start + 1) : end);
    for (let index = 0; index <= last && at < end; index++) {
      const columnEnd = index === column && lead === 0 ? at : endOfColumn(bytes, at, end);
      if (index >= column && this.readStampIn(pattern, lead, at, columnEnd)) return true;
      at = startOfColumn(bytes, columnEnd, end);
    }
    return false;
  }

  private readStampIn(pattern: string, lead: number, at: number, columnEnd: number): boolean {
    const { bytes } = this;
    do {
      // Any letter stands for another, as a level that is written against the stamp.
      if (lead !== 0)
        at = isLetter(lead)
          ? isLetter(bytes[at])
            ? at + 1
            : Infinity
          : find(bytes, lead, at, columnEnd) + 1;
      const stampEnd =
        at <= columnEnd ? this.stamp.readAgain(pattern, bytes, this.memory, at, this.end) : -1;
      if (stampEnd >= 0) {
        this.stampStart = at;
        this.stampEnd = stampEnd;
        return true;
      }
    } while (lead !== 0 && at < columnEnd);
    return false;
  }

  /** Lists the layout's named columns, and returns where the text after them starts. */
  private body(): number {
    if (this.bodyStart !== NOT_YET) return this.bodyStart;
    const { format, list } = this;
    list.clear();
    let at = -1;
    if (format.syntax === 'syslog') at = readSyslog(this, list);
    else if (format.syntax === 'access') at = readAccess(this, list);
    else if (format.syntax === 'w3c') at = readW3c(this, list, format.columnNames);
    if (at < 0)
      at =
        this.hasStamp && !this.isKeyed
          ? skipClosing(this.bytes, this.stampEnd, this.end)
          : this.start;
    return (this.bodyStart = at);
  }

  private listMembers(): void {
    if (this.isListed) return;
    const { bytes, start, end, list } = this;
    this.isListed = true;
    const body = this.body();
    if (this.format.syntax === 'json') {
      this.isBroken = !list.addJson(start, end);
      return;
    }
    // A message may itself be JSON, after a container's or syslog's own header.
    const brace = bytes[end - 1] === CLOSE_BRACE ? find(bytes, OPEN_BRACE, body, end) : end;
    const { count } = list;
    const isJson = brace < end && list.addJson(brace, end);
    if (!isJson) list.count = count;
    list.addPairs(start, isJson ? brace : end);
  }

  private priority(): number {
    const { bytes } = this;
    let value = 0;
    let at = this.start + 1;
    for (; isDigit(bytes[at]); at++) value = value * 10 + bytes[at] - ZERO;
    return bytes[at] === GREATER && at > this.start + 1 && value < 192 ? value : -1;
  }

  private levelOfStatus(): number {
    this.body();
    const index = this.list.find(this.format.syntax === 'access' ? STATUS : W3C_STATUS);
    const first = index < 0 ? 0 : this.bytes[this.list.valueStart(index)] - ZERO;
    return first === 5
      ? Level.error
      : first === 4
        ? Level.warn
        : first > 0
          ? Level.info
          : Level.none;
  }

  private levelOfMember(): number {
    const { bytes, list, word } = this;
    this.listMembers();
    const index = this.levelKey ? list.find(this.levelKey) : -1;
    if (index >= 0) {
      const start = list.valueStart(index);
      let number = 0;
      for (let at = start; isDigit(bytes[at]); at++) number = number * 10 + bytes[at] - ZERO;
      return isDigit(bytes[start])
        ? levelOfNumber(number)
        : word.read(bytes, start, list.valueEnd(index));
    }
    // Serilog's compact format leaves its usual level out.
    if (this.stampKeys[0]?.name === '@t') return Level.info;
    const message = this.firstMember(list, this.messageKeys);
    return message < 0
      ? Level.none
      : this.markedLevel(list.valueStart(message), list.valueEnd(message), 2 * LEVEL_SLACK);
  }

  private markedLevel(at: number, end: number, columns: number): number {
    const { bytes, word } = this;
    for (; columns > 0 && at < end; columns--) {
      const columnEnd = endOfColumn(bytes, at, end);
      const level = word.read(bytes, at, columnEnd);
      if (level !== Level.none && word.isMarked) return level;
      at = startOfColumn(bytes, columnEnd, end);
    }
    return Level.none;
  }

  /** Calls `visit` with the two ends of each column but the stamp, until it returns true. */
  eachColumn(visit: (start: number, end: number, index: number) => boolean): void {
    const { bytes, stampStart } = this;
    let at = startOfColumn(bytes, this.start, stampStart);
    for (let index = 0; ; index++) {
      if (at >= stampStart && at <= this.stampEnd) at = startOfColumn(bytes, this.body(), this.end);
      const limit = at < stampStart ? stampStart : this.end;
      const end = endOfColumn(bytes, at, limit);
      if (at >= this.end || visit(at, end, index)) return;
      at = startOfColumn(bytes, end, limit);
    }
  }

  private levelOfColumns(): number {
    const { column = -1 } = this.format.level;
    // Most logs have a short level right after the stamp, and need no walk through their columns.
    if (column === 0 && this.stampStart === this.start) {
      const start = this.body();
      const known = this.knownLevels.levelAt(start);
      if (known !== Level.none) {
        this.levelEnd = start + this.knownLevels.length;
        return known;
      }
    }
    return this.searchColumns(column);
  }

  private searchColumns(column: number): number {
    const { bytes, word } = this;
    let found: number = Level.none;
    this.eachColumn((start, end, index) => {
      const level = word.read(bytes, start, end);
      if (level !== Level.none && (index === column || (word.isMarked && found === Level.none))) {
        found = level;
        // What precedes a level is no part of the message, unless the level is only in the message.
        if (column >= 0 || start === this.bodyStart)
          this.levelEnd = word.end + Number(isDigit(bytes[word.end]));
        if (bytes[start] === OPEN_BRACKET && this.levelEnd > this.start) this.levelEnd = end;
        if (index === 0 && column === 0 && end < this.end)
          this.knownLevels.learn(start, end + 1, level, this.levelEnd - start);
      }
      return (found !== Level.none && index >= column) || index >= column + LEVEL_SLACK;
    });
    return found;
  }
}
