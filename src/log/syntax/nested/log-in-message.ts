// Reads a keyed entry whose message is a line of another log. The journal, stern and OpenTelemetry pass on a
// program's output in this way. The outer keys are an envelope, and the message is its payload.
import { CR, LF } from '../../../text/core/bytes';
import { kernel } from '../../../text/kernel/kernel';
import { Level } from '../../levels/levels';
import { headOfLine } from '../../line/trace-line';
import { type Key, ValueKind, keyOf } from '../../line/field-list';
import type { Stamp } from '../../time/stamp';
import { type EnvelopeLayout, EnvelopeParser } from '../envelope/envelope-parser';
import { anyPayload, detectMixedPayloads, payloadsOf } from '../envelope/payload-vote';
import type { PayloadSpan } from '../envelope/stream';
import { dropColours } from '../envelope/unescaping';
import { type Layout, type Nesting, type LineSample, type Parser, BARE_LAYOUT } from '../syntax';

export interface LogInMessageLayout extends EnvelopeLayout {
  readonly outer: Layout;
}

/** The first of these keys that an entry has says which program or container wrote it. */
const SENDER_KEYS: readonly Key[] = [
  '_PID',
  'CONTAINER_ID',
  '_SYSTEMD_UNIT',
  'SYSLOG_IDENTIFIER',
  'podName',
  'kubernetes.pod_name',
  'container_name',
  'logStreamName',
].map(keyOf);
const LINES_FOR_SENDERS = 100;
/** About this many lines are checked first, since most logs have no nested log and should open quickly. */
const LINES_FOR_FIRST_LOOK = 150;
/** A line of a log starts with an object, a date, a clock, an address, a pair or an indent. */
const MAY_BE_LOG_LINE = /^(\{\s*"|\[?\w{0,4}[ ]{0,2}\d+[-/:. ]\d|\w+=|\s+\S)/;

export class LogInMessageParser extends EnvelopeParser<LogInMessageLayout> {
  private readonly outer: Parser = this.workspace.parserFor(this.layout.outer, this.workspace);
  private readonly outerOfOthers: Parser = this.workspace.parserFor(this.layout.outer, {
    ...this.workspace,
    // A neighbour is read as one line, even if its entry has several.
    neighbours: { start: 0, end: 0, serial: NaN, moveTo: () => false },
  });

  /** Whether the message is a line of a log. Otherwise the entry is read as if it had no payload. */
  private isNested: boolean = false;
  private outerStarts: boolean = false;

  override get payload(): Parser {
    return this.isNested || this.continuesStep !== 0 ? this.innerPayload : this.outer;
  }

  unwrap(start: number, end: number, into: PayloadSpan, isRead: boolean): boolean {
    const { fields } = this;
    const outer = isRead ? this.outer : this.outerOfOthers;
    const { scratch } = this.workspace;
    const { count } = fields;
    const { top } = scratch;
    outer.firstField = count;
    const isStart = outer.read(start, end);
    if (isRead) this.outerStarts = isStart;
    const message = isStart ? outer.findMessage() : -1;
    if (message >= 0) {
      this.findSender(count, into);
      this.copyValue(message, into);
    }
    if (!isRead) {
      fields.cutAt(count);
      scratch.top = top;
    }
    return message >= 0;
  }

  override read(start: number, end: number): boolean {
    const isStart = super.read(start, end);
    const payload = this.innerPayload;
    this.isNested =
      this.ownsLine &&
      !this.isBare &&
      ('messageKeys' in payload.layout || payload.level() !== Level.none);
    if (this.ownsLine) return isStart;
    this.ownsLine = this.outer.ownsLine;
    this.span.senderEnd = 0;
    return this.outerStarts;
  }

  override countLines(): number {
    return this.outer.countLines();
  }

  override stamp(): Stamp | undefined {
    return this.isNested ? super.stamp() : this.outer.stamp();
  }

  override level(): number {
    if (this.isNested) return super.level();
    const own = this.outer.level();
    // A collector gives `info` to all that a program prints, so a level in the text overrides that.
    const isDefault = own === Level.info && this.span.senderEnd > 0;
    return (isDefault && this.isBare && this.bare.level()) || own;
  }

  override listFields(): boolean {
    return this.isNested ? super.listFields() : this.outer.listFields();
  }

  override findMessage(): number {
    if (this.isNested) return super.findMessage();
    const { outer } = this;
    const field = outer.findMessage();
    this.messageStart = outer.messageStart;
    this.messageEnd = outer.messageEnd;
    return field;
  }

  override builtInFields(): [name: string, index: number][] {
    const own = this.outer.builtInFields();
    if (!this.isNested) return own;
    // The outer level is a field like any other, where the payload states one.
    const hasLevel = this.innerPayload.level() !== Level.none;
    return [...own.filter(([name]) => name !== 'level' || !hasLevel), ...super.builtInFields()];
  }

  protected ownStamp(): Stamp | undefined {
    return this.outer.stamp();
  }

  protected override ownLevel(): number {
    return this.outer.level();
  }

  private findSender(firstField: number, into: PayloadSpan): void {
    const { fields } = this;
    let index = -1;
    for (let each = 0; each < SENDER_KEYS.length && index < 0; each++)
      index = fields.find(SENDER_KEYS[each], firstField);
    into.senderStart = index < 0 ? 0 : fields.valueStart(index);
    into.senderEnd = index < 0 ? 0 : fields.valueEnd(index);
  }

  /** Copies a field's value to the scratch as a payload: unescaped, and with a line end after it. */
  private copyValue(index: number, into: PayloadSpan): void {
    const { fields, bytes } = this;
    const { scratch } = this.workspace;
    const start = fields.valueStart(index);
    const end = Math.min(fields.valueEnd(index), start + scratch.room);
    const isEscaped = fields.kind(index) === ValueKind.escaped && !!this.layout.isJson;
    into.start = scratch.top;
    if (isEscaped) scratch.top = kernel().unescapeJson(start, end, into.start);
    else if (fields.isEncoded(index)) scratch.addText(fields.text(index));
    else scratch.add(start, end);
    into.end = scratch.top;
    while (into.end > into.start && (bytes[into.end - 1] === LF || bytes[into.end - 1] === CR))
      into.end--;
    if (isEscaped && kernel().unescapedCodes()) dropColours(into);
    scratch.top = into.end;
    scratch.close();
  }
}

/**
 * Extends a keyed layout to read the log inside its messages. Gives undefined unless a sampled message is a
 * line of a log, or the entries name their sender, as a collector's do.
 */
export function withLogInMessage(sample: LineSample, outer: Layout): Nesting | undefined {
  const own = { ...outer, outer };
  const logLinesIn = (some: LineSample): Buffer[] =>
    payloadsOf(some, own).filter((line) => MAY_BE_LOG_LINE.test(headOfLine(line)));
  const stride = Math.ceil(sample.lines.length / LINES_FOR_FIRST_LOOK);
  const few = sample.withLines(sample.lines.filter((_, at) => at % (stride | 1) === 0));
  const head = sample.withLines(sample.lines.slice(0, LINES_FOR_SENDERS));
  let named = 0;
  head.eachEntry(
    anyPayload(own),
    ({ span }: LogInMessageParser) => (named += Number(span.senderEnd > 0)),
  );
  if (named === 0 && logLinesIn(few).length === 0) return undefined;
  const payloads = logLinesIn(sample);
  const { layout: around, payloadReasons } = detectMixedPayloads(sample, own, payloads);
  const strict = around.payloads.map((layout) => ({ ...layout, isStrict: true }));
  const layout: LogInMessageLayout = { ...around, payloads: strict, bare: BARE_LAYOUT };
  let nested = 0;
  sample.eachEntry(layout, ({ payload }) => (nested += Number(payload.layout !== outer)));
  return nested + named > 0
    ? { layout, payloadReasons: nested > 0 ? payloadReasons : [] }
    : undefined;
}
