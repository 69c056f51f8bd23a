// The panel "What changed", and the marks that it puts on the timeline.
import { execFileSync } from 'node:child_process';
import { appendFileSync, closeSync, openSync, writeSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  LONG_WORK,
  opening,
  selectionOf,
  until,
  useDesktop,
  view,
  xdotool,
} from '../support/desktop';
import { file, scratch } from '../support/files';

useDesktop();

const PANEL = '.fRchanges';
const REPORT = `${PANEL}.text`;
const STORM = 'refused the connection';

const stamp = (second) => new Date(Date.UTC(2026, 2, 1, 12, 0, second)).toISOString();

/** An entry a second. From `stormFrom` on, each is followed by an error. */
function entries(from, to, stormFrom = Infinity) {
  let text = '';
  for (let second = from; second < to; second++) {
    text += `${stamp(second)} INFO served the page in ${100 + ((second * 37) % 50)} ms\n`;
    if (second >= stormFrom)
      text += `${stamp(second)} ERROR database 10.0.0.${second % 9} ${STORM}\n`;
  }
  return text;
}

const stormyLog = () => file('a.log', entries(0, 3600, 3000));
const report = (window) => (window.has(REPORT) ? window.ask(REPORT, 'get', '1.0', 'end') : '');
const says = (window, text) => expect.poll(() => report(window), LONG_WORK).toMatch(text);

test('--changes gives the verdict and the findings, and marks the onset on the timeline', async () => {
  const window = await view(stormyLog(), '--changes');
  await says(window, 'Trouble began at 2026-03-01 12:50:00');
  expect(report(window)).toMatch(/CAUSE .*refused the connection\n.*a\.log:3002 .* 600 times/);
  await expect
    .poll(() => window.ofItems('.timeline', 'flag', 'itemcget', '-text'))
    .toEqual(['Trouble began']);
  await expect.poll(() => window.command).toContain('--changes');
});

test('nothing shows until d is pressed, and d hides it again', async () => {
  const window = await view(file('a.log', entries(0, 3600)));
  expect(window.has(PANEL)).toBe(false);
  await window.press('d');
  await says(window, 'No trouble found');
  await window.press('d');
  await until(() => !window.has(PANEL));
});

test('a chosen finding goes to its example, Return shows its entries, and Ctrl+C copies', async () => {
  const window = await view(stormyLog());
  await window.press('D');
  await says(window, STORM);
  await window.press('Home', 'ctrl+c');
  await expect.poll(() => window.page.join('\n')).toContain(`${stamp(3000)} ERROR`);
  await expect.poll(() => selectionOf('clipboard')).toContain('a.log:3002');
  const extract = await opening(() => xdotool('key', 'Return'));
  await expect
    .poll(() => extract.page.find((row) => row.startsWith('Matches:')))
    .toContain(' 600 entries');
  expect(extract.has(PANEL)).toBe(false);
  // The step that was added is not judged.
  await extract.press('d');
  await says(extract, 'Trouble began at 2026-03-01 12:50:00');
});

test("a finding's entries keep a bare --until on the day of --since", async () => {
  const path = file('a.log', entries(-86_400, -82_000) + entries(0, 3600, 3000));
  const window = await view(path, '--changes', '--since', '12:45', '--until', '13:10');
  await says(window, STORM);
  const extract = await opening(() => window.press('D', 'Home', 'Return'));
  await expect
    .poll(() => extract.page.find((row) => row.startsWith('Matches:')))
    .toContain(' 600 entries');
});

test('"This is normal" silences a finding, here and in later reports', async () => {
  const window = await view(stormyLog(), '--changes');
  await says(window, STORM);
  await window.click(`${PANEL}.fRbutts.buttNORMAL`);
  await says(window, 'No trouble found');
  await says(await view(stormyLog(), '--changes'), 'No trouble found');
});

test('a log that is reloaded is judged again', async () => {
  const path = file('a.log', entries(0, 3000));
  const window = await view(path, '--changes');
  await says(window, 'No trouble found');
  appendFileSync(path, entries(3000, 3600, 3000));
  await window.press('F5');
  await says(window, STORM);
});

test('Escape stops the wait for a pipe, and the button watches it until it closes', async () => {
  const pipe = scratch('pipe');
  execFileSync('mkfifo', [pipe]);
  const fd = openSync(pipe, 'r+');
  const window = await view(pipe, '--changes');
  await until(() => window.option(`${PANEL}.fRbutts.buttRUN`, 'text') === 'Stop');
  await window.press('Escape');
  await says(window, /^Stopped\n.*nothing is watched/);
  writeSync(fd, entries(0, 100));
  await window.click(`${PANEL}.fRbutts.buttRUN`);
  await says(window, 'Watching');
  closeSync(fd);
  await says(window, /^No trouble found\.\nCompared/);
});

test('a baseline that cannot be read is named', async () => {
  const window = await view(stormyLog(), '--baseline', scratch('missing.log'));
  await says(window, /could not be judged\n.*missing\.log/);
});

test.each([
  ['1000x600', /press D$/i],
  ['1200x600', /^Click, or press D$/],
])('at %s the hint is whole', async (size, wanted) => {
  const window = await view(stormyLog(), '--workbench', '-geometry', size);
  const hint = '.fRside.body.changes.fRchanges.fRbutts.label';
  await until(() => window.has(hint));
  await expect.poll(() => window.option(hint, 'text'), LONG_WORK).toMatch(wanted);
  const width = (which) => window.number('winfo', which, hint);
  expect(width('reqwidth')).toBeLessThanOrEqual(width('width'));
});
