// Adding sources to a workbench, bringing them back, and what a real folder starts with.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { LONG_WORK, launch, opening, selectionOf, until, useDesktop } from '../support/desktop';
import { file, numberedLines, scratch } from '../support/files';
import { SshHosts } from '../support/ssh';

useDesktop();

const SOURCES = '.fRside.body.sources.list';
const FORM = '.topsource.body';

const soon = (read) => expect.poll(read, LONG_WORK);
const entries = (word) => numberedLines(3, (line) => `2026-03-01T12:00:0${line} INFO ${word}`);
const bench = (...args) =>
  launch('shofil.tk', ['-geometry', '1000x600+20+20', '--workbench', ...args], {
    env: { TZ: 'UTC' },
  });
const listed = (window) =>
  window.has(SOURCES) ? window.ask(`${SOURCES}.text`, 'get', '1.0', 'end').split('\n') : [];
const ticks = (window) => listed(window).filter((line) => /^[☑☐]/.test(line));
const shows = (window, word) => window.page.join().includes(word);

/** The command leaves a line in the file `runs` each time. */
function countedCommand() {
  return `echo >> ${scratch('runs')}; cat ${file('out.txt', entries('piped'))}`;
}

const runs = () => (existsSync(scratch('runs')) ? readFileSync(scratch('runs')).length : 0);

test('a command is added with a label, offered again, and kept out of a saved view', async () => {
  const command = countedCommand();
  const first = await bench('--panel', 'sources', file('app.log', entries('stored')));
  await first.press('A');
  await until(() => first.has('.topsource.fRbutts'));
  await first.click(`${FORM}.kinds.command`);
  await first.click('.topsource.fRbutts.buttAdd');
  await soon(() => first.option(`${FORM}.hint`, 'text')).toBe('Type the command.');
  first.fill(`${FORM}.what.entry`, command);
  first.fill(`${FORM}.label.entry`, 'web');
  const window = await opening(() => first.click('.topsource.fRbutts.buttAdd'));
  await soon(() => ticks(window)).toEqual(['☑\t● app.log\t3', '☑\t● web\t3']);

  await window.clickText('piped');
  await window.press('Return');
  await soon(() => [shows(window, 'piped'), shows(window, 'stored')]).toEqual([true, false]);
  expect(runs()).toBe(1);
  await window.press('ctrl+y');
  await soon(() => selectionOf('clipboard')).toContain(`--label web --run '${command}'`);

  await window.press('ctrl+d');
  await until(() => window.has('.topview.fRbutts'));
  window.fill('.topview.entry', 'mine');
  await window.click('.topview.fRbutts.buttOK');
  const saved = () => readFileSync(scratch('.config/xpg/views/mine.json'), 'utf8');
  await until(saved);
  expect(saved()).not.toMatch(/app\.log|echo|--run/);

  await window.press('A');
  await until(() => window.has('.topsource.fRbutts'));
  await window.click(`${FORM}.recent.list`);
  await soon(() =>
    ['what', 'label'].map((name) => window.ask(`${FORM}.${name}.entry`, 'get')),
  ).toEqual([command, 'web']);
});

test('a restored window runs its command only if the user says so', async () => {
  const saved = ['--merge', '--ask-to-run', file('app.log', entries('stored'))];
  saved.push('--label', 'web', '--run', countedCommand());
  const declined = await bench(...saved);
  await soon(() => declined.has('.toprun.fRbutts') && shows(declined, 'stored')).toBe(true);
  await soon(() => declined.command).toEqual(expect.arrayContaining(['--ask-to-run', '--run']));
  await declined.click('.toprun.fRbutts.buttSkip');
  await soon(() => declined.command).not.toContain('--run');
  expect([runs(), shows(declined, 'stored')]).toEqual([0, true]);

  const asking = await bench(...saved.toSpliced(2, 1));
  await until(() => asking.has('.toprun.fRbutts'));
  const window = await opening(() => asking.click('.toprun.fRbutts.buttRun'));
  await soon(() => shows(window, 'piped')).toBe(true);
  await soon(() => window.command.join(' ')).toMatch(/--ask-to-run --label web --run echo/);
  expect(runs()).toBe(1);
});

test('a crowded folder starts with its logs, and its list can be narrowed', async () => {
  mkdirSync(scratch('logs'));
  file('logs/web.log', entries('stored'));
  file('logs/empty.log', '');
  for (let at = 0; at < 12; at++) file(`logs/conf${at}`, `setting ${at} is on\n`);
  const window = await bench('--panel', 'sources', scratch('logs'));
  await soon(() => ticks(window).slice(0, 2)).toEqual(['☑\t● web.log\t3', '☐\t● conf0\t1']);
  expect(ticks(window)).toHaveLength(13);
  expect(window.option(`${SOURCES}.head`, 'text')).toContain(
    '12 files with no timestamps are unticked.',
  );
  await soon(() => [shows(window, 'stored'), shows(window, 'setting')]).toEqual([true, false]);
  await soon(() => window.command).not.toContain('--show-unstamped');
  window.fill(`${SOURCES}.finder.entry`, 'conf11');
  await window.click(`${SOURCES}.finder.buttAll`);
  await soon(() => [ticks(window), shows(window, 'setting 11')]).toEqual([
    ['☑\t● conf11\t1'],
    true,
  ]);
  await soon(() => window.command).toContain('--show-unstamped');
});

test('a window says which hosts are connected, which have failed, and which are lost', async () => {
  const hosts = new SshHosts(scratch('ssh')).add('web1');
  onTestFinished(() => hosts.close());
  const path = file('app.log', entries('remote'));
  const args = [
    '-geometry',
    '1000x600+20+20',
    '--workbench',
    '--follow',
    `web1:${path}`,
    `gone:${path}`,
  ];
  const window = await launch('shofil.tk', args, { env: hosts.env });
  const foot = () => window.option('.fRstatus.labHOSTS', 'text');
  await soon(() => [foot(), shows(window, 'remote')]).toEqual([
    'gone failed  ·  web1 connected',
    true,
  ]);
  hosts.takeDown('web1');
  await soon(() => window.status).toMatch(/^web1: connection LOST\. Reconnecting/);
  hosts.bringUp('web1');
  await soon(foot).toBe('gone failed  ·  web1 connected');
  expect(window.status).not.toContain('LOST');
});

test("a zone holds for a command or a host's file alone, and marks are kept under their names", async () => {
  const hosts = new SshHosts(scratch('ssh')).add('web1', { env: { TZ: 'UTC' } });
  onTestFinished(() => hosts.close());
  const remote = `web1:${file('app.log', entries('remote'))}`;
  const args = [
    '--workbench',
    '--panel',
    'sources',
    '--run',
    `cat /${file('out', entries('piped'))}`,
    remote,
  ];
  let window = await launch('shofil.tk', ['-geometry', '1000x600+20+20', ...args], {
    env: { ...hosts.env, TZ: 'UTC' },
  });
  const zones = () => listed(window).flatMap((line) => /zone: (.*)/.exec(line)?.[1] ?? []);
  const marked = () =>
    Object.keys(JSON.parse(readFileSync(scratch('.local/state/xpg/marks.json'), 'utf8')).marks);
  await soon(() => shows(window, 'piped') && shows(window, 'remote')).toBe(true);
  for (const word of ['piped', 'remote']) {
    await window.clickText(word);
    await window.press('m');
  }
  await until(() => marked().length === 2);
  expect(marked().sort()).toEqual([args[4], remote]);
  for (const [key, zone] of [
    ['Home', '+05:00'],
    ['End', '+07:00'],
  ]) {
    await soon(() => ticks(window).filter((line) => line.endsWith('\t3'))).toHaveLength(2);
    const old = window;
    await old.raise(`${SOURCES}.text`);
    old.ask('focus', `${SOURCES}.text`);
    await old.press(key, 'z');
    await until(() => old.has('.topzone.fRbutts'));
    old.fill('.topzone.entry', zone);
    window = await opening(() => old.click('.topzone.fRbutts.buttOK'));
  }
  await soon(zones).toEqual(['+05:00', '+07:00']);
});
