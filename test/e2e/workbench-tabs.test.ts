// The workbench's tabs for fields and for sources.
import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LONG_WORK, launch, opening, until, useDesktop, xdotool } from '../support/desktop';
import { file, numberedLines, scratch } from '../support/files';

useDesktop();

const SOURCES = '.fRside.body.sources.list';
const FIELDS = '.fRside.body.fields.summary';

const stamp = (minute) => new Date(Date.UTC(2026, 2, 1, 12, minute)).toISOString();
const soon = (read) => expect.poll(read, LONG_WORK);

function bench(own = {}, ...options) {
  const api = (line) =>
    JSON.stringify({ time: stamp(line), msg: 'served', user: line % 4 ? 'ann' : 'bob', ...own });
  mkdirSync(scratch('logs'), { recursive: true });
  file('logs/api.log.1', numberedLines(40, api));
  file(
    'logs/api.log',
    numberedLines(60, (line) => api(40 + line)),
  );
  file(
    'logs/db.log',
    numberedLines(90, (line) => `${stamp(line).slice(0, 19)} INFO query ${line}`),
  );
  const words = ['-geometry', '1000x600+20+20', '--workbench', '--merge', '--rotated', ...options];
  return launch('shofil.tk', [...words, scratch('logs')], { env: { TZ: 'UTC' } });
}

const listed = (window) =>
  window.has(SOURCES) ? window.ask(`${SOURCES}.text`, 'get', '1.0', 'end').trim().split('\n') : [];
const values = (window) =>
  window.has(FIELDS)
    ? window.ofItems(`${FIELDS}.fRtable.canvas`, 'value', 'itemcget', '-text')
    : [];
const queryAtTop = (window) => /query \d+/.exec(window.page.join('\n'))?.[0];

async function showSources(window) {
  await window.press('S');
  await soon(() => listed(window)[3]).toBe('☑\t● db.log\t90');
}

test.each([[{}], [{ source: 'own' }]])('a source is hidden with its copies: %j', async (own) => {
  const window = await bench(own, '--line', '1');
  await showSources(window);
  await soon(() => listed(window)).toEqual([
    '☑\t● api.log\t100',
    'JSON  ·  zone: in its stamps',
    'api.log, api.log.1',
    '☑\t● db.log\t90',
    'plain text  ·  zone: local',
    'db.log',
  ]);
  xdotool('key', 'space');
  await soon(() => listed(window)[0]).toBe('☐\t● api.log\t100');
  await soon(() => [queryAtTop(window), window.page.join().includes('served')]).toEqual([
    'query 1',
    false,
  ]);
  xdotool('key', 'Down', 'space');
  await soon(() => window.command.filter((word) => /^(source|file)\W/.test(word))).toEqual([
    expect.stringMatching(/api.*db/),
  ]);
});

test('a zone holds for one source of a folder, and the place and the filters stay', async () => {
  const window = await bench({}, '--level', 'info', '--line', '120');
  await showSources(window);
  const before = queryAtTop(window);
  expect(before).not.toBe('query 1');
  xdotool('key', 'Down', 'z');
  await until(() => window.has('.topzone.entry'));
  window.fill('.topzone.entry', '+05:00');
  await window.raise('.topzone.entry');
  const next = await opening(() => xdotool('key', 'Return'));
  await until(() => !window.isOpen);
  await soon(() => listed(next)[4]).toBe('plain text  ·  zone: +05:00');
  await soon(() => listed(next)[1]).toBe('JSON  ·  zone: in its stamps');
  await soon(() => queryAtTop(next)).toBe(before);
  await soon(() => next.command).toEqual(
    expect.arrayContaining(['--zone-of', `${scratch('logs/db.log')}=+05:00`, '--level', 'sources']),
  );
});

test('adding a file keeps the entry in view, and what can be undone', async () => {
  const window = await bench({}, '--level', 'info', '--line', '120');
  await window.press('u');
  await soon(() => window.page.join()).toContain('served');
  const early = file(
    'early.log',
    numberedLines(50, (line) => `${stamp(line - 60)} INFO boot`),
  );
  await showSources(window);
  const before = window.page[0].replace(/\s+/g, ' ');
  await window.click(`${SOURCES}.foot.add`);
  await until(() => window.has('.topsource.fRbutts'));
  await window.click('.topsource.body.what.choose');
  await until(() => window.has('.__tk_filedialog'));
  const next = await opening(() => window.chooseFile(early));
  await soon(() => listed(next)[6]).toBe('☑\t● early.log\t50');
  await soon(() => next.page[0].replace(/\s+/g, ' ')).toBe(before);
  await next.press('ctrl+z');
  await soon(() => next.page.join()).toMatch(/^(?!.*served).*query/);
});

test("a field's value is hidden in place, and the field becomes a column", async () => {
  const window = await bench();
  await window.press('s');
  await soon(() => values(window)).toEqual(['served', 'query <*>']);
  expect(window.has('.topsummary')).toBe(false);
  xdotool('key', 'Down', 'Delete');
  await soon(() => values(window).filter((value) => value !== 'query <*>')).toEqual(['served']);
  await soon(() => queryAtTop(window)).toBeUndefined();
  const index = window.list(`${FIELDS}.fRfields.listbox`, 'get', 0, 'end').indexOf('user');
  xdotool('key', 'Left', ...Array(index).fill('Down'), 'Return');
  await soon(() => values(window).slice(0, 2).sort()).toEqual(['ann', 'bob']);
  await window.click(`${FIELDS}.fRbutts.buttCOLUMN`);
  await soon(() => window.command).toContain('time,source,level,user,message,*');
});

test('a reload leaves no count of the old text behind a hidden tab', async () => {
  const entry = (line) => `${stamp(0)} INFO query ${line} of user=u${line % 7}`;
  const logs = ['a.log', 'b.log'].map((name) => file(name, numberedLines(1000, entry).repeat(400)));
  const window = await launch('shofil.tk', ['--workbench', '--level', 'info', '--merge', ...logs]);
  await window.press('s');
  await soon(() => values(window)).not.toEqual([]);
  xdotool('key', 'Escape', 'S', 'F5');
  await soon(() => listed(window)[3]).toBe('☑\t● b.log\t400,000');
  expect([window.has('.topmsg'), window.program.stderr]).toEqual([false, '']);
});

test('Sources says how a source is read, and reads it in another syntax', async () => {
  const window = await bench();
  await showSources(window);
  xdotool('key', 'e');
  await until(() => window.has('.topsyntax.fRbutts'));
  expect(window.ask('.topsyntax.fRmsg.text', 'get', '1.0', 'end')).toMatch(
    /^syntax +json: 100% .*\ntimestamp +The key "time"/,
  );
  await window.click('.topsyntax.fRchoices.radioplain');
  const next = await opening(() => window.click('.topsyntax.fRbutts.buttOK'));
  await soon(() => listed(next)[1]).toMatch(/^plain text/);
  await soon(() => next.command).toEqual(
    expect.arrayContaining(['--syntax-of', `${scratch('logs/api.log')}=plain`]),
  );
});
