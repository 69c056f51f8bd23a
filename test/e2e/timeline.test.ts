// The strip with bars of entries over time.
import { appendFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { launch, opening, until, useDesktop, view, windowNames, xdotool } from '../support/desktop';
import { file, numberedLines } from '../support/files';
import { slowFile } from '../support/samples';

useDesktop();

const STRIP = '.timeline';
const NOON = Date.UTC(2026, 2, 1, 12);
const iso = (second) => new Date(NOON + 1000 * second).toISOString();
const plain = (second) => iso(second).slice(0, 19).replace('T', ' ');
const lines = (count, lineAt) => numberedLines(count, (line) => lineAt(line - 1));
/** An entry for each second, for 100 minutes: that makes a bar for each minute. */
const steadyText = (stampAt = plain) =>
  lines(6000, (n) => `${stampAt(n)} ${n === 3010 ? 'ERROR' : 'INFO'} job ${n}`);
const steadyLog = (stampAt) => file('a.log', steadyText(stampAt));

const items = (window, tag) => window.list(STRIP, 'find', 'withtag', tag);
/** Only the items that are text have that option. */
const texts = (window, tag) =>
  window
    .ofItems(STRIP, tag, 'itemconfigure')
    .flatMap((options) => window.split(options).filter((option) => option.startsWith('-text ')))
    .map((option) => window.split(option).at(-1));
const caption = (window) => texts(window, 'caption && !hint').join(' | ');
const note = (window) => texts(window, 'note').join();
const boxes = (window, tag) =>
  window.coordsOf(STRIP, tag).map(([left, top, right, bottom]) => ({
    left,
    right,
    height: bottom - top,
    middle: Math.round((left + right) / 2),
  }));
const topJob = (window) => /job \d+/.exec(window.page.join())?.[0];

async function counted(window, count) {
  await until(() => window.has(STRIP));
  await expect.poll(() => caption(window)).toMatch(new RegExp(`^${count} entr`));
  await expect.poll(() => note(window)).not.toContain('Counting');
  return window;
}

async function open(path, count, ...args) {
  xdotool('mousemove', 0, 0);
  return counted(await view(path, '--timeline', ...args), count);
}

async function startDrag(window, first, last) {
  const bars = boxes(window, 'info');
  await window.moveTo(STRIP, bars[first].middle, 60);
  xdotool('mousedown', 1);
  xdotool('mousemove', ...window.point(STRIP, bars[last].middle, 60));
  await until(() => boxes(window, 'behind')[0].right - boxes(window, 'behind')[0].left > 12);
}

async function drag(window, first, last) {
  await startDrag(window, first, last);
  const extract = await opening(() => xdotool('mouseup', 1));
  xdotool('mousemove', 0, 0);
  return extract;
}

test('t turns it on and off, and the session keeps it', async () => {
  const window = await view(steadyLog());
  expect(window.ask('winfo', 'exists', STRIP)).toBe('0');
  await window.clickText('job 1');
  await window.press('t');
  await counted(window, '6,000');
  await expect.poll(() => window.command).toContain('--timeline');
  await window.press('t');
  await expect.poll(() => window.has(STRIP)).toBe(false);
  await expect.poll(() => window.command).not.toContain('--timeline');
});

test('it has counts by level, and an axis with the date', async () => {
  const window = await open(steadyLog(), '6,000');
  expect(caption(window)).toBe('6,000 entries, a bar for each minute | error 1 | info 5,999');
  expect(texts(window, 'tick').slice(0, 3)).toEqual(['2026-03-01 12:00', '12:15', '12:30']);
});

test('a lone error, a lone entry and a silence can all be seen', async () => {
  const crowd = lines(30_000, (n) => `${plain(0)} ${n === 9 ? 'ERROR' : 'INFO'} job`);
  const window = await open(file('a.log', `${crowd}${plain(5999)} INFO job\n`), '30,001');
  expect(boxes(window, 'error').map(({ height }) => height)).toEqual([6]);
  expect(boxes(window, 'info').map(({ height }) => height)).toEqual([70, 3]);
});

test('pointing gives the time and the counts of a bar', async () => {
  const window = await open(steadyLog(), '6,000');
  await window.moveTo(STRIP, boxes(window, 'error')[0].middle, 60);
  await expect
    .poll(() => caption(window))
    .toBe('2026-03-01 12:50 to 12:51:  60 entries | error 1 | info 59');
  xdotool('mousemove', 0, 0);
  await expect.poll(() => caption(window)).toContain('6,000 entries');
});

test('a click goes there, and the mark follows the view', async () => {
  const window = await open(steadyLog(), '6,000');
  const [error] = boxes(window, 'error');
  await window.clickAt(STRIP, error.middle, 60);
  await expect.poll(() => topJob(window)).toBe('job 3000');
  await expect.poll(() => boxes(window, 'needle')[0].left).toBe(error.left);
});

test.each([
  ['no zone', plain],
  ['an offset', (n) => iso(n).replace('Z', '+05:30')],
  ['microseconds', (n) => iso(n).replace('000Z', '999900Z')],
  ['no year', (n) => `Mar  1 ${plain(n).slice(11)} host app[1]:`],
  ['epochs', (n) => `${NOON / 1000 + n}.250`],
])('a drag extracts just the bars that it covers, in stamps with %s', async (_, stampAt) => {
  const extract = await drag(await open(steadyLog(stampAt), '6,000'), 19, 10);
  await counted(extract, 600);
  expect(caption(extract)).toContain('a bar for each 5 seconds');
  await expect.poll(() => topJob(extract)).toBe('job 600');
  await expect.poll(() => extract.lineCount).toBe('Lines, of 600');
});

test('a drag within a range takes the place of that range', async () => {
  const outer = await counted(await drag(await open(steadyLog(), '6,000'), 10, 19), 600);
  const inner = await counted(await drag(outer, 12, 23), 60);
  expect(inner.ask('wm', 'title', '.')).toMatch(
    /a\.log > since 2026-03-01T12:11:00 > until 2026-03-01T12:11:59\.999$/,
  );
});

test('Escape gives up a drag', async () => {
  const window = await open(steadyLog(), '6,000');
  await startDrag(window, 10, 19);
  xdotool('key', 'Escape');
  await expect.poll(() => items(window, 'choice')).toEqual([]);
  xdotool('mouseup', 1);
  await window.clickAt(STRIP, boxes(window, 'error')[0].middle, 60);
  await expect.poll(() => topJob(window)).toBe('job 3000');
  expect(windowNames()).toHaveLength(1);
});

test('the keys go to a bar and extract a range', async () => {
  const window = await open(steadyLog(), '6,000');
  await window.clickText('job 1');
  await window.press('T');
  await expect.poll(() => caption(window)).toContain('12:00 to 12:01');
  await window.press('Next', 'Right', 'Return');
  await expect.poll(() => topJob(window)).toBe('job 660');
  await counted(await opening(() => window.press('shift+Right', 'shift+Right', 'Return')), 180);
});

test("an extract's few entries have a scale of their own, against the whole log", async () => {
  const window = await open(steadyLog(), 1, '--level', 'error');
  expect(caption(window)).toContain('error 1 | whole log 6,000 (right scale)');
  expect(texts(window, 'scale')).toEqual(['2', '60', '1', '30']);
  expect(boxes(window, 'bar').map(({ height }) => height)).toEqual([38]);
  expect(items(window, 'whole')).toHaveLength(100);
});

test('it counts again when a filter is taken out', async () => {
  const window = await open(steadyLog(), 1, '--level', 'error');
  await window.choose('level error or worse');
  await counted(window, '6,000');
});

test('an absurd date is named, and squashes nothing', async () => {
  const window = await open(
    steadyLog((n) => (n === 70 ? '1999-01-01 00:00:00' : plain(n))),
    '5,999',
  );
  expect(note(window)).toBe('Not on the axis: 1 entry dated far earlier.');
  expect(items(window, 'info')).toHaveLength(100);
});

test('a file with no stamps is told so', async () => {
  const window = await view(file('a', numberedLines(50)), '--timeline');
  await expect.poll(() => note(window)).toContain('no timestamps');
});

test.each([
  ['a file', [], '6,000', '6,001'],
  ['an extract', ['--level', 'error'], 1, 2],
])('it grows while %s is followed', async (_, filter, before, after) => {
  const path = steadyLog();
  const window = await open(path, before, ...filter);
  await window.choose('Follow');
  appendFileSync(path, `${plain(9000)} ERROR late\n`);
  await counted(window, after);
  expect(items(window, 'error')).toHaveLength(2);
});

test('it starts afresh when a followed file is rewritten', async () => {
  const path = steadyLog();
  const window = await open(path, '6,000', '--follow');
  writeFileSync(
    path,
    lines(5, (n) => `${plain(n)} WARN anew`),
  );
  await counted(window, 5);
});

test('a merged log is counted and extracted on one clock', async () => {
  const ahead = file(
    'b.log',
    steadyText((n) => iso(n + 3600).replace('Z', '+01:00')),
  );
  const behind = steadyLog(iso);
  xdotool('mousemove', 0, 0);
  const window = await launch('shofil.tk', [
    '-geometry',
    '900x500+20+20',
    '--timeline',
    '--merge',
    behind,
    ahead,
  ]);
  await counted(window, '12,000');
  expect(caption(window)).toBe(
    '12,000 entries, a bar for each minute, local time | error 2 | info 11,998',
  );
  await counted(await drag(window, 10, 19), '1,200');
});

test('Escape stops the count, which is then said to be partial', async () => {
  const path = slowFile((line) => `${plain(line)} INFO `);
  const window = await view(path, '--timeline', '--matches', '(a+)+b', '--regexp');
  await expect.poll(() => window.status).toContain('Counting for the timeline');
  await window.press('Escape');
  await expect.poll(() => note(window)).toContain('The counts are PARTIAL: stopped');
});

test('it takes the colours of a new theme', async () => {
  const window = await open(steadyLog(), '6,000', '--theme', 'light');
  await window.choose('Dark theme');
  await expect.poll(() => window.option(STRIP, 'background')).toBe('#1A1C22');
  await expect.poll(() => window.ask(STRIP, 'itemcget', 'error', '-fill')).toBe('#FF5C54');
});
