// A line of text that ends in an entry of JSON: `14:05:30 api/7f2c {"level":"error","msg":"no stock"}`.
// The text keeps its stamp, and the object gives the level, the message and the keys.
import { Level } from '../../levels/levels';
import { CLOSE_BRACE, OPEN_BRACE, QUOTE, find, skipBlanks } from '../../line/ascii';
import type { Stamp } from '../../time/stamp';
import { shareOfLines } from '../evidence';
import { voteOnKeys } from './key-vote';
import { type Layout, type Nesting, type LineSample, Parser } from '../syntax';

export interface JsonInTextLayout extends Layout {
  readonly outer: Layout;
  readonly object: Layout;
}

/** After a level, words such as `got reply` are the entry's message, and the object is its data. */
const SENTENCE = /(^|\s)[A-Za-z]+[,:]? +[A-Za-z]+[:=]?\s/;

/** Where the object that ends a line opens, or -1. */
function startOfObject(bytes: Buffer, start: number, end: number): number {
  if (bytes[end - 1] !== CLOSE_BRACE) return -1;
  for (let at = start + 1; (at = find(bytes, OPEN_BRACE, at, end)) < end; at++)
    if (bytes[skipBlanks(bytes, at + 1, end)] === QUOTE) return at;
  return -1;
}

export class JsonInTextParser extends Parser<JsonInTextLayout> {
  private readonly text: Parser = this.workspace.parserFor(this.layout.outer, this.workspace);
  private readonly object: Parser = this.workspace.parserFor(this.layout.object, this.workspace);
  /** The parser that holds the line's message, chosen on demand by `settle`. */
  private inner?: Parser;
  private isListed: boolean = false;

  override get payload(): Parser {
    return this.settle();
  }

  read(start: number, end: number): boolean {
    const { text } = this;
    this.start = start;
    this.end = end;
    this.isListed = false;
    text.firstField = this.firstField;
    const isStart = text.read(start, end);
    this.ownsLine = text.ownsLine;
    this.inner = isStart ? undefined : text;
    return isStart;
  }

  stamp(): Stamp | undefined {
    return this.text.stamp() ?? this.settle().stamp();
  }

  level(): number {
    return this.settle().level() || this.text.level();
  }

  listFields(): boolean {
    if (this.settle() === this.object && !this.isListed)
      this.fields.addPairs(this.start, this.object.start);
    this.isListed = true;
    return this.settle().listFields();
  }

  findMessage(): number {
    const field = this.settle().findMessage();
    // If the object has no message key, the message is the text's, including the object.
    const holder = field < 0 ? this.text : this.object;
    if (field < 0 && this.inner !== holder) holder.findMessage();
    this.messageStart = holder.messageStart;
    this.messageEnd = holder.messageEnd;
    return field;
  }

  override builtInFields(): [name: string, index: number][] {
    const own = this.settle().builtInFields();
    const isTimed = (this.text.stamp()?.from ?? Infinity) < this.object.start;
    return isTimed ? own.filter(([name]) => name !== 'time') : own;
  }

  private settle(): Parser {
    return (this.inner ??= this.readObject() ? this.object : this.text);
  }

  private readObject(): boolean {
    const { bytes, object, fields, end } = this;
    const brace = startOfObject(bytes, this.start, end);
    if (brace < 0) return false;
    const { count } = fields;
    object.firstField = count;
    if (object.read(brace, end) && !this.isData(brace)) return true;
    fields.cutAt(count);
    return false;
  }

  private isData(brace: number): boolean {
    const { text, bytes } = this;
    if (text.level() === Level.none) return false;
    text.findMessage();
    return (
      text.messageStart < brace && SENTENCE.test(bytes.toString('latin1', text.messageStart, brace))
    );
  }
}

/** Returns a text's layout with the JSON inside it, if some sampled line ends in an entry. */
export function withJsonInText(sample: LineSample, text: Layout): Nesting | undefined {
  const objects = sample.lines.flatMap((line) => {
    const brace = line[0] === OPEN_BRACE ? -1 : startOfObject(line, 0, line.length);
    return brace < 0 ? [] : line.subarray(brace);
  });
  if (objects.length === 0) return undefined;
  const own = { syntax: 'json', isJson: true };
  const object = { ...voteOnKeys(sample.withLines(objects), own).layout, isStrict: true };
  const stamps = text.stamps.length > 0 ? text.stamps : object.stamps;
  const layout: JsonInTextLayout = { ...text, stamps, outer: text, object };
  let count = 0;
  sample.eachEntry(layout, ({ payload }) => (count += Number(payload.layout === object)));
  if (count === 0) return undefined;
  const evidence = shareOfLines(
    count / sample.lines.length,
    'end in an object that has two of a time, a level and a message',
  );
  return { layout, payloadReasons: [{ syntax: 'json', evidence, payloads: [] }] };
}
