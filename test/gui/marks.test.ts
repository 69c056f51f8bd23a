import { copyFileSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { Marks } from '../../src/gui/viewer/features/marks/marks';
import { allFinished } from '../../src/kit/lifetime';
import { FileSource } from '../../src/text';
import { file, numberedLines, scratch } from '../support/files';
import { idle } from '../support/reference';

const STORE = '.local/state/xpg/marks.json';
const lines = (word, count = 20) => numberedLines(count, (line) => `${word} ${line}`);

async function open(path) {
  const source = new FileSource(path);
  const marks = new Marks(source);
  onTestFinished(() => {
    marks.close();
    source.close();
  });
  await marks.placed;
  return { source, marks };
}

/** Lines count from 1. */
async function mark(path, ...numbers) {
  const { source, marks } = await open(path);
  await idle(source.document.usePass().pass);
  for (const number of numbers) await marks.toggle(number - 1);
  return { source, marks };
}

async function markedIn(path) {
  return (await open(path)).marks.lines.map((line) => line + 1);
}

test('a mark is there when its file is opened again, until it is taken away', async () => {
  const path = file('a.log', lines('old'));
  await mark(path, 1, 7, 12);
  await mark(path, 12);
  expect(await markedIn(path)).toEqual([1, 7]);
});

test.each([
  ['renamed', 'anything.txt', (from, to) => renameSync(from, to)],
  ['copied', 'a.log.1', (from, to) => copyFileSync(from, to)],
  [
    'compressed',
    'a.log-20260301.gz',
    (from, to) => writeFileSync(to, gzipSync(readFileSync(from))),
  ],
])('a mark goes with a file that is %s, and not with its name', async (_how, name, rotate) => {
  const path = file('a.log', lines('old'));
  await mark(path, 7);
  rotate(path, scratch(name));
  writeFileSync(path, lines('new'));
  expect([await markedIn(scratch(name)), await markedIn(path)]).toEqual([[7], []]);
});

test('a mark moves up with its line when the file is trimmed, and goes if the line does', async () => {
  const path = file('a.log', lines('old'));
  await mark(path, 2, 5, 17);
  writeFileSync(path, lines('old').replace(/^(.*\n){4}/, '') + lines('new'));
  expect(await markedIn(path)).toEqual([1, 13]);
});

test('of equal lines, a mark stays with the one that follows the same line', async () => {
  const path = file('a.log', 'head\nx\nok\ny\nok\nz\nok\n');
  await mark(path, 5);
  writeFileSync(path, 'x\nok\ny\nok\nz\nok\n');
  expect(await markedIn(path)).toEqual([4]);
});

test('a reload looks for the marks again', async () => {
  const path = file('a.log', lines('old'));
  const { source, marks } = await mark(path, 7);
  writeFileSync(path, lines('new'));
  source.reload();
  await marks.placed;
  expect(marks.lines).toEqual([]);
});

test('marks of format version 1 open whole, and then follow their text', async () => {
  const path = file('a.log', lines('old', 100));
  file(STORE, `{"version":1,"marks":{${JSON.stringify(path)}:[3,70],"/else/where.log":[12]}}\n`);
  expect(await markedIn(path)).toEqual([3, 70]);
  await allFinished();
  const { version, marks } = JSON.parse(readFileSync(scratch(STORE), 'utf8'));
  expect([version, marks['/else/where.log']]).toEqual([2, [{ line: 12 }]]);
  renameSync(path, `${path}.1`);
  writeFileSync(path, lines('new', 100));
  expect([await markedIn(`${path}.1`), await markedIn(path)]).toEqual([[3, 70], []]);
});
