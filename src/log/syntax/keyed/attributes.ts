// Writes OpenTelemetry's attributes, `[{"key":"a","value":{"intValue":"1"}}]`, as plain JSON: `"a":1,`.
// A comma follows every member and element, which the kernel's reader accepts.
import { Region, kernel } from '../../../text/kernel/kernel';
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  closingQuote,
  isDigit,
} from '../../line/ascii';
import { FieldList, type Key, ValueKind, keyOf } from '../../line/field-list';
import { Scratch } from '../../line/scratch';

const [KEY, VALUE, BODY, ATTRIBUTES, OF_RESOURCE] = [
  'key',
  'value',
  'body',
  'attributes',
  'resource.attributes',
].map(keyOf);
/** The first letters of `kvlistValue`, `arrayValue` and `intValue` tell them from the other types. */
const [MAP, LIST, INTEGER] = Buffer.from('kai');

export class AttributeWriter {
  constructor(
    private readonly fields: FieldList,
    private readonly scratch: Scratch,
  ) {}

  /** Writes the attributes of the record that is listed from `first` on, and then its other members. */
  writeRecord(first: number): void {
    const { fields } = this;
    const attributes = this.writeAttributes(ATTRIBUTES, first);
    const body = fields.find(BODY, first);
    for (let index = first; index < fields.count; index++) {
      if (fields.parent(index) >= 0 || index === attributes) continue;
      this.writeKey(fields.keyStart(index), fields.keyEnd(index));
      if (index === body && fields.kind(index) === ValueKind.object)
        this.writeTyped(fields.firstChild(index));
      else this.writeAsItIs(index);
      this.scratch.addByte(COMMA);
    }
  }

  /** Writes the list of attributes under a key, and returns its index or -1. */
  writeAttributes(key: Key, first: number): number {
    const index = this.fields.find(key, first);
    if (index < 0 || this.fields.kind(index) !== ValueKind.array) return -1;
    this.writeElements(index, true);
    return index;
  }

  /** Lists each object of an array in turn, and writes it as a member or as an element. */
  private writeElements(array: number, arePairs: boolean): void {
    const { fields } = this;
    const { bytes, count } = fields;
    const end = fields.valueEnd(array);
    for (let at = fields.valueStart(array), depth = 0, start = 0; at < end; at++) {
      if (bytes[at] === QUOTE) at = closingQuote(bytes, at, end);
      else if (bytes[at] === OPEN_BRACE && depth++ === 0) start = at;
      else if (bytes[at] === CLOSE_BRACE && --depth === 0) {
        if (fields.addJson(start, at + 1)) this.writeElement(count, arePairs);
        fields.cutAt(count);
      }
    }
  }

  private writeElement(first: number, isPair: boolean): void {
    const { fields } = this;
    if (isPair) {
      const key = fields.find(KEY, first);
      if (key < 0 || fields.isLiteral(key)) return;
      const value = fields.find(VALUE, first);
      this.writeKey(fields.valueStart(key), fields.valueEnd(key));
      this.writeTyped(value < 0 ? -1 : fields.firstChild(value));
    } else this.writeTyped(first < fields.count ? first : -1);
    this.scratch.addByte(COMMA);
  }

  /** Writes the value of a member such as `stringValue`, or null for the index -1. */
  private writeTyped(index: number): void {
    const { fields, scratch } = this;
    if (index < 0) return scratch.addText('null');
    const type = fields.bytes[fields.keyStart(index)];
    if (type === MAP || type === LIST) {
      const values = fields.firstChild(index);
      scratch.addByte(type === MAP ? OPEN_BRACE : OPEN_BRACKET);
      if (values >= 0) this.writeElements(values, type === MAP);
      if (fields.bytes[scratch.top - 1] === COMMA) scratch.top--;
      scratch.addByte(type === MAP ? CLOSE_BRACE : CLOSE_BRACKET);
    } else if (type === INTEGER && isDigit(fields.bytes[fields.valueEnd(index) - 1]))
      scratch.add(fields.valueStart(index), fields.valueEnd(index));
    else this.writeAsItIs(index);
  }

  private writeKey(start: number, end: number): void {
    this.scratch.add(start - 1, end + 1);
    this.scratch.addByte(COLON);
  }

  private writeAsItIs(index: number): void {
    const { fields } = this;
    const quotes = Number(!fields.isLiteral(index));
    this.scratch.add(fields.valueStart(index) - quotes, fields.valueEnd(index) + quotes);
  }
}

/** The `resource` attributes of a JSON object, as plain members. Overwrites any entry that was read. */
export function membersOfResource(object: string): string {
  const fields = new FieldList();
  const scratch = new Scratch(Region.assembled);
  scratch.addText(object.slice(0, scratch.room >> 3));
  fields.addJson(Region.assembled, scratch.close());
  const start = scratch.top;
  new AttributeWriter(fields, scratch).writeAttributes(OF_RESOURCE, 0);
  return kernel().bytes.toString('utf8', start, scratch.top);
}
