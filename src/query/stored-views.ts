// Views: filters, templates and columns that are kept by name, a JSON file each.
import { mkdirSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { levelNamed } from '../log/levels/levels';
import { type Template, templateOf } from '../log/templates/template';
import { checkUserTime } from '../log/time/user-time';
import { UserError, errorCode, reasonOf } from '../system/errors';
import { hasStrayBytes, printable } from '../system/file-names';
import { writeAtomically, xdgHome } from '../system/files';
import { parseFieldTest } from './filter/entry-tests';
import {
  type Filter,
  type MarkedFilter,
  type SimpleTest,
  type Test,
  type TimeTest,
  endsOf,
  filterWords,
  typedFilter,
  alternativesOf,
  unmarked,
  withAlternativesJoined,
} from './filter/filter';
import { parseColumns } from './rows/columns';

/** Format 2 adds `or`. A view that has none is written in format 1, which earlier versions read. */
const FORMAT = 2;
const SUFFIX = '.json';
const LONGEST_NAME_BYTES = 200;
const LARGEST_FILE_BYTES = 1 << 24;

export interface StoredView {
  readonly filters: readonly Filter[];
  readonly templates: readonly Template[];
  readonly columns?: readonly string[];
}

/** The defaults for keys that the file leaves out. A given value must have the type of its default. */
const BLANK_VIEW = {
  format: 0,
  filters: [] as unknown[],
  templates: [] as unknown[],
  columns: [] as unknown[],
};
const BLANK_TEMPLATE = { text: '', isRegexp: false };
/** A filter is stored as its command-line options give it, so a time stays as it was typed. */
const BLANK_FILTER = {
  kind: '',
  value: '',
  context: 0,
  case: false,
  regexp: false,
  records: false,
  not: false,
  or: false,
};

type FilterRecord = typeof BLANK_FILTER;

function typeOf(value: unknown): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'list' : typeof value;
}

/** An unknown key is refused, since a view that was read in part would show the wrong entries. */
function filledIn<Shape extends object>(
  value: unknown,
  blank: Shape,
  needed: keyof Shape & string,
): Shape {
  if (typeOf(value) !== 'object' || !(needed in (value as object)))
    throw new UserError(`"${needed}" is missing`);
  for (const [key, given] of Object.entries(value as object)) {
    if (!Object.hasOwn(blank, key)) throw new UserError(`"${key}" is not a known key`);
    const wanted = typeOf(blank[key as keyof Shape]);
    if (typeOf(given) !== wanted) throw new UserError(`"${key}" is not a ${wanted}`);
  }
  return { ...blank, ...(value as object) };
}

function timeTest(kind: TimeTest['kind'], time: string): TimeTest {
  for (const moment of kind === 'outside' ? endsOf(time) : [time]) checkUserTime(moment);
  return { kind, time };
}

type KindOfRecord = Exclude<SimpleTest['kind'], 'text'> | 'matches';

/** The Record type requires a reader for every kind of test, so any view that is saved can be read. */
const TEST_READERS: Readonly<Record<KindOfRecord, (record: FilterRecord) => Test>> = {
  matches: ({ value: text, case: caseSensitive, regexp, records }) => ({
    kind: 'text',
    text,
    caseSensitive,
    regexp,
    records,
  }),
  field: ({ value, case: caseSensitive }) => parseFieldTest(value, caseSensitive),
  level: ({ value }) => ({ kind: 'level', level: levelNamed(value) }),
  since: ({ value }) => timeTest('since', value),
  until: ({ value }) => timeTest('until', value),
  outside: ({ value }) => timeTest('outside', value),
};

function testOf(record: FilterRecord): Test {
  const { kind } = record;
  if (!Object.hasOwn(TEST_READERS, kind)) throw new UserError(`"${kind}" is not a kind of filter`);
  return TEST_READERS[kind as KindOfRecord](record);
}

function filterFrom(value: unknown): MarkedFilter {
  const record = filledIn(value, BLANK_FILTER, 'value');
  const { not, context, or } = record;
  if (!Number.isSafeInteger(context) || context < 0)
    throw new UserError('"context" is not a whole number');
  return { ...typedFilter({ test: testOf(record), not, context }), or };
}

function recordOf(filter: Filter, place: number): Partial<FilterRecord> {
  const [option, value, ...switches] = filterWords({ ...filter, context: 0 });
  return {
    kind: option.slice(2),
    value,
    context: filter.context || undefined,
    or: place > 0 || undefined,
    ...Object.fromEntries(switches.map((word) => [word.slice(2), true])),
  };
}

function viewFrom(content: unknown): StoredView {
  const { format, filters, templates, columns } = filledIn(content, BLANK_VIEW, 'format');
  if (format !== 1 && format !== FORMAT) throw new UserError(`there is no format ${format}`);
  if (columns.some((name) => typeof name !== 'string'))
    throw new UserError('a column name is not a string');
  return {
    filters: withAlternativesJoined(filters.map(filterFrom)).map(unmarked),
    templates: templates
      .map((each) => filledIn(each, BLANK_TEMPLATE, 'text'))
      .map(({ text, isRegexp }) => templateOf(text, isRegexp)),
    columns: columns.length > 0 ? parseColumns(columns.join()) : undefined,
  };
}

function viewsFolder(): string {
  return join(xdgHome('CONFIG'), 'xpg', 'views');
}

function isName(name: string): boolean {
  return (
    /^[^-.\s\p{Cc}]\P{Cc}*$/u.test(name) &&
    Buffer.byteLength(name) <= LONGEST_NAME_BYTES &&
    !hasStrayBytes(name)
  );
}

/** A name with a slash is a path. */
function pathOf(name: string): string {
  if (name.includes('/')) return name;
  if (isName(name)) return join(viewsFolder(), name + SUFFIX);
  throw new UserError(
    `"${printable(name)}" cannot name a view. A name is plain text of 1 to ${LONGEST_NAME_BYTES} bytes that does not start with a dot, a dash or a space.`,
  );
}

export function viewNames(): string[] {
  try {
    return readdirSync(viewsFolder())
      .filter((file) => file.endsWith(SUFFIX))
      .map((file) => file.slice(0, -SUFFIX.length))
      .filter(isName)
      .sort((a, b) => a.localeCompare(b));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw new UserError(
      `Cannot list the views in ${printable(viewsFolder())}: ${reasonOf(error)}.`,
    );
  }
}

/** Returns undefined if there is no such file, and throws a UserError for one that cannot be used. */
function load(path: string): StoredView | undefined {
  const refusal = (fault: string): UserError =>
    new UserError(
      printable(`The view ${path} ${fault.replace(/\.$/, '')}. The file is left as it is.`),
    );
  let content: unknown;
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > LARGEST_FILE_BYTES)
      throw new UserError('it is not a regular file of at most 16 MiB');
    content = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw refusal(
      error instanceof SyntaxError
        ? 'is damaged: it is not JSON'
        : `cannot be read: ${reasonOf(error)}`,
    );
  }
  const { format } = Object(content) as { format?: unknown };
  if (typeof format === 'number' && format > FORMAT)
    throw refusal(`has format ${format}, from a later version of xpg`);
  try {
    return viewFrom(content);
  } catch (error) {
    throw error instanceof UserError ? refusal(`is damaged: ${error.message}`) : error;
  }
}

/** Throws a UserError if the view is missing or cannot be used. */
export function readView(name: string): StoredView {
  const view = load(pathOf(name));
  if (view) return view;
  if (name.includes('/')) throw new UserError(`There is no view at ${printable(name)}.`);
  const names = viewNames();
  const known =
    names.length > 0 ? `The views are: ${names.join(', ')}.` : '--save-view NAME makes one.';
  throw new UserError(`There is no view "${name}". ${known}`);
}

/** Whether saving would replace a view. Throws a UserError if saving would be refused. */
export function hasView(name: string): boolean {
  return load(pathOf(name)) !== undefined;
}

/** Replaces an existing file only if it is a readable view, and otherwise throws a UserError. */
export async function saveView(
  name: string,
  { filters, templates, columns }: StoredView,
): Promise<void> {
  const path = pathOf(name);
  load(path);
  if (filters.length === 0 && templates.length === 0 && !columns)
    throw new UserError('There is no filter, template or column to save as a view.');
  const content = {
    format: filters.some(({ test }) => test.kind === 'any') ? FORMAT : 1,
    filters: filters.flatMap((filter) => alternativesOf(filter).map(recordOf)),
    templates: templates.map(({ text, isRegexp }) => ({ text, isRegexp })),
    columns,
  };
  try {
    if (path !== name) mkdirSync(viewsFolder(), { recursive: true, mode: 0o700 });
    await writeAtomically(path, `${JSON.stringify(content, undefined, 2)}\n`);
  } catch (error) {
    throw new UserError(`Cannot save the view ${printable(path)}: ${reasonOf(error)}.`);
  }
}
