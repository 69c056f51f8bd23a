// Accents typed as a keyboard types them.
import { execFileSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { CHOOSER_ENTRY, ENTRY, launch, until, useDesktop, view, xdotool } from '../support/desktop';
import { file, shellScript } from '../support/files';

useDesktop({ hasComposeKeys: true });
beforeAll(() => void execFileSync('setxkbmap', ['us', 'intl', '-option', 'compose:menu']));

// By key code, since xdotool would pick other keys for a name such as dead_acute.
const ACUTE = 48;
const COMPOSE = 135;
const A = 38;
const C = 54;
const E = 26;
const O = 32;
const log = () => file('menu.log', 'tea\ncafé\n');

async function expectTyped(window, keys, text) {
  await window.press('ctrl+f');
  await until(() => window.ask('focus') === ENTRY);
  window.fill(ENTRY, '');
  xdotool('key', ...keys);
  await expect.poll(() => window.ask(ENTRY, 'get')).toBe(text);
}

test('dead keys and Compose work from the first key, and in the windows that follow', async () => {
  const window = await view(log());
  await expectTyped(window, [ACUTE, E, COMPOSE, O, C], 'é©');
  const extract = await window.extract('é');
  await expectTyped(extract, [ACUTE, A], 'á');
  await expectTyped(window, [ACUTE, O], 'ó');
});

test('a window that was open before the first typing composes too', async () => {
  const window = await view(log());
  await window.press('Down');
  const extract = await window.extract('a');
  await expectTyped(extract, [ACUTE, A], 'á');
  await expectTyped(window, [ACUTE, O], 'ó');
});

test("Tk's own file chooser composes", async () => {
  const window = await view(log());
  await window.press('ctrl+o');
  await window.raise(CHOOSER_ENTRY);
  await until(() => window.ask('focus') === CHOOSER_ENTRY);
  xdotool('key', ACUTE, E);
  await expect.poll(() => window.ask(CHOOSER_ENTRY, 'get')).toBe('é');
});

test("the user's own table counts, and is handed on to the programs that xpg runs", async () => {
  const table = file('my.compose', '<Multi_key> <e> <e> : "ERROR"\n');
  const printer = shellScript('printer', 'echo "$XCOMPOSEFILE" >&2; exit 1');
  const env = { XCOMPOSEFILE: table, FE_PRINT_CMD: printer };
  const window = await launch('shofil.tk', [log()], { env });
  await expectTyped(window, [COMPOSE, E, E], 'ERROR');
  await window.click('.fRtopbar.buttPrint');
  await expect.poll(() => window.note()).toContain(table);
});
