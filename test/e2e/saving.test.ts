// Saving an extract or a selection.
import { existsSync, linkSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { until, useDesktop, view } from '../support/desktop';
import { AWKWARD_NAME, file, scratch } from '../support/files';

useDesktop();

async function save(window, path) {
  await window.press('ctrl+s');
  await window.chooseFile(path);
}

const viewUtf16Extract = () =>
  view(file('a', Buffer.from('un café\r\nthé\r\n', 'utf16le')), '--matches', 'CAFÉ');

test('an extract is saved as UTF-8', async () => {
  const window = await viewUtf16Extract();
  const target = scratch(AWKWARD_NAME);
  await until(() => window.page.includes('Matches: 1 line, of 2') && window.rows.length > 0);
  await save(window, target);
  await expect
    .poll(() => existsSync(target) && readFileSync(target, 'utf8'))
    .toBe(`${window.page.join('\n')}\n`);
});

test('a selection replaces a file when the user agrees, and leaves no temporary file', async () => {
  const window = await viewUtf16Extract();
  const target = file(AWKWARD_NAME, 'older text');
  await window.clickText('café', 3);
  await save(window, target);
  await window.click('.topreplace.fRbutts.buttReplace');
  await expect.poll(() => readFileSync(target, 'utf8')).toBe('café');
  await expect
    .poll(() => readdirSync(scratch()).filter((name) => name.startsWith('.xpg')))
    .toEqual([]);
});

test('the file that is shown is never saved over, by any name or link', async () => {
  const path = file('a.txt', 'one\ntwo\n');
  symlinkSync(path, scratch('soft.txt'));
  linkSync(path, scratch('hard.txt'));
  const window = await view(path, '--matches', 'one');
  for (const name of ['a.txt', 'soft.txt', 'hard.txt']) {
    await save(window, scratch(name));
    await expect.poll(() => window.note()).toContain('xpg never changes those');
    await window.closeNote();
  }
  expect(readFileSync(path, 'utf8')).toBe('one\ntwo\n');
});

test.each([
  ['out.csv', 'line,level\r\n2,error\r\n4,error\r\n'],
  ['out.TSV', 'line\tlevel\n2\terror\n4\terror\n'],
  ['out.jsonl', '{"line":2,"level":"error"}\n{"line":4,"level":"error"}\n'],
  ['out.json', '[\n{"line":2,"level":"error"},\n{"line":4,"level":"error"}\n]\n'],
])('the ending of %s chooses the format', async (name, saved) => {
  const log = ['INFO up', 'ERROR down', 'INFO up', 'ERROR out']
    .map((text, second) => `2026-03-01 10:00:0${second} ${text}\n`)
    .join('');
  const window = await view(file('a.log', log), '--level', 'error', '--columns', 'line,level');
  await until(() => window.page.some((row) => /4 +error/.test(row)));
  const target = scratch(name);
  await save(window, target);
  await expect.poll(() => existsSync(target) && readFileSync(target, 'utf8')).toBe(saved);
});
