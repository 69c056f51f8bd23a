// The workbench's field, its list of offers, and the chips.
import { expect, test } from 'vitest';
import { ENTRY, TEXT, until, useDesktop, view, windowNames, xdotool } from '../support/desktop';
import { file, numberedLines } from '../support/files';

useDesktop();

const ROW = '.fRabove.chips.row';
const lineAt = (n) =>
  `${new Date(Date.UTC(2026, 2, 1, 12, 0, n)).toISOString()} ${n % 10 ? 'INFO job done' : 'ERROR disk is full'} user=${n % 4 ? 'bob' : 'ann'}`;
const open = (...args) =>
  view(
    file(
      'a.log',
      numberedLines(200, (line) => lineAt(line - 1)),
    ),
    '--workbench',
    '--panel',
    'off',
    ...args,
  );
const textsOf = (window, paths, parts) =>
  paths.map((path) => parts.map((part) => window.option(`${path}.${part}`, 'text')).join(' | '));
const chips = (window) =>
  textsOf(window, window.list('winfo', 'children', ROW), ['words', 'count']);
const offers = (window) =>
  window.ask('winfo', 'ismapped', '.offers') === '1'
    ? textsOf(window, window.list('pack', 'slaves', '.offers'), ['label', 'detail'])
    : [];
const shows = (window, ...wanted) => expect.poll(() => chips(window)).toEqual(wanted);

test('the field offers fields and values, and makes steps of them', async () => {
  const window = await open();
  await window.press('ctrl+f', 'u', 's');
  await expect.poll(() => offers(window)).toContain('user= | field');
  xdotool('key', 'Tab');
  await expect
    .poll(() => offers(window))
    .toEqual(['user=bob | 150 of 200 sampled', 'user=ann | 50 of 200 sampled']);
  expect(window.ask('focus')).toBe(ENTRY);
  xdotool('key', 'Down', 'Down', 'Return');
  await shows(window, 'user=ann | 50 lines');
  expect([window.ask('focus'), window.ask(ENTRY, 'get')]).toEqual([TEXT, '']);
  xdotool('key', 'ctrl+f', 'd', 'i', 's', 'k', 'ctrl+h');
  await shows(window, 'user=ann | 50 lines', 'NOT “disk” | 40 lines');
  xdotool('key', 'ctrl+z', 'ctrl+f', 'e', 'r', 'r', 'o');
  await expect.poll(() => offers(window)[3]).toBe('error or worse | level');
  await window.clickAt('.offers.row3.label', 9, 9);
  await shows(window, 'user=ann | 50 lines', 'level error or worse | 10 lines');
  xdotool('key', 'ctrl+f', 'f', 'u', 'l', 'l', 'Return');
  await expect.poll(() => window.tagged()).toContain('full');
  expect(offers(window)).toEqual([]);
});

test('a chip is switched, inverted, edited and removed, and is saved while it is off', async () => {
  const window = await open('--field', 'user=ann', '--matches', 'disk');
  await shows(window, 'user=ann | 50 lines', '“disk” | 10 lines');
  await window.press('f', 'Left', 'space');
  await shows(window, 'user=ann | off', '“disk” | 20 lines');
  await expect.poll(() => window.command.join(' ')).toContain('user=ann --off --matches disk');
  xdotool('key', 'Right', 'plus');
  await shows(window, 'user=ann | off', '“disk” | 59 lines');
  xdotool('key', 'exclam');
  await shows(window, 'user=ann | off', 'NOT “disk” | 180 lines');
  xdotool('key', 'Left', 'Return');
  await until(() => window.ask('focus') === ENTRY);
  xdotool('key', 'BackSpace', 'BackSpace', 'BackSpace', 'b', 'o', 'b', 'Return');
  await shows(window, 'user=bob | 150 lines', 'NOT “disk” | 140 lines');
  await window.clickAt(`${ROW}.chip1.remove`, 4, 4);
  await shows(window, 'user=bob | 150 lines');
  await window.clickText('disk');
  xdotool('key', 'p');
  await expect.poll(() => chips(window)[1]).toMatch(/^pattern=disk is full.* \| 10 lines$/);
  expect(windowNames()).toHaveLength(1);
});

test('an expression is one chip, and a filter that leaves nothing is named and undone', async () => {
  const window = await open();
  await window.press('ctrl+f');
  xdotool('type', 'level=error user=ann|bob');
  xdotool('key', 'Return');
  const first = 'level=error and (user=ann or user=bob) | 20 lines';
  await shows(window, first);
  xdotool('key', 'ctrl+f');
  await until(() => window.ask('focus') === ENTRY);
  xdotool('type', 'user=eve');
  xdotool('key', 'ctrl+Return');
  await shows(window, first, 'user=eve | 0 lines');
  const note = '.fRmain.fRempty';
  await until(
    () =>
      window.ask('winfo', 'exists', note) === '1' && window.ask('winfo', 'ismapped', note) === '1',
  );
  expect(window.option(`${note}.words`, 'text')).toMatch(/user=eve\n.* 20 lines/);
  await window.clickAt(`${note}.undo`, 9, 9);
  await shows(window, first);
  expect(window.ask('winfo', 'ismapped', note)).toBe('0');
});
