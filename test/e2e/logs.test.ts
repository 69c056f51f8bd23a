// A log read as entries: tints, errors, filters, columns, the details pane and times.
import { appendFileSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  TEXT,
  opening,
  selectionOf,
  until,
  useDesktop,
  view,
  windowNames,
  xdotool,
} from '../support/desktop';
import { file, numberedLines } from '../support/files';

useDesktop();

const DETAILS = '.fRdetails.text';
const LEVELS = { 2: 'warn', 3: 'error', 200: 'error' };
const stamp = (line) => new Date(Date.UTC(2026, 0, 1, 12, line)).toISOString();
const entry = (line, level = LEVELS[line] ?? 'info') =>
  `{"time":"${stamp(line)}","level":"${level}","msg":"job ${line}","req":{"user":"u${line % 100}"}` +
  (level === 'error' ? ',"id":12345678901234567891,"stack":"Error: no\\n  at f (a.js:1)"}' : '}');
const CUT_SHORT = '{"time":"2026-01-01T12:05:00.000Z","level":"in';
const jsonLog = () =>
  file(
    'a.log',
    numberedLines(300, (line) => (line === 5 ? CUT_SHORT : entry(line))),
  );
const jobs = (rows) => (rows.join().match(/job \d+/g) ?? []).join();
const detailsOf = (window) => window.ask(DETAILS, 'get', '1.0', 'end');

async function answer(window, dialog, text) {
  await window.raise(`${dialog}.entry`);
  window.fill(`${dialog}.entry`, text);
  xdotool('key', 'Return');
}

async function pick(window, label) {
  await window.showOptions();
  const [menu, index] = window.findEntry(label);
  window.ask('after', 'idle', `${menu} invoke ${index}`);
}

function luminance(window, color) {
  const [red, green, blue] = window
    .list('winfo', 'rgb', '.', color)
    .map((part) => part / 65535)
    .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
}

test.each(['light', 'dark'])('the %s theme tints errors and warnings legibly', async (theme) => {
  const window = await view(jsonLog(), '--theme', theme);
  await expect.poll(() => jobs(window.tagged('error'))).toBe('job 3');
  expect(jobs(window.tagged('warning'))).toBe('job 2');
  for (const tag of ['error', 'warning']) {
    const [text, ground] = ['foreground', 'background'].map((part) =>
      luminance(
        window,
        window.ask(TEXT, 'tag', 'cget', tag, `-${part}`) || window.option(TEXT, part),
      ),
    );
    expect(Math.max(text / ground, ground / text)).toBeGreaterThanOrEqual(4.5);
  }
});

test('e and E go from error to error', async () => {
  const window = await view(jsonLog());
  await window.clickText('job 1');
  for (const [key, job] of [
    ['e', 'job 3'],
    ['e', 'job 200'],
    ['E', 'job 3'],
  ]) {
    await window.press(key);
    await expect.poll(() => jobs(window.tagged('target'))).toBe(job);
  }
});

test('the Filter menu extracts by level', async () => {
  const window = await view(jsonLog());
  const extract = await opening(() => window.choose('error or worse'));
  await expect.poll(() => jobs(extract.rows)).toBe('job 3,job 200');
  expect(extract.page).toContain('Entries: level error or worse');
});

test.each([
  ['By field...', '.topfield', 'req.user=u7', 'job 7,job 107,job 207'],
  ['From a time...', '.toptime', stamp(299), 'job 299,job 300'],
])('"%s" asks, and extracts', async (label, dialog, text, expected) => {
  const window = await view(jsonLog());
  await pick(window, label);
  const extract = await opening(() => answer(window, dialog, text));
  await expect.poll(() => jobs(extract.rows)).toBe(expected);
});

test('a filter follows a growing file', async () => {
  const path = jsonLog();
  const window = await view(path, '--level', 'error', '--follow', '--columns', 'level,message');
  await until(() => window.rows.length === 2);
  appendFileSync(path, `${entry(301)}\n${entry(302, 'fatal')}\n`);
  await expect.poll(() => jobs(window.rows)).toBe('job 3,job 200,job 302');
});

test('filters, columns and the pane come back with the session', async () => {
  const args = [
    '--level',
    'warn',
    '--field',
    'req.user!=u3',
    '--columns',
    'line,message',
    '--details',
  ];
  const window = await view(jsonLog(), ...args);
  await until(() => window.command.includes('--details'));
  const { command } = window;
  const again = await view(command.at(-1), ...command.slice(command.indexOf('--level'), -2));
  await expect.poll(() => jobs(again.rows)).toBe('job 2,job 200');
  await expect.poll(() => again.has(DETAILS)).toBe(true);
  for (const each of [window, again]) await each.linesCounted(2);
  await expect.poll(() => again.page).toEqual(window.page);
});

test('a hint offers columns for JSON', async () => {
  const window = await view(jsonLog());
  await expect.poll(() => window.status).toContain('JSON');
});

test('c shows columns, and leaves a line that is cut short as it is', async () => {
  const window = await view(jsonLog());
  await window.clickText('job 1');
  await window.press('c');
  await expect.poll(() => window.page[0]).toMatch(/^2026\S+ +info +job 1 +req.user=u1$/i);
  expect(window.page[4]).toBe(CUT_SHORT);
});

test('a search in columns finds what is shown, and Ctrl+C copies it', async () => {
  const window = await view(jsonLog(), '--columns', 'message,*');
  await window.search('user=u99');
  await expect.poll(() => window.hits.join()).toMatch(/^job 99 .*\[user=u99\]$/);
  await window.press('Escape', 'ctrl+c');
  await expect.poll(() => selectionOf('clipboard')).toBe('user=u99');
});

test('a row in columns leads to its line in the file', async () => {
  const window = await view(jsonLog(), '--level', 'error', '--columns', 'message');
  const source = await opening(() => window.clickText('job 200', 1, 2));
  await expect.poll(() => jobs(source.tagged('target'))).toBe('job 200');
});

test('the pane shows nesting, a stack trace as lines, and every digit', async () => {
  const window = await view(jsonLog());
  await window.clickText('job 3');
  await window.press('i');
  await until(() => window.has(DETAILS));
  await expect
    .poll(() => detailsOf(window))
    .toContain('req: \n  user: u3\nid: 12345678901234567891\nstack: Error: no\n    at f (a.js:1)');
});

test.each([
  ['Return', (window) => window.press('Return'), /^job 1,job 101,job 201$/],
  ['Delete', (window) => window.press('Delete'), /^job 2,job 3,/],
  ['Show', (window) => window.click('.fRdetails.fRbutts.buttSHOW'), /^job 1,job 101,job 201$/],
])('%s in the pane filters by the chosen value', async (_name, act, expected) => {
  const window = await view(jsonLog(), '--details');
  await until(() => detailsOf(window).includes('u1'));
  await window.clickAt(DETAILS, 30, 8);
  await window.press('Down', 'Down', 'Down', 'Down');
  const extract = await opening(() => act(window));
  await expect.poll(() => jobs(extract.rows)).toMatch(expected);
});

test('Ctrl+G takes a date, a stamp, an epoch and a time before now', async () => {
  const window = await view(jsonLog(), '--zone', 'UTC');
  for (const [time, job] of [
    ['2026-01-01 13:00', 'job 60'],
    [stamp(70), 'job 70'],
    [`@${Date.parse(stamp(80)) / 1000}`, 'job 80'],
    ['2026-01-01', 'job 1'],
    ['13:30', 'job 90'],
    ['20000 days ago', 'job 1'],
  ]) {
    await window.goTo(time);
    await expect.poll(() => jobs(window.tagged('target'))).toBe(job);
  }
});

test('a search finds what the line and file columns show', async () => {
  const window = await view(jsonLog(), '--columns', 'file,line,message');
  await window.search('a.log  250 ');
  await expect.poll(() => window.hits).toEqual(['[a.log  250 ]']);
});

test('a mark in columns is on the same line without them', async () => {
  const window = await view(jsonLog(), '--columns', 'message');
  await window.linesCounted(300);
  await window.clickText('job 4');
  await window.press('m', 'c');
  await expect.poll(() => window.tagged('marked').join().trim()).toBe(entry(4));
});

test('Ctrl+S saves the columns', async () => {
  const path = jsonLog();
  const window = await view(path, '--columns', 'message');
  await window.press('ctrl+s');
  await window.chooseFile(`${path}.txt`);
  await expect
    .poll(() => readFileSync(`${path}.txt`, 'utf8'))
    .toBe(numberedLines(300, (line) => (line === 5 ? CUT_SHORT : `job ${line}`)));
});

test('I leads into the pane at its first field, where Return only extracts', async () => {
  const window = await view(jsonLog(), '--level', 'warn');
  // Escape would stop an extract that is still being made.
  await window.linesCounted(3);
  await window.press('Escape', 'I');
  await until(() => detailsOf(window).includes('u2') && window.ask('focus') === DETAILS);
  const extract = await opening(() => window.press('Down', 'Return'));
  await expect.poll(() => jobs(extract.rows)).toBe('job 2');
  expect(windowNames()).toHaveLength(2);
});

test('Ctrl+C in the pane copies what is selected there', async () => {
  const window = await view(jsonLog(), '--details');
  await until(() => detailsOf(window).includes('u1'));
  await window.clickAt(DETAILS, 30, 8);
  window.ask(DETAILS, 'tag', 'add', 'sel', '2.0', '2.end');
  await window.press('ctrl+c');
  await expect.poll(() => selectionOf('clipboard')).toBe('level: info');
});

test('a file that is no log has no errors to tint or go to', async () => {
  const window = await view(
    file(
      'a',
      numberedLines(50, (line) => (line % 9 ? 'Plain prose goes here.' : 'An error is human.')),
    ),
    '--theme',
    'light',
  );
  await window.clickText('Plain');
  await window.press('e');
  await expect.poll(() => window.status).toBe('There is no later error.');
  expect(window.tagged('error')).toEqual([]);
});

test('a list of long field names wraps in its dialog', async () => {
  const keys = Array.from({ length: 12 }, (_, index) => `,"${'long'.repeat(8)}${index}":1`);
  const window = await view(
    file(
      'a',
      numberedLines(20, (line) => `${entry(line).slice(0, -1)}${keys.join('')}}`),
    ),
  );
  await pick(window, 'By field...');
  await window.raise('.topfield.entry');
  expect(window.option('.topfield.label', 'text')).toContain('longlong');
  expect(window.number('winfo', 'width', '.topfield')).toBeLessThan(900);
});
