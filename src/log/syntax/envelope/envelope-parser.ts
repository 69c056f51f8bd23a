// An envelope is what a container's runtime or a collector puts around each line of a program's
// own log. Its keys and its time stay, and the payload is read as a log of its own.
import { BLOCK_SIZE } from '../../../text/kernel/kernel';
import { Level } from '../../levels/levels';
import { isBlank, skipBlanks } from '../../line/ascii';
import { headOfLine, isTraceLine } from '../../line/trace-line';
import type { Stamp } from '../../time/stamp';
import { StampFinder } from '../../time/stamp-finder';
import { Choice } from '../choice';
import { type Layout, type Neighbours, type Workspace, Parser } from '../syntax';

export interface EnvelopeLayout extends Layout {
  readonly payloads: readonly Layout[];
  /**
   * With it, many programs share the log. A payload that fits no other layout is then read by this
   * one, and starts an entry unless it goes on with a trace.
   */
  readonly bare?: Layout;
}

/** What an envelope holds on one line. */
export class Wrapped {
  start = 0;
  end = 0;
  /** The bytes that say who wrote it. */
  senderStart = 0;
  senderEnd = 0;
  /** The payload goes on in the sender's next line. */
  isPartial = false;
}

/** The parts of a line may have so many lines of other senders between them. */
const MOST_LINES_BETWEEN = 8;
const FRAME = /^\s+(at |File "|\.\.\. \d+ |from |Suppressed: )/;

/** The payloads of the lines around, as the payload's parsers see them. */
class Payloads implements Neighbours {
  start = 0;
  end = 0;

  private readonly wrapped = new Wrapped();

  constructor(
    private readonly envelope: EnvelopeParser,
    private readonly lines: Neighbours,
  ) {}

  get serial(): number {
    return this.lines.serial;
  }

  moveTo(step: number): boolean {
    const { envelope, lines, wrapped } = this;
    if (
      !lines.moveTo(step > 0 ? step + envelope.linesJoined - 1 : step) ||
      !envelope.unwrap(lines.start, lines.end, wrapped, false)
    )
      return false;
    this.start = wrapped.start;
    this.end = wrapped.end;
    return true;
  }
}

export abstract class EnvelopeParser<
  Own extends EnvelopeLayout = EnvelopeLayout,
> extends Parser<Own> {
  readonly wrapped: Wrapped = new Wrapped();
  /** The line is the rest of a payload that an earlier one began. */
  isLaterPart = false;

  /** The first has the stamp of the line that is being read, and the second serves the lines around. */
  protected readonly finder: StampFinder = new StampFinder();
  protected readonly otherFinder: StampFinder = new StampFinder();

  private readonly other = new Wrapped();
  private readonly inside: Workspace = {
    ...this.workspace,
    neighbours: new Payloads(this, this.workspace.neighbours),
  };
  private readonly choice = new Choice(this.layout.payloads, this.inside);
  private readonly bare?: Parser =
    this.layout.bare && this.inside.parserFor(this.layout.bare, this.inside);
  private inner: Parser = this.choice.parser;
  /** The serial of the last line that was read, if that was whole. */
  private lastWhole = NaN;

  /**
   * Finds a line's payload, and returns false if the line has no such envelope. For the line that
   * `isRead`, it also adds the envelope's fields.
   */
  abstract unwrap(start: number, end: number, into: Wrapped, isRead: boolean): boolean;

  override get payload(): Parser {
    return this.inner.payload;
  }

  /** Whether the payload fitted none of the layouts that have stamps or keys. */
  get isBare(): boolean {
    return this.inner === this.bare;
  }

  read(start: number, end: number): boolean {
    const { wrapped, choice, fields } = this;
    this.start = start;
    this.end = end;
    this.linesJoined = 1;
    this.ownsLine = this.unwrap(start, end, wrapped, true);
    if (!this.ownsLine) return false;
    const isLaterPart = (this.isLaterPart = this.mayHaveParts && this.followsPart());
    if (wrapped.isPartial && !isLaterPart) this.joinParts();
    const isStart = choice.read(wrapped.start, wrapped.end) && wrapped.start < wrapped.end;
    if (this.inner !== choice.parser) this.inner = choice.parser;
    if (isLaterPart) return false;
    if (isStart || !this.bare) return isStart;
    this.inner = this.bare;
    this.bare.firstField = fields.count;
    const goesOn = this.goesOn();
    this.bare.read(
      goesOn ? wrapped.start : skipBlanks(this.bytes, wrapped.start, wrapped.end),
      wrapped.end,
    );
    return !goesOn;
  }

  stamp(): Stamp | undefined {
    return this.ownStamp() ?? this.inner.stamp();
  }

  level(): number {
    const own = this.ownLevel();
    // A level in the envelope counts for more than a word in a bare message.
    return this.isBare && own !== Level.none ? own : this.inner.level() || own;
  }

  /** A payload that is damaged leaves the envelope's own fields. */
  listFields(): boolean {
    const { inner } = this;
    if (inner.listFields()) return true;
    // Its time and its level are settled while the keys before the damage are still listed.
    inner.stamp();
    inner.level();
    this.fields.cutAt(inner.firstField);
    return true;
  }

  findMessage(): number {
    const field = this.inner.findMessage();
    this.messageStart = this.inner.messageStart;
    this.messageEnd = this.inner.messageEnd;
    return field;
  }

  override builtInFields(): [name: string, index: number][] {
    // A payload's time is a field like any other, where the envelope has one of its own.
    return this.inner.builtInFields().filter(([name]) => name !== 'time' || !this.ownStamp());
  }

  protected get mayHaveParts(): boolean {
    return false;
  }

  protected abstract ownStamp(): Stamp | undefined;

  protected ownLevel(): number {
    return Level.none;
  }

  /** Whether the sender's lines that fit no layout are mostly the rest of an entry. */
  protected isRestOfEntry(): boolean {
    return false;
  }

  /** Unwraps a line nearby into `other`, and tells whether it has the same sender. It is undefined if there is none. */
  private look(step: number): boolean | undefined {
    const { bytes, wrapped, other } = this;
    const lines = this.workspace.neighbours;
    if (!lines.moveTo(step)) return undefined;
    const length = wrapped.senderEnd - wrapped.senderStart;
    let isSame =
      this.unwrap(lines.start, lines.end, other, false) &&
      other.senderEnd - other.senderStart === length;
    for (let at = 0; isSame && at < length; at++)
      isSame = bytes[wrapped.senderStart + at] === bytes[other.senderStart + at];
    return isSame;
  }

  private followsPart(): boolean {
    const { serial } = this.workspace.neighbours;
    // Most logs have no parts, and a run of whole lines spares the look back.
    const isAfterWhole = serial === this.lastWhole + 1;
    let isLater = false;
    let sawPart = this.wrapped.isPartial;
    for (
      let step = -1, isSame: boolean | undefined = false;
      !isAfterWhole && step >= -MOST_LINES_BETWEEN;
      step--
    ) {
      const hadSame = isSame;
      const found = this.look(step);
      if (found === undefined) break;
      isSame ||= found;
      if (found && !hadSame) isLater = this.other.isPartial;
      sawPart ||= this.other.isPartial;
    }
    this.lastWhole = sawPart ? NaN : serial;
    return isLater;
  }

  private joinParts(): void {
    const { wrapped, other } = this;
    const { scratch } = this.workspace;
    const start = scratch.top;
    scratch.add(wrapped.start, wrapped.end);
    for (
      let step = 1, between = 0;
      between < MOST_LINES_BETWEEN && scratch.top - start < BLOCK_SIZE;
      step++
    ) {
      const isSame = this.look(step);
      if (isSame === undefined) break;
      between = isSame ? 0 : between + 1;
      if (!isSame) continue;
      scratch.add(
        other.start,
        Math.min(other.end, other.start + BLOCK_SIZE - (scratch.top - start)),
      );
      if (step === this.linesJoined) this.linesJoined++;
      if (!other.isPartial) break;
    }
    wrapped.start = start;
    wrapped.end = scratch.close();
  }

  /** A frame goes on with its sender's last line, and so does any line that follows a frame and is indented. */
  private goesOn(): boolean {
    const { bytes, wrapped, other } = this;
    const headOf = ({ start, end }: Wrapped): string => headOfLine(bytes, start, end);
    const isIndented = isBlank(bytes[wrapped.start]);
    if (this.isRestOfEntry()) return this.look(-1) === true;
    if (!isIndented && !this.mayNameException()) return false;
    const head = headOf(wrapped);
    if (!(isIndented || (isTraceLine(head) && !head.startsWith('#'))) || !this.look(-1))
      return false;
    if (
      FRAME.test(head) ||
      FRAME.test(headOf(other)) ||
      /^(Traceback |Caused by|During handling)/.test(head)
    )
      return true;
    const wasIndented = isBlank(bytes[other.start]);
    // An exception's name stands before its frames or, in Python, after their source lines.
    const isAtFrame = (step: number): boolean =>
      this.look(step) === true && FRAME.test(headOf(other));
    return !isIndented && ((wasIndented && isAtFrame(-2)) || isAtFrame(1));
  }

  /** This spares most lines the making of a string. */
  private mayNameException(): boolean {
    const { bytes, wrapped } = this;
    const { start } = wrapped;
    let end = start;
    while (end < wrapped.end && bytes[end] > 0x20 && bytes[end] !== 0x3a) end++;
    return (
      end - start >= 5 && (bytes[end] !== 0x20 || /[TCD]/.test(String.fromCharCode(bytes[start])))
    );
  }
}
