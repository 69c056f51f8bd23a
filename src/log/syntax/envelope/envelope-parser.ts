// An envelope is what a container's runtime or a collector puts around each line of a program's own log. The
// envelope's keys and time are kept, and the payload is read as a log of its own.
import { BLOCK_SIZE } from '../../../text/kernel/kernel';
import { Level } from '../../levels/levels';
import { isBlank, skipBlanks } from '../../line/ascii';
import { SECOND } from '../../time/civil-time';
import type { Stamp } from '../../time/stamp';
import { StampFinder } from '../../time/stamp-finder';
import { ParserChoice } from '../choice';
import { type Layout, type Neighbours, type Workspace, BARE_LAYOUT, Parser } from '../syntax';
import { isCrash, stepInTrace } from './continuation';
import { joinCutCharacter } from './cut-character';
import { Stream, PayloadSpan } from './stream';

export interface EnvelopeLayout extends Layout {
  readonly payloads: readonly Layout[];
  /**
   * Set where many programs share the log. A payload that fits no other layout is then read by this one, and
   * starts an entry unless it continues a trace.
   */
  readonly bare?: Layout;
}

/** After a longer pause than this, an unindented line starts a new entry. */
const LONGEST_PAUSE = 5 * SECOND;
/** The index of the letter that tells `stdout` from `stderr`. */
const STREAM_LETTER = 3;

/** Presents the neighbouring lines to the payload's parsers, with their envelopes removed. */
class PayloadNeighbours implements Neighbours {
  start = 0;
  end = 0;

  private readonly span = new PayloadSpan();

  constructor(
    private readonly envelope: EnvelopeParser,
    private readonly lines: Neighbours,
  ) {}

  get serial(): number {
    return this.lines.serial;
  }

  get isAtOtherFile(): boolean | undefined {
    return this.lines.isAtOtherFile;
  }

  moveTo(step: number): boolean {
    const { envelope, lines, span } = this;
    if (
      !lines.moveTo(step > 0 ? step + envelope.linesJoined - 1 : step) ||
      !envelope.unwrap(lines.start, lines.end, span, false)
    )
      return false;
    this.start = span.start;
    this.end = span.end;
    return true;
  }
}

export abstract class EnvelopeParser<
  Own extends EnvelopeLayout = EnvelopeLayout,
> extends Parser<Own> {
  readonly span: PayloadSpan = new PayloadSpan();
  /** The line is the rest of a payload that an earlier one began. */
  isLaterPart = false;

  /** `finder` holds the stamp of the current line, and `otherFinder` is for its neighbours. */
  protected readonly finder: StampFinder = new StampFinder();
  protected readonly otherFinder: StampFinder = new StampFinder();

  private readonly stream = new Stream(this, this.workspace.neighbours, this.layout.reach ?? 1);
  private readonly inside: Workspace = {
    ...this.workspace,
    neighbours: new PayloadNeighbours(this, this.workspace.neighbours),
  };
  private readonly choice = new ParserChoice(this.layout.payloads, this.inside);
  protected readonly bare: Parser = this.inside.parserFor(
    this.layout.bare ?? BARE_LAYOUT,
    this.inside,
  );
  private inner: Parser = this.choice.parser;
  /** For each stream, the serial of its last line if that was whole. */
  private readonly lastWhole = new Float64Array(256).fill(NaN);
  /** The lines between these serials have been read one after another. */
  private readonly readInOrder = { from: NaN, to: NaN };

  /**
   * Finds a line's payload, and returns false if the line has no such envelope. `isRead` is true for the
   * current line, whose envelope fields are also added, and false for a neighbour.
   */
  abstract unwrap(start: number, end: number, into: PayloadSpan, isRead: boolean): boolean;

  override get payload(): Parser {
    return this.innerPayload;
  }

  /** Whether the payload fitted none of the layouts that have stamps or keys. */
  get isBare(): boolean {
    return this.inner === this.bare;
  }

  read(start: number, end: number): boolean {
    const { span, choice } = this;
    this.start = start;
    this.end = end;
    this.linesJoined = 1;
    this.continuesStep = 0;
    this.ownsLine = this.unwrap(start, end, span, true);
    if (!this.ownsLine) return false;
    const earlierPart = this.mayHaveParts ? this.stepOfEarlierPart() : 0;
    this.isLaterPart = earlierPart !== 0;
    if (span.isPartial && !this.isLaterPart) this.joinParts();
    const isStart = choice.read(span.start, span.end) && span.start < span.end;
    if (this.inner !== choice.parser) this.inner = choice.parser;
    if (isStart && !this.isLaterPart) return true;
    this.continuesStep = earlierPart || this.inner.continuesStep;
    return this.continuesStep === 0 && this.readUnparsed();
  }

  override nextStep(step: number): number {
    if (!this.layout.reach) return step + 1;
    const joined = this.linesJoined - 1;
    return Math.max(0, this.stream.after(joined + step) - joined);
  }

  stamp(): Stamp | undefined {
    return this.ownStamp() ?? this.inner.stamp();
  }

  level(): number {
    const own = this.ownLevel();
    // A level in the envelope counts for more than a word in a bare message.
    return this.isBare && own !== Level.none ? own : this.inner.level() || own;
  }

  /** If the payload is damaged, only the envelope's fields are listed. */
  listFields(): boolean {
    const { inner } = this;
    if (inner.listFields()) return true;
    // The payload's time and level are settled while the keys before the damage are still listed.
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

  protected get innerPayload(): Parser {
    return this.inner.payload;
  }

  /** Whether a runtime may have cut long lines into parts. Its senders are `stdout` and `stderr`. */
  protected get mayHaveParts(): boolean {
    return false;
  }

  protected abstract ownStamp(): Stamp | undefined;

  protected ownLevel(): number {
    return Level.none;
  }

  /** Whether the sender's entries have a layout, so that a line that does not fit it is a continuation. */
  protected isRestOfEntry(): boolean {
    return !this.layout.bare;
  }

  /** The envelope's stamp on a line nearby, whose payload is `line`. */
  protected stampOfOther?(start: number, end: number, line: PayloadSpan): Stamp | undefined;

  /** Reads a payload that no layout accepted, and returns whether it starts an entry anyway. */
  private readUnparsed(): boolean {
    const { bytes, span, bare } = this;
    const isKnown = this.inner.ownsLine && !this.layout.bare;
    const isRest = isKnown || this.isRestOfEntry();
    const isUnindented = span.start < span.end && !isBlank(bytes[span.start]) && !isKnown;
    if (!isRest) this.continuesStep = stepInTrace(bytes, span, this.stream);
    else this.continuesStep = isUnindented ? this.stepOfRecentLine() : this.stream.before();
    // An indented line at a file's start may be the rest of an entry in the file before.
    const isCarriedOver =
      isRest && !isUnindented && (span.start === span.end || !this.inside.neighbours.moveTo(-1));
    const isStart = this.continuesStep === 0 && !isCarriedOver;
    if (!isStart && !this.layout.bare) return false;
    this.inner = bare;
    bare.firstField = this.fields.count;
    bare.read(isStart ? skipBlanks(bytes, span.start, span.end) : span.start, span.end);
    return isStart;
  }

  /** The step to the sender's previous line, or 0 for a crash or after LONGEST_PAUSE. */
  private stepOfRecentLine(): number {
    const step = isCrash(this.bytes, this.span) ? 0 : this.stream.before();
    if (step === 0) return 0;
    const { start, end } = this.workspace.neighbours;
    const timeOf = (stamp?: Stamp): number => (stamp ? stamp.midnight + stamp.clock : NaN);
    const earlier = timeOf(this.stampOfOther?.(start, end, this.stream.line));
    return timeOf(this.ownStamp()) - earlier > LONGEST_PAUSE ? 0 : step;
  }

  /** The step to the sender's previous line if that was partial, or else 0. */
  private stepOfEarlierPart(): number {
    const { readInOrder, lastWhole, stream, span } = this;
    const { serial } = this.workspace.neighbours;
    const sender = this.bytes[span.senderStart + STREAM_LETTER];
    if (serial !== readInOrder.to + 1) readInOrder.from = serial;
    readInOrder.to = serial;
    // Most logs have no partial lines, so the look back is skipped if the previous line is known to be
    // whole.
    const isAfterWhole = lastWhole[sender] >= readInOrder.from && lastWhole[sender] < serial;
    lastWhole[sender] = span.isPartial ? NaN : serial;
    const step = isAfterWhole ? 0 : stream.before();
    return stream.line.isPartial ? step : 0;
  }

  private joinParts(): void {
    const { span, stream } = this;
    const { line } = stream;
    const { scratch } = this.workspace;
    const start = scratch.top;
    scratch.add(span.start, span.end);
    for (let step = 0; scratch.top - start < BLOCK_SIZE && (step = stream.after(step)) > 0;) {
      const cut = scratch.top;
      scratch.add(line.start, Math.min(line.end, line.start + BLOCK_SIZE - (cut - start)));
      scratch.top = joinCutCharacter(this.bytes, start, cut, scratch.top);
      if (step === this.linesJoined) this.linesJoined++;
      if (!line.isPartial) break;
    }
    span.start = start;
    span.end = scratch.close();
  }
}
