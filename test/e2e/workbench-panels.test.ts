// What the workbench's panels must leave alone, and what they must carry along.
import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { xpg } from '../support/commands';
import { ENTRY, LONG_WORK, opening, until, useDesktop, view, xdotool } from '../support/desktop';
import { file, numberedLines } from '../support/files';

useDesktop();

const DETAILS = '.fRbelow.details.fRdetails';
const CHIPS = '.fRabove.chips.row';
const REPORT = '.fRside.body.changes.fRchanges.text';
const SOURCES = '.fRside.body.sources.list.text';

const iso = (second) => new Date(Date.UTC(2026, 2, 1, 12, 0, second)).toISOString();
const logOf = (count, textOf) =>
  file(
    'a.log',
    numberedLines(count, (n) => `${iso(n)} ${textOf(n)}`),
  );
const jobs = () => logOf(50, (n) => `INFO job j${n} done user=ann`);
const other = () => file('b.log', `${iso(99)} INFO up\n`);
const bench = (path, ...args) => view(path, '--workbench', '--panel', 'off', ...args);
const textOf = (window, path) => (window.has(path) ? window.ask(path, 'get', '1.0', 'end') : '');
const reports = (window, text) =>
  expect.poll(() => textOf(window, REPORT), LONG_WORK).toContain(text);

async function enter(window, key, path) {
  await window.press(key);
  await until(() => window.ask('focus') === path);
}

async function chooseDetail(window, start) {
  const lines = () => textOf(window, `${DETAILS}.text`).split('\n');
  const index = () => lines().findIndex((line) => line.startsWith(start));
  await until(() => index() >= 0 && lines().some((line) => line.startsWith('pattern: ')));
  await enter(window, 'I', `${DETAILS}.text`);
  xdotool('key', 'Home', ...Array(index()).fill('Down'));
  await until(
    () => window.list(`${DETAILS}.text`, 'tag', 'ranges', 'chosen')[0] === `${index() + 1}.0`,
  );
}

test("a panel's letter with Ctrl is the window's key", async () => {
  const window = await view(jobs(), '--workbench', '--details', '--matches', 'job');
  await chooseDetail(window, 'user: ');
  await enter(window, 'ctrl+f', ENTRY);
  xdotool('key', 'Escape');
  await enter(window, 'f', CHIPS);
  xdotool('key', 'ctrl+plus');
  await expect.poll(() => window.command).toContain('--font');
  expect(window.command.join(' ')).toMatch(/--matches job --(?!off|context)/);
  xdotool('key', 'Escape');
  await enter(window, 'D', REPORT);
  xdotool('key', 'ctrl+d');
  await until(() => window.has('.topview'));
  expect(window.has(REPORT)).toBe(true);
});

test.each([
  ["xpg's", '', 'disabled'],
  ["the log's own", ' source=db', 'normal'],
])('Find everywhere takes a source only from the text: %s', async (_, own, state) => {
  const path = logOf(50, (n) => `INFO job ${n} done${own}`);
  const window = await bench(path, '--merge', other(), '--details');
  await chooseDetail(window, 'source: ');
  expect(window.option(`${DETAILS}.fRbutts.buttEVERYWHERE`, 'state')).toBe(state);
});

test('a column that is added to the raw text joins the columns that were chosen', async () => {
  const window = await bench(jobs(), '--details', '--columns', 'line,message');
  await window.press('c');
  await chooseDetail(window, 'user: ');
  xdotool('key', 'c');
  await expect.poll(() => window.command).toContain('line,user,message');
});

test('the chosen line of the details stays chosen when its entry grows, and in the next entry', async () => {
  const path = logOf(1, () => 'ERROR job failed user=ann');
  const window = await bench(path, '--details', '--follow');
  await chooseDetail(window, 'line: ');
  appendFileSync(path, '\tat Job.run\n');
  await until(() => textOf(window, `${DETAILS}.text`).includes('Job.run'));
  const chosen = () => window.list(`${DETAILS}.text`, 'tag', 'ranges', 'chosen')[0];
  expect(chosen()).toBe('1.0');
  appendFileSync(path, `${iso(2)} INFO job retried\n`);
  await until(() => window.page.join().includes('retried'));
  await window.goTo('3');
  await until(() => textOf(window, `${DETAILS}.text`).includes('retried'));
  expect(chosen()).toBe('1.0');
});

test('a double click selects a word while a filter is on', async () => {
  const window = await bench(jobs(), '--matches', 'job', '--line', '1');
  await window.clickText('j3 ', 1, 2);
  await expect.poll(() => window.tagged()).toEqual(['j3']);
});

test('a step on a key that no sample has is still a test of it after an edit', async () => {
  const line = (n) => JSON.stringify({ time: iso(n), msg: 'ok', code: { 31234: 7, 41777: 8 }[n] });
  const window = await bench(file('a.log', numberedLines(60_000, line)), '--field', 'code=7');
  await enter(window, 'f', CHIPS);
  await enter(window, 'Return', ENTRY);
  xdotool('key', 'BackSpace', '8', 'Return');
  await expect.poll(() => window.page.join()).toContain('"code":8');
});

test('a workbench that was saved with no timeline comes back with none', async () => {
  const window = await view(jobs(), '--workbench', '--panel', 'changes');
  await until(() => window.has(REPORT));
  expect(window.has('.fRabove.timeline.timeline')).toBe(false);
});

test.each([[[]], [['--merge']]])('the zone is that of the first stamp: %j', async (args) => {
  const path = file(
    'a.csv',
    `time,level,message\n${numberedLines(20, (n) => `${iso(n)},info,up`)}`,
  );
  const window = await view(path, '--workbench', '--panel', 'sources', ...args);
  await expect.poll(() => textOf(window, SOURCES)).toContain('CSV  ·  zone: in its stamps');
});

test("a row's own file is read by the templates of the merge", async () => {
  const args = ['--merge', other(), '--parse', 'job <id> done', '--columns', 'id'];
  const window = await view(jobs(), ...args);
  await window.clickText('j3');
  const own = await opening(() => window.press('Return'));
  await expect.poll(() => own.page[0].trim()).toBe('j1');
});

const isFaulty = (n) => n > 5000 && n % 2 === 1;

test('a report that was asked for with filters keeps to them when a zone is set', async () => {
  const path = logOf(6000, (n) => (isFaulty(n) ? 'ERROR disk is full' : `INFO job ${n} done`));
  const window = await view(path, '--workbench', '--changes', '--matches', 'done');
  await reports(window, 'Compared 5,500 entries');
  await enter(window, 'S', SOURCES);
  xdotool('key', 'z');
  await window.raise('.topzone.entry');
  window.fill('.topzone.entry', 'UTC');
  const next = await opening(() => xdotool('key', 'Return'));
  await until(() => !window.isOpen);
  await next.press('Escape', 'D');
  await reports(next, 'Compared 5,500 entries');
});

test.each([[[]], [['--merge']]])('a log is judged again by new templates: %j', async (args) => {
  const path = logOf(6000, (n) => `sevx${isFaulty(n) ? 'errorxdisk at' : 'infoxjob'} ${n}`);
  xpg('--parse', 'sevx<level>x<message>', '--save-view', 'levels');
  const window = await view(path, '--workbench', ...args);
  await reports(window, 'No trouble found');
  await window.press('V');
  await until(() => window.has('.views'));
  window.ask('tk::MenuUnpost', '.views');
  window.ask('.views', 'invoke', '0');
  await reports(window, 'Trouble began at 2026-03-01 13:23:2');
});
