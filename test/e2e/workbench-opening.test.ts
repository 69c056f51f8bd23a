// Where a workbench opens, at what size, and the width of its columns.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LONG_WORK, TEXT, launch, useDesktop, view, xdotool } from '../support/desktop';
import { file } from '../support/files';

useDesktop();

const HEADINGS = '.fRmain.headings.names';
const logOf = (words) =>
  Array.from(
    { length: 3000 },
    (_, at) => `${new Date(Date.UTC(2026, 2, 10, 15, 0, at)).toISOString()} ${words(at)}\n`,
  ).join('');
const calm = (at) => `INFO order ${at} placed`;
const textOf = (window) => window.ask(TEXT, 'get', '1.0', 'end');

test('a log in trouble opens at the onset, unless a line is given', async () => {
  const failing = (at) => (at >= 2400 ? `ERROR order ${at} failed: connection refused` : calm(at));
  const path = file('a.log', logOf(failing));
  const window = await view(path, '--workbench');
  await expect.poll(() => window.tagged('targetError').join(), LONG_WORK).toContain('order 2400 ');
  const other = await view(path, '--workbench', '--line', '101');
  await expect.poll(() => textOf(other)).toContain('order 100 placed');
});

test('a calm log opens at its end, a column is dragged, and the size is remembered', async () => {
  const path = file('a.log', logOf(calm));
  const window = await view(path, '--workbench');
  await expect.poll(() => textOf(window)).toMatch(/15:49:59.000 +info +order 2999 placed/);
  const [x] = window.list(HEADINGS, 'coords', 'edge').map(Number);
  await window.moveTo(HEADINGS, x, 8);
  xdotool('mousedown', '1', 'mousemove_relative', '--', '-40', '0', 'mouseup', '1');
  await expect.poll(() => textOf(window)).toMatch(/…[^\n-]*:59.000 {2}info/);

  window.ask('wm', 'geometry', '.', '1010x610');
  await expect
    .poll(() => existsSync(join(process.env.HOME, '.local/state/xpg/window.json')))
    .toBe(true);
  const next = await launch('shofil.tk', ['--workbench', '--', path]);
  await expect.poll(() => next.ask('wm', 'geometry', '.')).toMatch(/^1010x610/);
  const placed = await view(path, '--workbench');
  await expect.poll(() => placed.ask('wm', 'geometry', '.')).toMatch(/^900x500/);
});
