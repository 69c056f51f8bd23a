// One entry in full, as lines for a person to read: nested JSON indented, and a stack trace as lines.
import type { Document } from '../text/document';
import { readPiece } from '../text/core/plain-text';
import { restOfEntry } from './entry-lines';
import type { EntryRecord } from './record/record';
import { Field, nameOfOwnKey } from './fields';
import { logOf } from './log';
import { ValueKind } from './line/field-list';

export interface DetailLine {
  readonly label: string;
  readonly text: string;
  /** The field that the line shows, or a part of. */
  readonly field?: { readonly key: string; readonly value: string };
}

/** So many lines of an entry are shown. */
const MOST_LINES = 500;
const LONGEST_LINE = 2000;
const INDENT = '  ';

/** It works on the text, since parsing would round large integers. */
function indentJson(json: string): string {
  let depth = 0;
  return json.replace(/"(?:\\.|[^"\\])*"|[[{]\s*[\]}]|\s*([[{,\]}:])\s*/g, (all, mark?: string) => {
    if (mark === undefined) return all;
    if (mark === ':') return ': ';
    depth += Number('[{'.includes(mark)) - Number(']}'.includes(mark));
    const newLine = `\n${INDENT.repeat(Math.max(0, depth))}`;
    return ']}'.includes(mark) ? newLine + mark : mark + newLine;
  });
}

function linesOf(
  label: string,
  shown: string,
  field?: DetailLine['field'],
  hanging: string = INDENT,
): DetailLine[] {
  const indent = `${/^ */.exec(label)?.[0]}${hanging}`;
  const [first, ...rest] = shown.replace(/\r?\n$/, '').split(/\r?\n/);
  return [{ label, text: first, field }, ...rest.map((text) => ({ label: indent, text, field }))];
}

function fieldLines(record: EntryRecord): DetailLine[] {
  const common = ['time', 'level', 'message'].flatMap((key) => {
    const value = new Field(key).text(record);
    return value ? linesOf(`${key}: `, value, { key, value }) : [];
  });
  const used = record.parser.builtInFields().map(([, index]) => index);
  const fields = record.fields();
  const depths: number[] = [];
  const own = Array.from({ length: fields.count }, (_, index) => {
    const parent = fields.parent(index);
    depths[index] = parent < 0 ? 0 : depths[parent] + 1;
    const name = fields.name(index);
    const label = `${INDENT.repeat(depths[index])}${name.slice(parent < 0 ? 0 : fields.name(parent).length + 1)}: `;
    if (fields.kind(index) === ValueKind.object) return [{ label, text: '' }];
    const value = fields.text(index);
    if (used.includes(index)) return [];
    const field = { key: nameOfOwnKey(name), value };
    return fields.kind(index) === ValueKind.array
      ? linesOf(label, indentJson(value), field, '')
      : linesOf(label, value, field);
  });
  return [...common, ...own.flat()];
}

/** The details of the entry that starts at an offset. */
export function detailsAt(document: Document, start: number): DetailLine[] {
  const lineAt = (at: number): DetailLine => ({
    label: '',
    text: readPiece(document.text, at, at + LONGEST_LINE).plain.toString(),
  });
  const { record, startsEntry } = logOf(document).readLine(start);
  const lines = startsEntry ? fieldLines(record) : [lineAt(start)];
  const most = lines.length + MOST_LINES;
  for (const offset of restOfEntry(document, start)) {
    if (lines.length === most) return [...lines, { label: '', text: '...' }];
    lines.push(lineAt(offset));
  }
  return lines;
}
