// The summary window, and the filters for entries like a row.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  LONG_WORK,
  TEXT,
  launch,
  opening,
  selectionOf,
  until,
  useDesktop,
  view,
  windowNames,
  xdotool,
} from '../support/desktop';
import { file, numberedLines, scratch } from '../support/files';
import { seeded, wordOf } from '../support/counts';
import { whileStopped } from '../support/processes';

useDesktop();

const STRIP = '.timeline';
const SUMMARY = '.topsummary';
const MAIN = `${SUMMARY}.fRmain`;
const TABLE = `${MAIN}.fRtable.canvas`;
const FIELDS = `${SUMMARY}.fRfields.listbox`;

const SERVED = 'served the page in <*>';
const CACHE = 'cache miss for key <*>';
const DISK = 'disk is nearly full';

const stamp = (second) => new Date(Date.UTC(2026, 2, 1, 12, 0, second)).toISOString();
const entry = (second, fields) => JSON.stringify({ time: stamp(second), level: 'info', ...fields });

/** It has 60 entries of SERVED, 30 of CACHE and 10 of DISK. */
function usualEntry(line) {
  if (line % 10 === 0) return entry(line, { level: 'warn', msg: DISK });
  if (line % 10 <= 3) return entry(line, { msg: `cache miss for key ${line}`, user: 'bob' });
  return entry(line, { msg: `served the page in ${line}`, user: 'ann', ms: line });
}

const usualLog = () => file('a.log', numberedLines(100, usualEntry));
const logOfValues = (values) =>
  file(
    'a.log',
    numberedLines(values.length, (line) => entry(line, { msg: 'done', v: values[line - 1] })),
  );

const column = (window, name) => window.ofItems(TABLE, name, 'itemcget', '-text');
const label = (window, name) =>
  window.has(`${MAIN}.${name}`) ? window.option(`${MAIN}.${name}`, 'text') : '';
const matches = (window) => window.page.find((row) => row.startsWith('Matches:'));
const shows = (window, values) => expect.poll(() => column(window, 'value')).toEqual(values);

async function press(window, ...keys) {
  await window.raise(SUMMARY);
  xdotool('key', ...keys);
}

/** Until then the values may change places, and Escape would stop the count. */
const counted = (window) =>
  expect
    .poll(
      () => /^\d/.test(label(window, 'labSTATUS')) && column(window, 'value').length > 0,
      LONG_WORK,
    )
    .toBe(true);

async function summaryOf(path, ...options) {
  const window = await view(path, ...options);
  await window.press('s');
  await counted(window);
  return window;
}

async function chooseField(window, name) {
  const index = window.list(FIELDS, 'get', 0, 'end').indexOf(name);
  await press(window, 'Left', ...Array(index).fill('Down'), 'Right');
  await until(() => column(window, 'heading').includes(name));
  await counted(window);
}

test('s lists the patterns with their counts, shares and times', async () => {
  const window = await summaryOf(usualLog());
  await shows(window, [SERVED, CACHE, DISK]);
  await expect
    .poll(() => ['count', 'share', 'first', 'last'].map((name) => column(window, name)))
    .toEqual([
      ['60', '30', '10'],
      ['60.0%', '30.0%', '10.0%'],
      ['12:00:04', '12:00:01', '12:00:10'],
      ['12:01:39', '12:01:33', '12:01:40'],
    ]);
  await expect.poll(() => label(window, 'labSTATUS')).toBe('3 values in 100 entries.');
  expect(window.list(FIELDS, 'get', 0, 'end')).toEqual(
    expect.arrayContaining(['pattern', 'level', 'file', 'user', 'ms']),
  );
});

test('after a drag over a spike, the patterns that are new in it come first', async () => {
  let seed = 15;
  const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const lines = [];
  for (let second = 0; second < 3600; second++) {
    const isIncident = second >= 1800 && second < 1860;
    const add = (level, text) => lines.push(`${stamp(second)} ${level} ${text}\n`);
    for (let count = isIncident ? 8 : 1; count > 0; count--)
      add('INFO', `served the page in ${random(900)}`);
    if (random(3) === 0) add('INFO', `cache miss for key ${random(5000)}`);
    if (isIncident || random(200) === 0) add('WARN', `retrying request ${random(5000)}`);
    if (isIncident && second % 4 === 0) add('ERROR', `connection to 10.0.0.${random(250)} refused`);
    if (second === 1800) add('ERROR', 'replica lost its lease');
  }
  const whole = await view(file('a.log', lines.join('')), '--timeline');
  const errorBars = () => whole.coordsOf(STRIP, 'error').map(([left]) => left);
  const notes = () => whole.ofItems(STRIP, 'note', 'itemconfigure').join();
  await until(() => whole.has(STRIP) && errorBars().length > 0 && !notes().includes('Counting'));
  const [from, to] = [Math.min(...errorBars()) - 10, Math.max(...errorBars()) + 20].map(Math.round);
  await whole.moveTo(STRIP, from, 60);
  const window = await opening(() =>
    xdotool('mousedown', 1, 'mousemove', ...whole.point(STRIP, to, 60), 'mouseup', 1),
  );
  await window.press('s');
  await shows(window, [
    'connection to <*> refused',
    'replica lost its lease',
    'retrying request <*>',
    SERVED,
    CACHE,
  ]);
  await expect
    .poll(() => column(window, 'rest').slice(0, 3))
    .toEqual(['new', 'new', expect.stringMatching(/^0\.\d%$/)]);
  await expect.poll(() => column(window, 'count').slice(0, 2)).toEqual(['15', '1']);
  await counted(window);
  const extract = await opening(() => press(window, 'Return'));
  await expect.poll(() => matches(extract)).toContain(' 15 entries');
});

test('a value that stopped is listed as gone, with its last entry, and Return shows it', async () => {
  const message = (line) => {
    if (line <= 50) return 'loading a plug-in';
    if (line < 500 && line % 10 === 0) return 'heartbeat sent';
    if (line === 255 || line === 495) return 'rotated the keys';
    return line > 500 && line % 50 === 0 ? DISK : 'served a page';
  };
  const log = file(
    'a.log',
    numberedLines(700, (line) => entry(line, { msg: message(line) })),
  );
  const window = await summaryOf(log, '--since', stamp(501));
  // The start-up ended long before, and the keys are too rare to be missed.
  await shows(window, [DISK, 'heartbeat sent', 'served a page']);
  expect(column(window, 'share')).toEqual(['2.0%', 'gone', '98.0%']);
  expect(label(window, 'labSTATUS')).toContain('1 other is gone.');
  const detail = () => window.ask(`${MAIN}.detail`, 'get', '1.0', 'end');
  expect(detail()).toContain(`a.log:550  ${entry(550, { msg: DISK })}`);
  await press(window, 'Down');
  await expect.poll(detail).toContain(`a.log:490  ${entry(490, { msg: 'heartbeat sent' })}`);
  const extract = await opening(() => press(window, 'Return'));
  await expect.poll(() => matches(extract)).toContain(' 44 entries');
});

test('a field of numbers has its figures', async () => {
  const window = await summaryOf(usualLog());
  await chooseField(window, 'ms');
  await expect
    .poll(() => label(window, 'labFIGURES').replace(/ +/g, ' '))
    .toBe('Minimum 4 Median 49 99th percentile 99 Maximum 99');
});

test('Alt+R puts the rarest first', async () => {
  const window = await summaryOf(usualLog());
  await press(window, 'alt+r');
  await shows(window, [DISK, CACHE, SERVED]);
});

test('typing narrows the list, and Escape widens it and then closes the summary', async () => {
  const window = await summaryOf(usualLog());
  await press(window, 'M', 'i', 's', 's');
  await shows(window, [CACHE]);
  await press(window, 'Escape');
  await shows(window, [SERVED, CACHE, DISK]);
  await press(window, 'Escape');
  await until(() => !window.has(SUMMARY) && window.ask('focus') === TEXT);
});

test('ticked values are extracted under a plain heading, which a saved command brings back', async () => {
  const window = await summaryOf(usualLog());
  const extract = await opening(() => press(window, 'Down', 'space', 'Down', 'space', 'Return'));
  await expect.poll(() => matches(extract)).toContain(' 40 entries');
  expect(extract.page).toContain(`Entries: pattern is '${CACHE}' or '${DISK}'`);
  await until(() => extract.command.includes('--field'));
  const restored = await launch(
    'shofil.tk',
    extract.command.slice(extract.command.indexOf('--field')),
  );
  await expect.poll(() => restored.page.slice(0, 5)).toEqual(extract.page.slice(0, 5));
});

test('the entries that lack a field can be extracted with the mouse', async () => {
  const window = await summaryOf(usualLog());
  await chooseField(window, 'user');
  await shows(window, ['ann', 'bob', '(none)']);
  const [x, y] = window.coordsOf(TABLE, 'value')[2];
  const extract = await opening(() => window.clickAt(TABLE, x + 4, y + 4, 1, 2));
  await expect
    .poll(() => extract.rows.map((row) => row.includes(DISK)))
    .toEqual(Array(10).fill(true));
});

test('the neighbours of matches are neither counted nor extracted', async () => {
  const window = await summaryOf(usualLog(), '--matches', 'key 11', '--context', '2');
  await expect.poll(() => column(window, 'count')).toEqual(['1']);
  const extract = await opening(() => press(window, 'Return'));
  await expect.poll(() => matches(extract)).toContain(' 1 entry');
});

test('Delete peels noise away in one new viewer, and Ctrl+Z brings it back', async () => {
  const window = await summaryOf(usualLog());
  const peeled = await opening(() => press(window, 'Delete'));
  await until(() => peeled.has(SUMMARY) && !window.has(SUMMARY));
  await shows(peeled, [CACHE, DISK]);
  await press(peeled, 'Delete');
  await shows(peeled, [DISK]);
  await expect.poll(() => peeled.rows.length).toBe(10);
  expect(windowNames()).toHaveLength(2);
  await press(peeled, 'ctrl+z');
  await shows(peeled, [CACHE, DISK]);
  await press(peeled, 'ctrl+z');
  await shows(peeled, [SERVED, CACHE, DISK]);
});

test('values are text, with control characters escaped, and Ctrl+C copies them as they are', async () => {
  const window = await summaryOf(
    logOfValues(['[exit] $x {', '[exit] $x {', '[exit] $x {', 'a\nb\tc', 'a\nb\tc', '\x07']),
  );
  await chooseField(window, 'v');
  await shows(window, ['[exit] $x {', 'a\\nb\\tc', expect.stringMatching(/^\P{Cc}+$/u)]);
  await press(window, 'Down', 'ctrl+c');
  await expect.poll(() => selectionOf('clipboard')).toBe('2\ta\nb\tc');
});

test('Ctrl+C gives the count of a ticked value that is no longer listed', async () => {
  const window = await summaryOf(logOfValues(['x', 'x', 'y']));
  await chooseField(window, 'v');
  await shows(window, ['x', 'y']);
  await press(window, 'space', 'y');
  await shows(window, ['y']);
  await press(window, 'Down', 'space', 'ctrl+c');
  await expect.poll(() => selectionOf('clipboard')).toBe('2\tx\n1\ty');
});

test('Ctrl+S saves every value by the ending of the name, but never over the log', async () => {
  const rare = Array.from({ length: 1200 }, (_, at) => `v${1000 + at}`);
  const log = logOfValues(['a,b', 'a,b', ...rare]);
  const window = await summaryOf(log);
  await chooseField(window, 'v');
  async function saved(name) {
    await press(window, 'ctrl+s');
    await window.chooseFile(scratch(name));
    await until(() => existsSync(scratch(name)));
    return readFileSync(scratch(name), 'utf8');
  }
  const objects = [{ count: 2, v: 'a,b' }, ...rare.map((v) => ({ count: 1, v }))];
  expect(JSON.parse(await saved('s.JSON'))).toEqual(objects);
  expect(await saved('s.jsonl')).toBe(objects.map((each) => `${JSON.stringify(each)}\n`).join(''));
  expect(await saved('s.csv')).toMatch(/^count,v\r\n2,"a,b"\r\n1,v1000\r\n/);
  expect(await saved('s.tsv')).toMatch(/^count\tv\n2\ta,b\n/);
  expect(await saved('s.txt')).toMatch(/^2\ta,b\n1\tv1000\n/);
  const before = readFileSync(log, 'utf8');
  await window.click(`${MAIN}.fRbutts.buttSAVE`);
  await window.chooseFile(log);
  await expect.poll(() => window.note()).toContain('Nothing was saved');
  expect(readFileSync(log, 'utf8')).toBe(before);
});

test('it says when only the first values are listed, and End reaches the last of them', async () => {
  const window = await summaryOf(
    logOfValues(Array.from({ length: 1200 }, (_, at) => `v${1000 + at}`)),
  );
  await chooseField(window, 'v');
  await expect
    .poll(() => label(window, 'labSTATUS'))
    .toBe('1,200 values in 1,200 entries. Only the first 1,000 are listed.');
  await press(window, 'End');
  await expect.poll(() => column(window, 'value').at(-1)).toBe('v1999');
});

test('neither a stopped count nor one past a million values is shown as exact', async () => {
  const window = await summaryOf(
    file(
      'a.log',
      numberedLines(1_000_005, (line) => `go k=${line}`),
    ),
  );
  await window.raise(SUMMARY);
  // The keys arrive together, so the count cannot end before Escape.
  await whileStopped(window.program.child, () => xdotool('key', 'Left', 'Down', 'Down', 'Escape'));
  await expect.poll(() => label(window, 'labCAVEATS')).toMatch(/^STOPPED/);
  await press(window, 'F5');
  await expect
    .poll(() => ['labSTATUS', 'labCAVEATS'].map((name) => label(window, name)), LONG_WORK)
    .toEqual([
      expect.stringMatching(/^More than 1,000,000 values in 1,000,005 entries\./),
      expect.stringMatching(/^Too many values.* 5 entries with others left out/),
    ]);
  // Its text is read, since a label that has just been filled is not yet in view.
  expect(window.option(`${MAIN}.labFIGURES`, 'text')).toBe('');
}, 120_000);

test('it keeps up with a file that is followed', async () => {
  const path = usualLog();
  const window = await summaryOf(path, '--follow');
  appendFileSync(
    path,
    numberedLines(70, (line) => entry(100 + line, { msg: 'out of memory' })),
  );
  await shows(window, ['out of memory', SERVED, CACHE, DISK]);
  await expect.poll(() => column(window, 'count')).toEqual(['70', '60', '30', '10']);
});

test('it counts again when its viewer reloads the file', async () => {
  const path = usualLog();
  const window = await summaryOf(path);
  writeFileSync(
    path,
    numberedLines(5, (line) => entry(line, { msg: 'started' })),
  );
  await window.press('F5');
  await shows(window, ['started']);
});

test('it takes the theme that its viewer changes to', async () => {
  const window = await summaryOf(usualLog());
  const before = window.option(TABLE, 'background');
  await window.choose('Dark theme');
  await expect.poll(() => window.option(TABLE, 'background')).not.toBe(before);
  expect(window.option(TABLE, 'background')).toBe(window.option(TEXT, 'background'));
});

test('it closes with its viewer', async () => {
  const window = await summaryOf(usualLog());
  await window.press('ctrl+w');
  await expect.poll(() => window.program.status).toBe(0);
  expect(window.program.stderr).toBe('');
});

test.each([
  ['p', 'Matches: 30 entries, in 100 lines'],
  ['P', 'Matches: 70 lines without it, of 100'],
])('%s filters by the pattern of the row that was clicked', async (key, heading) => {
  const window = await view(usualLog());
  await window.clickText('12:00:02');
  const extract = await opening(() => window.press(key));
  await expect.poll(() => matches(extract)).toBe(heading);
});

test('button 3 shows the entries like the selected one', async () => {
  const window = await view(usualLog());
  await window.clickText('12:00:10', 3);
  await until(() => window.tagged().length > 0);
  await window.clickText('12:00:10', 3);
  await until(() => window.has('.selectionmenu'));
  const extract = await opening(() =>
    window.ask('.selectionmenu', 'invoke', 'Show entries like this one'),
  );
  await expect.poll(() => matches(extract)).toContain(' 10 entries');
});

test.each(['classic', 'light'])('at its smallest, no control is cut short in %s', async (theme) => {
  const window = await view(usualLog(), '--theme', theme);
  await window.press('s');
  await until(() => window.has(TABLE));
  const [width, height] = window.list('wm', 'minsize', SUMMARY);
  window.ask('wm', 'geometry', SUMMARY, `${width}x${height}`);
  await until(() => window.ask('winfo', 'width', SUMMARY) === width);
  window.ask('update', 'idletasks');
  const isCut = (path) =>
    window.number('winfo', 'width', path) < window.number('winfo', 'reqwidth', path);
  const controls = ['fRbutts.buttSAVE', 'fRbutts.buttUNDO', 'fRbar.raddifferent'];
  expect(controls.filter((name) => isCut(`${MAIN}.${name}`))).toEqual([]);
});

test('the long tail of patterns is listed as one value, and the summary says so', async () => {
  const below = seeded(3);
  const words = () => Array.from({ length: 5 }, () => wordOf(below(1e6))).join(' ');
  const log = numberedLines(61_000, (line) => `${stamp(line)} INFO ${words()}`);
  const window = await summaryOf(file('a.log', log));
  expect(column(window, 'value')[0]).toBe('(other patterns)');
  expect(column(window, 'count')[0]).toBe('1,000');
  expect(label(window, 'labCAVEATS')).toMatch(/^Too many patterns: .* as \(other patterns\)\.$/);
});
