// Ctrl+G, which goes to a line, a percentage or a time.
import { expect, test } from 'vitest';
import { useDesktop, view } from '../support/desktop';
import { file, numberedLines } from '../support/files';
import { longFile } from '../support/samples';

useDesktop();

const stamp = (line) => new Date(Date.UTC(2026, 0, 1, 12, 0, line)).toISOString();
const stampedLog = () =>
  file(
    'a',
    numberedLines(20_000, (line) => `${stamp(line)} line ${line}`),
  );

test.each([
  ['a line', '1234', 1234],
  ['a percentage', '50%', 10_001],
  ['a time', '14:05', 7500],
])('Ctrl+G goes to %s', async (_kind, typed, line) => {
  const window = await view(stampedLog());
  await window.goTo(typed);
  await expect.poll(() => window.page[0]).toBe(`${stamp(line)} line ${line}`);
});

test('in an extract, a time leads to the first row from then on', async () => {
  const window = await view(stampedLog());
  const extract = await window.extract('0.000Z');
  await extract.goTo('14:05:01');
  await expect.poll(() => extract.page[0]).toMatch(/^\*7510 /);
});

test('text that names no place gets a note', async () => {
  const window = await view(stampedLog());
  await window.goTo('soon');
  await expect.poll(() => window.note()).toContain('"soon" is not a time');
});

test('a percentage above 100 gets a note', async () => {
  const window = await view(stampedLog());
  await window.goTo('150%');
  await expect.poll(() => window.note()).toContain('150% is past the end');
});

test('a time in a file without timestamps gets a note', async () => {
  const plain = await view(longFile());
  await plain.goTo('14:05');
  await expect.poll(() => plain.note()).toContain('no timestamps');
});
