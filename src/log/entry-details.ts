// One entry in full, as lines for a person to read: nested JSON indented, and a stack trace as lines.
import { UserError } from '../system/errors';
import { printable } from '../system/file-names';
import type { Document } from '../text/document';
import { readPiece } from '../text/core/plain-text';
import { restOfEntry } from './entry-lines';
import type { EntryRecord } from './record/record';
import { COMMON_FIELDS, Field, nameOfOwnKey } from './fields';
import { HEADER_FIELDS } from './header-fields';
import { WILDCARD, wildcardValues } from './patterns/wildcards';
import type { LogFormat } from './record/format';
import { type Template, partsOf, templateOf } from './templates/template';
import { logOf } from './log';
import { ValueKind } from './line/field-list';

export interface DetailLine {
  readonly label: string;
  readonly text: string;
  /** The field whose value the line shows, in whole or in part. */
  readonly field?: { readonly key: string; readonly value: string };
  /** The `<*>` whose value the line shows, as the pattern's text on each side of it. */
  readonly wildcard?: WildcardContext;
}

interface WildcardContext {
  readonly before: string;
  readonly after: string;
}

/** The most continuation lines that are shown for one entry. */
const MOST_LINES = 500;
const LONGEST_LINE = 2000;
const INDENT = '  ';

/** Indents the text itself, since JSON.parse would round large integers. */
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

/** The pattern, and a line for each `<*>`, if the message as it is written fits the pattern. */
function patternLines(record: EntryRecord): DetailLine[] {
  const value = new Field('pattern').text(record);
  if (!value) return [];
  const [message] = record.messageText().split('\n', 1);
  const exception = new Field('exception').text(record);
  const ending = ` [${exception}]`;
  const bare = value.endsWith(ending) ? value.slice(0, -ending.length) : value;
  const pieces = bare.split(WILDCARD);
  const wildcards = (wildcardValues(pieces, message.trim().replace(/[ \t]+/g, ' ')) ?? []).map(
    (text, at): DetailLine => ({
      label: `${INDENT}${WILDCARD} ${at + 1}: `,
      text,
      wildcard: {
        before: pieces.slice(0, at + 1).join(WILDCARD),
        after: pieces.slice(at + 1).join(WILDCARD),
      },
    }),
  );
  return [...linesOf('pattern: ', value, { key: 'pattern', value }), ...wildcards];
}

/** Lines for the derived fields. A field is left out if the entry has a key of the same name. */
function derivedLines(record: EntryRecord, own: readonly DetailLine[]): DetailLine[] {
  return [...HEADER_FIELDS, 'request', 'exception'].flatMap((key) => {
    const value = own.some(({ field }) => field?.key === key) ? '' : new Field(key).text(record);
    return value ? linesOf(`${key}: `, value, { key, value }) : [];
  });
}

/** Builds the template that turns one `<*>` into a named field. Throws a UserError for a bad name. */
export function templateForWildcard(
  { before, after }: WildcardContext,
  name: string,
  lines: readonly DetailLine[],
): Template {
  const refuse = (fault: string): UserError => new UserError(`"${printable(name)}" ${fault}.`);
  if (name === '*' || partsOf(`<${name}>`)[1] !== name)
    throw refuse(
      'cannot name a field. Start with a letter, and use only letters, digits and _ . @ -',
    );
  if (COMMON_FIELDS.includes(name) || lines.some(({ field }) => field?.key === name))
    throw refuse('is a field of this entry already. Choose another name');
  // Angle brackets in the log's own text must not be taken for a placeholder.
  const unnamed = (text: string): string =>
    partsOf(text)
      .map((part, at) => (at % 2 === 1 ? WILDCARD : part))
      .join('');
  return templateOf(`${unnamed(before)}<${name}>${unnamed(after)}`);
}

/** Extends `detailsAt` with the derived fields and, once patterns have been learnt, the pattern. */
export function fullDetailsAt(document: Document, start: number, format: LogFormat): DetailLine[] {
  const lines = detailsAt(document, start);
  const { record, startsEntry } = logOf(document).readLine(start, format);
  if (!startsEntry) return lines;
  const afterFields = lines.findLastIndex(({ label }) => label !== '') + 1;
  return lines.toSpliced(afterFields, 0, ...derivedLines(record, lines), ...patternLines(record));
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
