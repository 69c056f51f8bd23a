// Reads a line by the log's layouts, and lays what the user's templates find over that.
import { LF } from '../../text/core/bytes';
import { Level, LevelWord, levelOfNumber } from '../levels/levels';
import { OPEN_BRACE, find } from '../line/ascii';
import { type Key, ValueKind, keyOf } from '../line/field-list';
import type { ParserChoice } from '../syntax/choice';
import { BARE_LAYOUT, NOT_YET, Parser, type Workspace, takesAll } from '../syntax/syntax';
import type { Stamp } from '../time/stamp';
import { type Fitter, fitterOf } from './fitter';
import { type Template, REPLACED_FIELDS } from './template';

const LONGEST_LEVEL = 32;

/** One template, and how it fared on the line that is being read. */
class Trial {
  readonly fitter: Fitter;
  readonly keys: readonly Key[];
  readonly replacesReading: boolean;
  readonly fitMark: Uint8Array;
  /** Undefined until the template has been tried on this line. */
  fits?: boolean;
  /** The `ValueKind` of the values that the template found. */
  kind: number = ValueKind.plain;

  constructor(template: Template) {
    this.fitter = fitterOf(template);
    this.keys = this.fitter.names.map(keyOf);
    this.replacesReading = this.fitter.names.some((name) => REPLACED_FIELDS.includes(name));
    this.fitMark = new Uint8Array(template.fitMark);
  }
}

/** A named hole of one template. `at` is the place of its start among the spans. */
interface Hole {
  readonly trial: Trial;
  readonly at: number;
}

export class TemplateParser extends Parser {
  private readonly trials: readonly Trial[];
  private readonly timeHoles: readonly Hole[];
  private readonly levelHoles: readonly Hole[];
  private readonly messageHoles: readonly Hole[];
  private readonly bare: Parser = this.workspace.parserFor(BARE_LAYOUT, this.workspace);
  private readonly word = new LevelWord();
  private readonly levels = new Map<string, number>();
  /** The fields whose values the templates have given. */
  private readonly made: number[] = [];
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
    this.trials = templates.map((template) => new Trial(template));
    [this.timeHoles, this.levelHoles, this.messageHoles] = REPLACED_FIELDS.map((name) =>
      this.trials
        .map((trial) => ({ trial, at: 2 * trial.fitter.names.indexOf(name) }))
        .filter(({ at }) => at >= 0),
    );
  }

  /** With this getter the class can stand in for a `Choice`, as the parser of every line. */
  get parser(): Parser {
    return this;
  }

  override get payload(): Parser {
    const { inner } = this;
    return inner.payload === inner ? this : inner.payload;
  }

  override get ownPayload(): Parser {
    const isReplaced = this.trials.some((trial) => trial.replacesReading && this.fits(trial));
    return isReplaced ? this.payload : this.inner.payload;
  }

  /** If a template gives the time, this is its index, and the two ends of the stamp. */
  get timeSource(): { index: number; start: number; end: number } | undefined {
    const hole = this.firstFilled(this.timeHoles);
    if (!hole) return undefined;
    const { start, end } = hole.trial.fitter.finder;
    return { index: this.trials.indexOf(hole.trial), start, end };
  }

  read(start: number, end: number): boolean {
    const { trials } = this;
    let isStart = this.choice.read(start, end);
    this.inner = this.choice.parser;
    this.start = start;
    this.end = end;
    this.ownsLine = this.inner.ownsLine;
    this.continuesStep = this.inner.continuesStep;
    this.isWhole = undefined;
    this.knownLevel = this.textStart = NOT_YET;
    if (this.made.length > 0) this.made.length = 0;
    for (const trial of trials) trial.fits = undefined;
    if (this.timeHoles.length > 0) isStart = this.startsByTime(isStart);
    // Templates that have not yet matched are always tried, so any pass reveals those that match nothing.
    if (isStart) for (const trial of trials) if (trial.fitMark[0] === 0) this.fits(trial);
    return isStart;
  }

  override nextStep(step: number): number {
    return this.inner.nextStep(step);
  }

  stamp(): Stamp | undefined {
    return this.firstFilled(this.timeHoles)?.trial.fitter.finder.stamp ?? this.inner.stamp();
  }

  level(): number {
    if (this.knownLevel !== NOT_YET) return this.knownLevel;
    const hole = this.firstFilled(this.levelHoles);
    return (this.knownLevel = hole ? this.levelIn(hole) : this.inner.level());
  }

  listFields(): boolean {
    if (this.isWhole !== undefined) return this.isWhole;
    this.isWhole = this.inner.listFields();
    // What looks like damaged JSON may be just what a template describes.
    if (!this.isWhole && this.trials.some((trial) => trial.replacesReading && this.fits(trial))) {
      this.readBare();
      this.isWhole = this.inner.listFields();
    }
    if (this.isWhole) for (const trial of this.trials) if (this.fits(trial)) this.addFields(trial);
    return this.isWhole;
  }

  findMessage(): number {
    const hole = this.firstFilled(this.messageHoles);
    if (hole) {
      this.messageStart = hole.trial.fitter.spans[hole.at];
      this.messageEnd = hole.trial.fitter.spans[hole.at + 1];
      return -1;
    }
    const field = this.inner.findMessage();
    const isTaken = this.made.includes(field);
    this.messageStart = isTaken ? this.textStart : this.inner.messageStart;
    this.messageEnd = isTaken ? this.textEnd : this.inner.messageEnd;
    return isTaken ? -1 : field;
  }

  override builtInFields(): [name: string, index: number][] {
    this.listFields();
    const holes = [this.timeHoles, this.levelHoles, this.messageHoles];
    const replaced = REPLACED_FIELDS.filter((_, index) => this.firstFilled(holes[index]));
    const { inner, made } = this;
    // The key in which an envelope holds its payload says nothing more than the template's fields do.
    const isWrapping = (name: string, index: number): boolean =>
      name === 'message' && index < inner.payload.firstField;
    return inner
      .builtInFields()
      .filter(([name, index]) => !replaced.includes(name) || isWrapping(name, index))
      .filter(([, index]) => !made.includes(index));
  }

  override countLines(): number {
    return this.inner.countLines();
  }

  /**
   * A line that fills `<time>` starts an entry. Other lines do only if the log's own syntax recognises them.
   */
  private startsByTime(isStart: boolean): boolean {
    const { inner } = this;
    const isInner = inner.ownsLine && (inner.payload !== inner || !!inner.layout.isJson);
    if (!isStart && isInner) return false;
    if (!isStart) this.readBare();
    if (this.firstFilled(this.timeHoles)) return true;
    return isStart && !takesAll(inner.layout);
  }

  private readBare(): void {
    this.fields.cutAt(0);
    this.inner = this.bare;
    this.bare.read(this.start, this.end);
  }

  /** Of holes of one name, the first that the line fills. */
  private firstFilled(holes: readonly Hole[]): Hole | undefined {
    for (const hole of holes)
      if (this.fits(hole.trial) && hole.trial.fitter.spans[hole.at] >= 0) return hole;
    return undefined;
  }

  private fits(trial: Trial): boolean {
    if (trial.fits !== undefined) return trial.fits;
    const { bytes, inner, start, end } = this;
    const { fitter } = trial;
    const { payload } = inner;
    const isJson = bytes[start] === OPEN_BRACE && (!!inner.layout.isJson || payload !== inner);
    trial.kind = ValueKind.plain;
    trial.fits = trial.replacesReading
      ? isJson && payload !== inner && fitter.fit(payload.start, payload.end)
      : this.fitsMessage(fitter);
    if (!trial.fits) {
      if (isJson) trial.kind = ValueKind.escaped;
      trial.fits = fitter.fit(start, end);
    }
    if (trial.fits && trial.fitMark[0] === 0) trial.fitMark[0] = 1;
    return trial.fits;
  }

  private fitsMessage(fitter: Fitter): boolean {
    this.findText();
    const { bytes, textStart, textEnd } = this;
    // Only a message that had escapes can have several lines.
    if (textStart >= this.start && textEnd <= this.end) return fitter.fit(textStart, textEnd);
    for (let at = textStart; at < textEnd;) {
      const end = find(bytes, LF, at, textEnd);
      if (fitter.fit(at, end)) return true;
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
  private addFields({ keys, kind, fitter: { spans }, replacesReading }: Trial): void {
    const { fields, made } = this;
    // The stamp, level and message are cached first, since a template's field may replace their keys.
    this.stamp();
    this.level();
    this.findText();
    for (let hole = 0; hole < keys.length; hole++) {
      const { name } = keys[hole];
      const start = spans[2 * hole];
      const end = spans[2 * hole + 1];
      // A word that is no level is kept, as `.level`.
      const isUsed =
        replacesReading &&
        (name === 'level' ? this.level() !== Level.none : REPLACED_FIELDS.includes(name));
      if (start < 0 || isUsed) continue;
      const own = fields.find(keys[hole]);
      if (made.includes(own)) continue;
      if (own < 0) fields.addNamed(name, start, end, kind);
      else fields.setValue(own, start, end, kind);
      made.push(own < 0 ? fields.count - 1 : own);
    }
  }

  /** The user has named this hole as the level, so lower case and numbers are accepted too. */
  private levelIn({ trial: { fitter }, at }: Hole): number {
    const { spans } = fitter;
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
