// What rows of columns draw, and what they keep for searching and copying.
import { expect, test } from 'vitest';
import {
  FoldState,
  withCutsApplied,
  allChunks,
  fileOfRow,
  findTextOrField,
  glyphsOf,
  openRows,
  openSource,
} from '../../src/query';
import { sharedAffixes } from '../../src/query/rows/shortening';
import { file } from '../support/files';

const UUID = '7c1e52aa-90bd-4f0e-8a41-5d3c2b1a0f99';
const HEX = 'be11a0c4d2e94f7788aa13579bdf0246';
const STAMP = '2026-03-10 15:05:00.000';

async function open(texts, columns, chosenWidths?) {
  const operands = Object.entries(texts).map(([name, text]) => ({ path: file(name, `${text}\n`) }));
  const source = openSource({ operands, merge: operands.length > 1, rotated: false }, {});
  while (source.isLoading) await source.changed.next();
  const readable = { folds: new FoldState(), chosenWidths };
  const rows = openRows(source.document, [], { columns, readable });
  while (!rows.isComplete) await rows.changed.next();
  return rows;
}

function drawn(rows) {
  const lines = [];
  for (let key = rows.first(); key !== undefined; key = rows.next(key)) {
    const row = rows.row(key);
    lines.push(withCutsApplied(glyphsOf(row.text, row, 0, Infinity), row.cuts).text);
  }
  return lines;
}

function find(rows, text, from?) {
  const term = { text, syntax: 'literal', caseSensitive: false };
  return findTextOrField(rows, {
    term,
    from,
    backward: false,
    abort: new AbortController().signal,
  });
}

test.each([
  [`sent [job-${UUID} ${HEX} - default] on`, 'sent [job-7c1e52aa…] on'],
  [`café ${UUID} ${HEX} über`, 'café 7c1e52aa… be11a0c4… über'],
  [`sent [${UUID} failed]`, 'sent [7c1e52aa… failed]'],
  ['span 0000000000000000a1b2c3d4e5f60718', 'span …e5f60718'],
  [`trace: ${HEX} span_id: 0a1b2c3d4e5f6071 sent`, 'trace: be11a0c4… sent'],
  ['paid 12345678901234567890 cents', 'paid 12345678901234567890 cents'],
])('%s is drawn as %s, and copied whole', async (message, shown) => {
  const rows = await open({ 'a.log': `${STAMP} INFO up\n${STAMP} INFO ${message}` }, ['message']);
  expect(drawn(rows)[1]).toBe(shown);
  expect(Buffer.concat([...allChunks(rows)]).toString()).toBe(`up\n${message}\n`);
});

test('the hidden part of an id is found', async () => {
  const rows = await open({ 'a.log': `${STAMP} INFO got ${UUID}` }, ['message']);
  expect((await find(rows, '5d3c2b1a0f99'))?.from.at).toBe(28);
});

test('sources lose what they share, and columns stay in line at any chosen width', async () => {
  const widths = new Map();
  const texts = {
    'shop-cart-service.log': `${STAMP} INFO added`,
    'shop-address-verification-service.log': '2026-03-10 15:05:01.000 INFO checked',
  };
  const rows = await open(texts, ['source', 'message'], widths);
  expect(drawn(rows)).toEqual(['…cart…           added', '…address-…tion…  checked']);
  widths.set('source', 6).set('message', 5);
  expect(drawn(rows)).toEqual(['…cart…  added', '…ad…n…  chec…']);
  widths.set('source', 24).delete('message');
  expect(drawn(rows)[1]).toBe('…address-verification…    checked');
  expect(rows.headings.at(-1).start).toBe(26);
  const uncounted = { document: rows.document, row: rows.row, lineOf: () => undefined };
  expect(fileOfRow(uncounted, rows.last()).path).toContain('address');
});

test('short names keep what they share', () => {
  expect(sharedAffixes(['web-1.log', 'web-2.log'])).toEqual({ prefix: '', suffix: '' });
});

test('dates have their year only in a log that spans more than one', async () => {
  const log = (year) => ({ 'a.log': `${year}-01-01 23:59:59.000 INFO a\n${STAMP} INFO b` });
  expect(drawn(await open(log(2025), ['time']))[1]).toBe(STAMP);
  expect(drawn(await open(log(2026), ['time']))[1]).toBe(STAMP.slice(5));
});

test("a compiler's margin stays after a stamp", async () => {
  const lines = [
    'cc -c pay.c',
    'linking now',
    '  pay.c:7:3: error: no total',
    '    7 |   total += 1;',
    '      |   ^~~~~',
    '      |',
  ];
  const text = lines.map((line) => `2026-03-10T15:05:00.000Z ${line}`).join('\n');
  expect(drawn(await open({ 'a.log': text }, ['message']))).toEqual(lines);
});

test("a comparison finds the field's cell, or the start of a row that has none", async () => {
  const text = [200, 404, 200]
    .map((status) => `10.0.0.7 - - [10/Mar/2026:15:05:00 +0000] "GET /404 HTTP/1.1" ${status} 12`)
    .join('\n');
  const rows = await open({ 'a.log': text }, ['method', 'status', 'path']);
  const row = rows.next(rows.first());
  const hit = await find(rows, 'status=404');
  expect(hit).toEqual({ from: { row, at: 9 }, to: { row, at: 12 } });
  expect(await find(rows, 'status=404', hit.to)).toBeUndefined();
  expect(await find(rows, 'status=500|404')).toEqual(hit);
  const plain = await open({ 'b.log': text }, ['message', '*']);
  expect((await find(plain, 'status>=400')).to).toEqual({ row, at: 0 });
});
