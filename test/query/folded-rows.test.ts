// Folds over a log of several blocks.
import { expect, test } from 'vitest';
import { FoldState, allChunks, findNext, openRows, openSource } from '../../src/query';
import { file } from '../support/files';

const ENTRIES = 3000;
const TRACE = `java.io.IOException: reset\n${'\tat shop.Pay.charge(Pay.java:12)\n'.repeat(9)}`;
const entry = (number) =>
  `${new Date(Date.UTC(2026, 2, 10, 15, 0, number)).toISOString()} ERROR order ${number} failed\n${TRACE}`;

async function open(folds) {
  const path = file('a.log', Array.from({ length: ENTRIES }, (_, at) => entry(at)).join(''));
  const source = openSource({ operands: [{ path }], merge: false, rotated: false }, {});
  const rows = openRows(source.document, [], { columns: ['message'], readable: { folds } });
  while (!rows.isComplete) await rows.changed.next();
  return rows;
}

function keysOf(rows, start, step) {
  const keys = [];
  for (let key = rows[start](); key !== undefined; key = rows[step](key)) keys.push(key);
  return keys;
}

test('a trace folds whole across the end of a block, in either direction', async () => {
  const rows = await open(new FoldState());
  expect(Buffer.concat([...allChunks(rows)]).toString()).toBe(
    Array.from({ length: ENTRIES }, (_, at) => `order ${at} failed  [+10 lines]\n`).join(''),
  );
  expect(keysOf(rows, 'last', 'previous').reverse()).toEqual(keysOf(rows, 'first', 'next'));
  rows.close();
});

test('runs count every entry once, and a search finds what they hide', async () => {
  const folds = new FoldState();
  folds.foldsRepeats = true;
  const rows = await open(folds);
  while (rows.folding.foldsOver(0)[0].kind !== 'run') await rows.changed.next();
  const keys = keysOf(rows, 'first', 'next');
  expect(keys.length).toBeLessThan(6);
  expect(keys.reduce((sum, key) => sum + rows.folding.foldsOver(key)[0].count, 0)).toBe(ENTRIES);
  const term = { text: 'order 7 ', syntax: 'literal', caseSensitive: false };
  const hit = await findNext(rows, { term, backward: false, abort: new AbortController().signal });
  expect(rows.lineOf(hit.from.row)).toBe(77);
  expect(rows.folding.shownKey(hit.from.row)).toBe(0);
  rows.close();
});
