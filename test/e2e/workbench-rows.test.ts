// The workbench's rows: columns, folds, and the time since an entry.
import { expect, test } from 'vitest';
import { TEXT, useDesktop, view } from '../support/desktop';
import { file, scratch } from '../support/files';

useDesktop();

const LOG = [
  '2026-03-10 15:05:00.000 INFO started',
  '2026-03-10 15:05:01.500 ERROR payment failed',
  'java.io.IOException: reset',
  '\tat shop.Pay.charge(Pay.java:12)',
  ...[10, 11, 12].map((second) => `2026-03-10 15:05:${second}.000 INFO order 7${second} placed`),
  '2026-03-10 15:06:03.845 WARN stopping',
  '',
].join('\n');
const HEADINGS = '.fRmain.headings.names';
const open = (text, ...args) => view(file('a.log', text), '--workbench', ...args);
const linesOf = (window) =>
  window
    .ask(TEXT, 'get', '1.0', 'end')
    .trimEnd()
    .split('\n')
    .map((line) => line.replace(/\s+/g, ' ').trim());

test('traces and runs fold, and open by key, by click and by search', async () => {
  const window = await open(LOG, '--repeats-folded');
  const folded = [
    '03-10 15:05:00.000 info started',
    '▸ +2 03-10 15:05:01.500 error payment failed [+2 lines]',
    '▸ ×3 03-10 15:05:10.000 info order 710 placed [×3]',
    '03-10 15:06:03.845 warn stopping',
  ];
  await expect.poll(() => linesOf(window)).toEqual(folded);
  await expect.poll(() => window.command).toContain('--repeats-folded');
  await window.clickText('+2');
  await expect.poll(() => linesOf(window)[2]).toBe('java.io.IOException: reset');
  await window.press('o');
  await expect.poll(() => linesOf(window)).toEqual(folded);
  await window.press('O');
  await expect.poll(() => linesOf(window)).toHaveLength(8);
  await window.press('O');
  await expect.poll(() => linesOf(window)).toEqual(folded);
  window.fill('.fRsearch.entSTR', 'order 712');
  await window.press('slash', 'Return');
  await expect.poll(() => linesOf(window)[4]).toBe('03-10 15:05:12.000 info order 712 placed');
});

test('filtered rows are bare, z counts from an entry, and a heading removes its column', async () => {
  const window = await open(LOG, '--level', 'warn');
  await expect.poll(() => linesOf(window)[1]).toBe('03-10 15:06:03.845 warn stopping');
  await window.clickText('payment');
  await window.press('z');
  await expect.poll(() => linesOf(window)[1]).toBe('+00:01:02.345 warn stopping');
  const [, cross] = window.list(HEADINGS, 'find', 'all');
  const [x, y] = window.list(HEADINGS, 'coords', cross).map(Number);
  await window.clickAt(HEADINGS, x + 2, y + 4);
  await expect.poll(() => linesOf(window)[1]).toBe('warn stopping');
  await expect.poll(() => window.command).toContain('level,message,*');
  await window.press('c');
  await expect.poll(() => linesOf(window)[3]).toBe('2026-03-10 15:06:03.845 WARN stopping');
});

test.each(['800x600', '1200x600'])('the message gets room in 800 pixels, from %s', async (size) => {
  for (const name of ['gateway', 'payment-service'])
    file(
      `logs/${name}.log`,
      '2026-03-10 15:05:00.000 INFO order 7 was placed today\n'.repeat(20_000),
    );
  const window = await view(scratch('logs'), '-geometry', size);
  await expect.poll(() => window.page[0]).toContain('today');
  if (size === '1200x600') await expect.poll(() => window.page[0]).toMatch(/gateway.*info.*today/);
  window.ask('wm', 'geometry', '.', '800x600');
  await expect.poll(() => window.command).toContain('time,message,source,level,*');
  await expect
    .poll(() => window.placeOf('today')[0])
    .toBeLessThan(window.number('winfo', 'width', TEXT) - 50);
});

test('a log with no stamps shows every line whole', async () => {
  const lines = ['cc -c a.c OPT=2', 'a.c:3: error: C:\\x is bad', '    3 | int x', 'ERROR: done'];
  const window = await open(`${lines.join('\n')}\n`);
  await expect.poll(() => window.ask(TEXT, 'get', '1.0', 'end').trimEnd()).toBe(lines.join('\n'));
});
