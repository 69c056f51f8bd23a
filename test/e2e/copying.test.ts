// What other programs get from PRIMARY and CLIPBOARD.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { Application } from '../../src/tk';
import { callC } from '../../src/tk/library';
import { Requestor } from '../../src/tk/selections/requestor';
import { windowRecord } from '../../src/tk/window-record';
import { shell } from '../support/commands';
import { ENTRY, selectionOf, until, useDesktop, view } from '../support/desktop';
import { file, numberedLines } from '../support/files';

useDesktop();

const OPTIONS = { maxBuffer: 1 << 28, timeout: 20_000, stdio: 'pipe' };
const xsel = (name) => execFileSync('xsel', ['-o', `--${name}`], OPTIONS);
const xclip = (name, target = 'UTF8_STRING') =>
  execFileSync('xclip', ['-o', '-selection', name, '-t', target], OPTIONS);

/** Compares bytes, and without the diff that would take minutes for megabytes. */
function expectEverywhere(names, text) {
  const wanted = Buffer.from(text);
  for (const name of names) {
    for (const got of [xsel(name), xclip(name)])
      expect([name, got.length, got.equals(wanted)]).toEqual([name, wanted.length, true]);
  }
}

async function copyAll(window) {
  await window.press('ctrl+a', 'ctrl+c');
  await until(() => xclip('clipboard', 'TARGETS').includes('UTF8_STRING'));
}

test.each([
  ['5 MB with one emoji', `😀\n${`${'x'.repeat(99)}\n`.repeat(50_000)}`],
  ['emoji across the end of every piece', numberedLines(20_000, (line) => `é😀😀한😀中 ${line}`)],
  ['exactly two pieces', `${'😀'.repeat(24)}abc\n`.repeat(4000)],
])('a large selection arrives whole: %s', async (_, text) => {
  await copyAll(await view(file('a', text)));
  expectEverywhere(['primary', 'clipboard'], text);
});

test('a copy outlives the window that made it', async () => {
  const window = await view(
    file(
      'a',
      numberedLines(2000, (line) => `é😀😀 ${line}`),
    ),
  );
  const extract = await window.extract('😀');
  await expect.poll(() => extract.page[2]).toMatch(/^Matches: 2,?000 lines, of/);
  await copyAll(extract);
  const copied = selectionOf('clipboard');
  expect(copied).toContain(numberedLines(2000, (line) => `*${line} : é😀😀 ${line} `));
  await extract.click('.fRtopbar.buttExit');
  await until(() => !extract.isOpen);
  await expect
    .poll(() => shell('xclip -o -selection clipboard -t TK_APPLICATION').stderr)
    .toContain('not available');
  expectEverywhere(['clipboard'], copied);
});

test('control characters are copied as they are shown, and tabs and line ends stay', async () => {
  const window = await view(
    file('a', `${'text\n'.repeat(3)}a\0b\x01\tc\x7f\u0085é\nend\n`),
    '--line',
    '1',
  );
  const shown = 'a^@b^A\tc^?<85>é';
  await expect.poll(() => window.page[3]).toBe(shown);
  await copyAll(window);
  expectEverywhere(['primary', 'clipboard'], `${'text\n'.repeat(3)}${shown}\nend\n`);
});

test('a program that asks for STRING gets Latin-1', async () => {
  await copyAll(await view(file('a', 'é😀中\n')));
  expect(xclip('clipboard', 'STRING').toString('latin1')).toBe('é??\n');
});

test("what is copied in an entry replaces the text's copy, with its emoji whole", async () => {
  const window = await view(file('a', 'older 😀\n'));
  await copyAll(window);
  const typed = 'a😀'.repeat(1500);
  window.fill(ENTRY, typed);
  await window.press('ctrl+f', 'ctrl+c');
  await until(() => selectionOf('clipboard').startsWith('a'));
  expectEverywhere(['clipboard'], typed);
});

test('a long selection with emoji is whole when it is pasted within the process', async () => {
  const text = numberedLines(1000, (line) => `😀😀 ${line}`);
  const window = await view(file('a', text));
  await copyAll(window);
  expect(window.ask('selection', 'get', '-type', 'UTF8_STRING')).toBe(text);
});

test('a copy stays whole when another window opens', async () => {
  const text = numberedLines(2000, (line) => `é😀😀 ${line}`);
  const window = await view(file('a', text));
  await copyAll(window);
  await window.extract('7');
  expectEverywhere(['clipboard'], text);
});

/** A window of this process, for requests that xclip and xsel do not make. */
function newRequestor() {
  const app = new Application('requestor', {});
  const { display } = windowRecord(app.interp.handle, '.');
  app.root.destroy();
  const window = callC(
    'ulong XCreateSimpleWindow(void *, ulong, int, int, uint, uint, uint, ulong, ulong)',
    ...[display, callC('ulong XDefaultRootWindow(void *)', display), 0, 0, 1, 1, 0, 0, 0],
  );
  const requestor = new Requestor(display, window);
  const ask = (target, property) =>
    callC(
      'int XConvertSelection(void *, ulong, ulong, ulong, ulong, ulong)',
      ...[display, requestor.atom('CLIPBOARD'), requestor.atom(target), property, window, 0],
    );
  return { display, requestor, ask };
}

test('a request for several targets gets those that there are', async () => {
  const text = '😀\n'.repeat(50_000);
  await copyAll(await view(file('a', text)));
  const { requestor, ask } = newRequestor();
  const [list, utf8, first, png, second] = ['LIST', 'UTF8_STRING', 'A', 'image/png', 'B'].map(
    (name) => requestor.atom(name),
  );
  requestor.setNumbers(list, requestor.atom('ATOM_PAIR'), [utf8, first, png, second]);
  ask('MULTIPLE', list);
  await expect.poll(() => requestor.getNumbers(list)).toEqual([utf8, first, png, 0]);
  // INCR begins with the size.
  expect(requestor.getNumbers(first)).toEqual([250_000]);
});

test('a program that goes away during a transfer does no harm', async () => {
  const text = '😀\n'.repeat(200_000);
  await copyAll(await view(file('a', text)));
  const { display, requestor, ask } = newRequestor();
  const property = requestor.atom('A');
  ask('UTF8_STRING', property);
  await expect.poll(() => requestor.getNumbers(property)).toEqual([1_000_000]);
  callC('int XDeleteProperty(void *, ulong, ulong)', display, requestor.window, property);
  callC('int XDestroyWindow(void *, ulong)', display, requestor.window);
  callC('int XSync(void *, int)', display, 0);
  expectEverywhere(['clipboard'], text);
});
