// What the engine should answer, worked out in the plainest way, on strings in memory.
import { closeSync, openSync } from 'node:fs';
import fc from 'fast-check';
import { Extract, formatRows, textFilter } from '../../src/query';
import { bytesIn } from '../../src/text/core/bytes';
import { Document } from '../../src/text/document';
import { file } from './files';

export function linesOf(text) {
  const lines = text.split(/\r\n|\r|\n/);
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

export function expressionOf({ text, regexp, caseSensitive }, flags = '') {
  const literals = text
    .split('|')
    .filter(Boolean)
    .sort((a, b) => b.length - a.length);
  const escaped = (literals.length > 0 ? literals : [text]).map((literal) =>
    literal.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'),
  );
  return new RegExp(regexp ? text : escaped.join('|'), `su${caseSensitive ? '' : 'i'}${flags}`);
}

function applyFilter(rows, filter, entryOf) {
  const isHit = rows.map(({ text }) => expressionOf(filter.test).test(text));
  const hitEntries = new Set(rows.filter((_, index) => isHit[index]).map(entryOf));
  const isCore = filter.test.records ? rows.map((row) => hitEntries.has(entryOf(row))) : isHit;
  if (filter.not)
    return rows.filter((_, index) => !isCore[index]).map(({ number, text }) => ({ number, text }));
  const { context } = filter;
  return rows.flatMap(({ number, text }, index) => {
    const isNear = isCore.slice(Math.max(0, index - context), index + context + 1).includes(true);
    const hasGap =
      context > 0 && index >= context && isCore.lastIndexOf(true, index) === index - context;
    return isNear ? [{ number, text, isStarred: isHit[index], hasGap }] : [];
  });
}

/** For text with no timestamps. */
export function expectedRows(text, filters) {
  const lines = linesOf(text);
  const entryOf = ({ number }) => lines.slice(0, number).filter((line) => /^\S/.test(line)).length;
  const all = lines.map((line, index) => ({ number: index + 1, text: line }));
  return filters
    .reduce((rows, filter) => applyFilter(rows, filter, entryOf), all)
    .map(
      (row) =>
        `${row.isStarred ? '*' : ' '}${row.number} : ${row.text} \n${row.hasGap ? '\n' : ''}`,
    )
    .join('');
}

export function joined(chunks) {
  return Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk))).toString();
}

export async function idle(work) {
  do await new Promise(setImmediate);
  while (work.isBusy);
}

/** The document has all the bytes, unless `size` says how many so far. */
export async function withDocument(content, blockSize, use, size = undefined) {
  const fd = openSync(file('document', content), 'r');
  const document = new Document(blockSize);
  document.origins.add({ path: 'document' }, 0);
  const grow = (length, isFinal) => document.update(bytesIn(fd, 0, length), isFinal);
  grow(size ?? Buffer.byteLength(content), size === undefined);
  try {
    return await use(document, grow);
  } finally {
    closeSync(fd);
  }
}

export async function rowsOf(document, filters) {
  const extract = new Extract(document, filters);
  await idle(extract);
  if (extract.failure) throw extract.failure;
  const rows = joined(formatRows(extract, 0, extract.settledLines));
  extract.close();
  return rows;
}

const piece = fc.constantFrom(
  'a',
  'b',
  'A',
  'ab',
  'abab',
  'k',
  'K',
  '\u212a',
  'é',
  'É',
  'ß',
  'ж',
  'Ж',
  '中',
  '😀',
  ' ',
  '\t',
  '.',
  '1',
  '\0',
);
const word = fc.array(piece, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(''));

export const anyText = fc
  .array(
    fc.oneof(
      { weight: 5, arbitrary: word },
      { weight: 2, arbitrary: fc.constantFrom('\n', '\n', '\r\n', '\r') },
    ),
    { maxLength: 120, size: 'max' },
  )
  .map((parts) => parts.join(''));

export const tinyBlockSize = fc.constantFrom(1, 2, 3, 7, 16, 64, 256);

export const anyPattern = fc.oneof(
  fc.record({
    text: fc.array(word, { minLength: 1, maxLength: 12 }).map((words) => words.join('|')),
    regexp: fc.constant(false),
  }),
  // So many that they are looked up in a table.
  fc.record({
    text: fc
      .array(fc.tuple(word, word), { minLength: 30, maxLength: 50 })
      .map((pairs) => pairs.map((pair) => pair.join('')).join('|')),
    regexp: fc.constant(false),
  }),
  fc.record({ text: word, regexp: fc.constant(false) }),
  fc.record({
    text: fc.constantFrom(
      '^a',
      'b$',
      '^$',
      'ab.*é',
      '(ab)+1?',
      '[^a]\\s',
      'a{2}|жк?',
      '^.{3}$',
      'ab(?!a)',
      '(?<=a)b',
      '\\d\\.',
      'abab|中.',
      'ab.*1|k',
      '^[^ ]{2}$',
    ),
    regexp: fc.constant(true),
  }),
);

export const anyFilter = fc
  .tuple(
    anyPattern,
    fc.record({
      context: fc.nat(3),
      caseSensitive: fc.boolean(),
      not: fc.boolean(),
      records: fc.boolean(),
    }),
  )
  .map(([pattern, options]) => textFilter(pattern.text, { ...pattern, ...options }));
