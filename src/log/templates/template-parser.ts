// Reads a line with the log's own layouts, and then adds the fields that the user's templates capture.
import { LF } from '../../text/core/bytes';
import { Level, LevelWord, levelOfNumber } from '../levels/levels';
import { OPEN_BRACE, find } from '../line/ascii';
import { type Key, ValueKind, keyOf } from '../line/field-list';
import type { ParserChoice } from '../syntax/choice';
import { BARE_LAYOUT, NOT_YET, Parser, type Workspace, takesAll } from '../syntax/syntax';
import type { Stamp } from '../time/stamp';
import { type TemplateMatcher, templateMatcherOf } from './template-matcher';
import { type Template, REPLACED_FIELDS } from './template';

const LONGEST_LEVEL = 32;

/** One template, and its result on the current line. */
class TemplateState {
  readonly matcher: TemplateMatcher;
  readonly keys: readonly Key[];
  readonly replacesBuiltIn: boolean;
  readonly matchedFlag: Uint8Array;
  /** Undefined until the template has been tried on this line. */
  matches?: boolean;
  /** The `ValueKind` of the values that the template found. */
  kind: number = ValueKind.plain;

  constructor(template: Template) {
    this.matcher = templateMatcherOf(template);
    this.keys = this.matcher.names.map(keyOf);
    this.replacesBuiltIn = this.matcher.names.some((name) => REPLACED_FIELDS.includes(name));
    this.matchedFlag = new Uint8Array(template.matchedFlag);
  }
}

/** A named placeholder or group of one template. `at` is its index in the matcher's `spans`. */
interface Capture {
  readonly state: TemplateState;
  readonly at: number;
}

export class TemplateParser extends Parser {
  private readonly states: readonly TemplateState[];
  private readonly timeCaptures: readonly Capture[];
  private readonly levelCaptures: readonly Capture[];
  private readonly messageCaptures: readonly Capture[];
  private readonly bare: Parser = this.workspace.parserFor(BARE_LAYOUT, this.workspace);
  private readonly word = new LevelWord();
  private readonly levels = new Map<string, number>();
  /** The indexes of the fields that the templates have set. */
  private readonly capturedFields: number[] = [];
  private inner: Parser = this.bare;
  private isWhole?: boolean;
  private knownLevel: number = NOT_YET;
  /** The two ends of the message with no escapes. */
  private textStart: number = NOT_YET;
  private textEnd = 0;

  constructor(
    templates: readonly Template[],
    private readonly choice: ParserChoice,
    workspace: Workspace,
  ) {
    super(choice.parser.layout, workspace);
    this.states = templates.map((template) => new TemplateState(template));
    [this.timeCaptures, this.levelCaptures, this.messageCaptures] = REPLACED_FIELDS.map((name) =>
      this.states
        .map((state) => ({ state, at: 2 * state.matcher.names.indexOf(name) }))
        .filter(({ at }) => at >= 0),
    );
  }

  /** With this getter the class can stand in for a `ParserChoice`, as the parser of every line. */
  get parser(): Parser {
    return this;
  }

  override get payload(): Parser {
    const { inner } = this;
    return inner.payload === inner ? this : inner.payload;
  }

  override get ownPayload(): Parser {
    const isReplaced = this.states.some((state) => state.replacesBuiltIn && this.matches(state));
    return isReplaced ? this.payload : this.inner.payload;
  }

  /** If a template gives the time, this is its index, and the two ends of the stamp. */
  get timeSource(): { index: number; start: number; end: number } | undefined {
    const capture = this.firstCaptured(this.timeCaptures);
    if (!capture) return undefined;
    const { start, end } = capture.state.matcher.finder;
    return { index: this.states.indexOf(capture.state), start, end };
  }

  read(start: number, end: number): boolean {
    const { states } = this;
    let isStart = this.choice.read(start, end);
    this.inner = this.choice.parser;
    this.start = start;
    this.end = end;
    this.ownsLine = this.inner.ownsLine;
    this.continuesStep = this.inner.continuesStep;
    this.isWhole = undefined;
    this.knownLevel = this.textStart = NOT_YET;
    if (this.capturedFields.length > 0) this.capturedFields.length = 0;
    for (const state of states) state.matches = undefined;
    if (this.timeCaptures.length > 0) isStart = this.startsByTime(isStart);
    // Templates that have not yet matched are always tried, so any pass reveals those that match nothing.
    if (isStart) for (const state of states) if (state.matchedFlag[0] === 0) this.matches(state);
    return isStart;
  }

  override nextStep(step: number): number {
    return this.inner.nextStep(step);
  }

  stamp(): Stamp | undefined {
    return this.firstCaptured(this.timeCaptures)?.state.matcher.finder.stamp ?? this.inner.stamp();
  }

  level(): number {
    if (this.knownLevel !== NOT_YET) return this.knownLevel;
    const capture = this.firstCaptured(this.levelCaptures);
    return (this.knownLevel = capture ? this.levelIn(capture) : this.inner.level());
  }

  listFields(): boolean {
    if (this.isWhole !== undefined) return this.isWhole;
    this.isWhole = this.inner.listFields();
    // What looks like damaged JSON may be just what a template describes.
    if (
      !this.isWhole &&
      this.states.some((state) => state.replacesBuiltIn && this.matches(state))
    ) {
      this.readBare();
      this.isWhole = this.inner.listFields();
    }
    if (this.isWhole)
      for (const state of this.states) if (this.matches(state)) this.addFields(state);
    return this.isWhole;
  }

  findMessage(): number {
    const capture = this.firstCaptured(this.messageCaptures);
    if (capture) {
      this.messageStart = capture.state.matcher.spans[capture.at];
      this.messageEnd = capture.state.matcher.spans[capture.at + 1];
      return -1;
    }
    const field = this.inner.findMessage();
    const isTaken = this.capturedFields.includes(field);
    this.messageStart = isTaken ? this.textStart : this.inner.messageStart;
    this.messageEnd = isTaken ? this.textEnd : this.inner.messageEnd;
    return isTaken ? -1 : field;
  }

  override builtInFields(): [name: string, index: number][] {
    this.listFields();
    const captures = [this.timeCaptures, this.levelCaptures, this.messageCaptures];
    const replaced = REPLACED_FIELDS.filter((_, index) => this.firstCaptured(captures[index]));
    const { inner, capturedFields } = this;
    // The key in which an envelope holds its payload says nothing more than the template's fields do.
    const isWrapping = (name: string, index: number): boolean =>
      name === 'message' && index < inner.payload.firstField;
    return inner
      .builtInFields()
      .filter(([name, index]) => !replaced.includes(name) || isWrapping(name, index))
      .filter(([, index]) => !capturedFields.includes(index));
  }

  override countLines(): number {
    return this.inner.countLines();
  }

  /**
   * A line that matches a template with `<time>` starts an entry. Other lines do only if the log's own syntax
   * recognises them.
   */
  private startsByTime(isStart: boolean): boolean {
    const { inner } = this;
    const isInner = inner.ownsLine && (inner.payload !== inner || !!inner.layout.isJson);
    if (!isStart && isInner) return false;
    if (!isStart) this.readBare();
    if (this.firstCaptured(this.timeCaptures)) return true;
    return isStart && !takesAll(inner.layout);
  }

  private readBare(): void {
    this.fields.cutAt(0);
    this.inner = this.bare;
    this.bare.read(this.start, this.end);
  }

  /** The first of these captures that has a value on the current line. */
  private firstCaptured(captures: readonly Capture[]): Capture | undefined {
    for (const capture of captures)
      if (this.matches(capture.state) && capture.state.matcher.spans[capture.at] >= 0)
        return capture;
    return undefined;
  }

  private matches(state: TemplateState): boolean {
    if (state.matches !== undefined) return state.matches;
    const { bytes, inner, start, end } = this;
    const { matcher } = state;
    const { payload } = inner;
    const isJson = bytes[start] === OPEN_BRACE && (!!inner.layout.isJson || payload !== inner);
    state.kind = ValueKind.plain;
    state.matches = state.replacesBuiltIn
      ? isJson && payload !== inner && matcher.match(payload.start, payload.end)
      : this.matchesMessage(matcher);
    if (!state.matches) {
      if (isJson) state.kind = ValueKind.escaped;
      state.matches = matcher.match(start, end);
    }
    if (state.matches && state.matchedFlag[0] === 0) state.matchedFlag[0] = 1;
    return state.matches;
  }

  private matchesMessage(matcher: TemplateMatcher): boolean {
    this.findText();
    const { bytes, textStart, textEnd } = this;
    // Only a message that had escapes can have several lines.
    if (textStart >= this.start && textEnd <= this.end) return matcher.match(textStart, textEnd);
    for (let at = textStart; at < textEnd;) {
      const end = find(bytes, LF, at, textEnd);
      if (matcher.match(at, end)) return true;
      at = end + 1;
    }
    return false;
  }

  private findText(): void {
    if (this.textStart !== NOT_YET) return;
    const { fields } = this;
    const { scratch } = this.workspace;
    const field = this.findMessage();
    this.textStart = field < 0 ? this.messageStart : fields.valueStart(field);
    this.textEnd = field < 0 ? this.messageEnd : fields.valueEnd(field);
    if (field < 0 || !fields.isEncoded(field)) return;
    this.textStart = scratch.top;
    scratch.addText(
      fields
        .text(field)
        .replace(/\r?\n$/, '')
        .replaceAll('\r\n', '\n'),
    );
    this.textEnd = scratch.close();
  }

  /** A template's field takes the place of the log's own of that name, but not of an earlier template's. */
  private addFields({ keys, kind, matcher: { spans }, replacesBuiltIn }: TemplateState): void {
    const { fields, capturedFields } = this;
    // The stamp, level and message are cached first, since a template's field may replace their keys.
    this.stamp();
    this.level();
    this.findText();
    for (let capture = 0; capture < keys.length; capture++) {
      const { name } = keys[capture];
      const start = spans[2 * capture];
      const end = spans[2 * capture + 1];
      // A word that is no level is kept, as `.level`.
      const isUsed =
        replacesBuiltIn &&
        (name === 'level' ? this.level() !== Level.none : REPLACED_FIELDS.includes(name));
      if (start < 0 || isUsed) continue;
      const own = fields.find(keys[capture]);
      if (capturedFields.includes(own)) continue;
      if (own < 0) fields.addNamed(name, start, end, kind);
      else fields.setValue(own, start, end, kind);
      capturedFields.push(own < 0 ? fields.count - 1 : own);
    }
  }

  /** The user has named this capture as the level, so lower case and numbers are accepted too. */
  private levelIn({ state: { matcher }, at }: Capture): number {
    const { spans } = matcher;
    if (spans[at + 1] - spans[at] > LONGEST_LEVEL) return Level.none;
    const text = this.bytes.toString('latin1', spans[at], spans[at + 1]);
    let level = this.levels.get(text);
    if (level !== undefined) return level;
    const word = Buffer.from(text.trim().toUpperCase());
    level = /^\s*\d+\s*$/.test(text)
      ? levelOfNumber(Number(text))
      : this.word.read(word, 0, word.length);
    if (level !== Level.none) this.levels.set(text, level);
    return level;
  }
}
