// The entry that is being read. Filters, jumps, columns and counts all use this class, so they cannot
// disagree. One record is reused for every line, so reading makes no garbage.
import { BLOCK_SIZE, Region, kernel, mebibytes } from '../../text/kernel/kernel';
import { FieldList } from '../line/field-list';
import { SCRATCH_BYTES, Scratch } from '../line/scratch';
import { parserFor } from '../syntax';
import { ParserChoice } from '../syntax/choice';
import type { Neighbours, Parser } from '../syntax/syntax';
import { DAY, YEAR, isoOffset, isoSeconds, wallOfDate, yearOf } from '../time/civil-time';
import { type Stamp, ABSENT } from '../time/stamp';
import { type Zone, offsetInZone, zoneNamed } from '../time/zone';
import type { LogFormat } from './format';
import { ShiftedNeighbours } from './neighbours';
import { TemplateParser } from '../templates/template-parser';

/** The offset of a lookahead record's field list from that of the main record. */
const LOOKAHEAD_FIELDS = mebibytes(2.25);

export class EntryRecord {
  readonly bytes: Buffer = kernel().bytes;
  /** The parser that read the last line. */
  parser: Parser;
  /** The wall time of the last DateAnchor before this line, set by the BlockWalker. */
  reference = 0;

  private readonly list: FieldList;
  private readonly emptyList = new FieldList();
  private readonly scratch: Scratch;
  private readonly choice: ParserChoice | TemplateParser;
  private readonly zone: Zone;
  private referenceYear = { reference: NaN, year: 0 };
  private lookahead?: { readonly record: EntryRecord; readonly neighbours: ShiftedNeighbours };

  /** A lookahead record reads an entry's later lines for the main record, in separate memory. */
  constructor(
    readonly format: LogFormat,
    readonly neighbours: Neighbours,
    isLookahead: boolean = false,
  ) {
    this.list = new FieldList(Region.fields + (isLookahead ? LOOKAHEAD_FIELDS : 0));
    this.scratch = new Scratch(Region.assembled + (isLookahead ? SCRATCH_BYTES : 0));
    this.zone = zoneNamed(format.zone);
    const workspace = { fields: this.list, neighbours, scratch: this.scratch, parserFor };
    const choice = new ParserChoice(format.layouts, workspace);
    this.choice = format.templates
      ? new TemplateParser(format.templates, choice, workspace)
      : choice;
    this.parser = this.choice.parser;
  }

  /** Takes a line of plain text in the kernel's memory, and returns whether it starts an entry. */
  read(start: number, end: number): boolean {
    const { choice } = this;
    this.list.cutAt(0);
    this.scratch.clear();
    const isStart = choice.read(start, Math.min(end, start + BLOCK_SIZE));
    if (this.parser !== choice.parser) this.parser = choice.parser;
    return isStart && start < end;
  }

  /**
   * Gives the entry's line that is `step` after its first, with any envelope removed, or undefined for a
   * line that is not the entry's. Ask for lines in order. Pass `mayBeLate` if the step came from `nextStep`,
   * and so may skip other senders' lines.
   */
  lineAfter(step: number, mayBeLate: boolean): Pick<Parser, 'start' | 'end'> | undefined {
    const { neighbours } = this;
    if (!this.lookahead) {
      const shifted = new ShiftedNeighbours(neighbours);
      this.lookahead = { record: new EntryRecord(this.format, shifted, true), neighbours: shifted };
    }
    const { record, neighbours: shifted } = this.lookahead;
    shifted.shift = this.linesJoined - 1 + step;
    if (!neighbours.moveTo(shifted.shift) || record.read(neighbours.start, neighbours.end))
      return undefined;
    if (record.linesBack > 1 && !mayBeLate) return undefined;
    return record.parser.ownsLine
      ? record.parser.payload
      : { start: record.parser.start, end: record.parser.end };
  }

  /** For a line that starts no entry, the distance back to the line that it continues. */
  get linesBack(): number {
    return Math.max(1, -this.parser.continuesStep);
  }

  /** How many lines of the file were joined to make the entry's first line. */
  get linesJoined(): number {
    const { parser } = this;
    const { payload } = parser;
    return payload === parser
      ? parser.countLines()
      : parser.countLines() + payload.countLines() - 1;
  }

  /** False for a JSON entry that is invalid, cut short or nested too deep. */
  get isWhole(): boolean {
    return this.parser.listFields();
  }

  /** The entry must have a stamp. */
  get stamp(): Stamp {
    return this.parser.stamp() as Stamp;
  }

  /** Whether the stamp gives its time in UTC by itself: it has an offset, or is an epoch. */
  get namesZone(): boolean {
    return this.stamp.kind === 'epoch' || !Number.isNaN(this.stamp.offset);
  }

  lineText(): string {
    return this.bytes.toString('utf8', this.parser.start, this.parser.end);
  }

  /** The time as the log's own clock showed it. It is NaN for an entry with no stamp. */
  wall(): number {
    const stamp = this.parser.stamp();
    return stamp ? this.wallOf(stamp) : NaN;
  }

  /** The time in UTC. It is NaN for an entry with no stamp. A caller that has the `wall` time may pass it. */
  time(wall: number = this.wall()): number {
    const stamp = this.parser.stamp();
    if (!stamp) return NaN;
    if (stamp.kind === 'epoch') return stamp.clock + stamp.milliseconds;
    const offset = this.offsetOf(stamp, wall);
    if (!Number.isNaN(offset)) return wall - offset;
    const { zone, reference } = this;
    const time = wall - zone.offsetAtWall(wall);
    const hour = reference > wall && reference - wall < DAY && zone.repeatedHourIn(wall, wall);
    return hour && reference >= hour.end ? time + hour.length : time;
  }

  /** ISO 8601, with a fraction and an offset only where the stamp has them, or else at the given offset. */
  timeText(offset?: number): string {
    const wall = offset === undefined ? this.wall() : this.time() + offset;
    if (Number.isNaN(wall)) return '';
    const { kind, fraction, fractionDigits, isUtc, milliseconds } = this.stamp;
    const seconds = isoSeconds(Math.round(wall - milliseconds));
    const digits = fractionDigits > 0 ? `.${String(fraction).padStart(fractionDigits, '0')}` : '';
    if (offset !== undefined) return seconds + digits + isoOffset(offset);
    const shown =
      kind === 'epoch' ? Math.round(wall - this.time()) : this.offsetOf(this.stamp, wall);
    return seconds + digits + (isUtc ? 'Z' : Number.isNaN(shown) ? '' : isoOffset(shown));
  }

  level(): number {
    return this.parser.level();
  }

  /** The entry's own fields. The list is empty unless `isWhole`. */
  fields(): FieldList {
    return this.parser.listFields() ? this.list : this.emptyList;
  }

  messageText(): string {
    const { parser } = this;
    const field = parser.findMessage();
    if (field >= 0) return this.list.text(field).replace(/\r?\n$/, '');
    return this.bytes.toString('utf8', parser.messageStart, parser.messageEnd);
  }

  private offsetOf({ possibleOffsets, offset }: Stamp, wall: number): number {
    return possibleOffsets && this.format.zone
      ? (offsetInZone(possibleOffsets, this.zone, wall) ?? offset)
      : offset;
  }

  private wallOf(stamp: Stamp): number {
    const { reference } = this;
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
}
