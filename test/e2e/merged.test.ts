// Many files as one log, in a window.
import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import {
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
import { file, numberedLines, scratch, shellScript } from '../support/files';
import { contentOf } from '../support/samples';

useDesktop();

const at = (second) => new Date(Date.UTC(2026, 2, 1, 12, 0, second)).toISOString();
const web = (line) => `${at(2 * line)} ${line === 150 ? 'ERROR' : 'INFO'} request ${line} done`;
const db = (line) => `{"time":"${at(2 * line + 1)}","level":"info","msg":"query ${line} done"}`;
const logs = (count = 200) => [
  file('logs/web.log', numberedLines(count, web)),
  file('logs/db.jsonl', numberedLines(count, db)),
];
const open = (args, options) =>
  launch('shofil.tk', ['-geometry', '900x500+20+20', ...args], options);
const titleOf = (window) => window.ask('wm', 'title', '.').split(' --- ')[1];
const labelsOf = (window) => window.page.flatMap((row) => /^[ *]\S+:\d+(?= : )/.exec(row) ?? []);

async function merge(...args) {
  const window = await open([...args, '--merge', ...logs()]);
  await until(() => window.page.join().includes('web.log'));
  return window;
}

async function pick(window, label) {
  await window.showOptions();
  const [menu, index] = window.findEntry(label);
  window.ask('after', 'idle', `${menu} invoke ${index}`);
}

async function openRow(window, text, key = 'Return') {
  await window.clickText(text);
  return opening(() => window.press(key));
}

function stateOf(window, label) {
  const [menu, index] = window.findEntry(label);
  return window.ask(menu, 'entrycget', index, '-state');
}

test('the title names the files, and the margin names the file of each row', async () => {
  const window = await merge('--line-numbers');
  expect(titleOf(window)).toBe('web.log + db.jsonl (merged)');
  await expect
    .poll(() => window.page.slice(0, 3).map((row) => row.replaceAll('\u2007', '')))
    .toEqual([`web.log\t1 ${web(1)}`, `db.jsonl\t1 ${db(1)}`, `web.log\t2 ${web(2)}`]);
});

test.each(['classic', 'light', 'dark'])('in %s, each file has its own colour', async (theme) => {
  const window = await merge('--theme', theme, '--matches', ' 7 done');
  await expect.poll(() => window.tagged('file1')).toEqual(['db.jsonl:7']);
  expect(window.tagged('file0')).toEqual(['web.log:7']);
  const [first, second] = ['file0', 'file1'].map((tag) =>
    window.ask(TEXT, 'tag', 'cget', tag, '-background'),
  );
  expect(first).not.toBe(second);
});

test('a label is neither found nor copied, and does not shift a click', async () => {
  const window = await merge();
  await window.search('web.log');
  await expect.poll(() => window.note()).toContain('No string match');
  await window.closeNote();
  await window.clickText('1 done', 3);
  await expect.poll(() => window.tagged()).toEqual(['1']);
  await window.press('ctrl+a', 'ctrl+c');
  await expect
    .poll(() => selectionOf('clipboard').split('\n').slice(0, 2))
    .toEqual([web(1), db(1)]);
});

test('Return goes from a merged extract to the line in its own file', async () => {
  const extract = await (await merge()).extract('query 120 |query 130 ');
  await expect.poll(() => labelsOf(extract)).toEqual(['*db.jsonl:120', '*db.jsonl:130']);
  const own = await openRow(extract, 'db.jsonl:120');
  expect(titleOf(own)).toBe('db.jsonl');
  await expect.poll(() => own.tagged('target')).toEqual([`${db(120)}\n`]);
  await extract.clickText('db.jsonl:130');
  await extract.press('Return');
  await expect.poll(() => own.tagged('target')).toEqual([`${db(130)}\n`]);
  expect(windowNames()).toHaveLength(3);
});

test('Shift+Return goes from an extract to the whole log', async () => {
  const whole = await openRow(await merge('--level', 'error'), 'request', 'shift+Return');
  await expect.poll(() => whole.tagged('target')).toEqual([`${web(150)}\n`]);
  await expect.poll(() => whole.page.join()).toContain(db(150));
});

test('Return opens a member of an archive', async () => {
  logs();
  execFileSync('tar', ['czf', 'all.tgz', 'logs'], { cwd: scratch() });
  const own = await openRow(await open(['--merge', scratch('all.tgz')]), 'query 3');
  await expect.poll(() => own.tagged('target')).toEqual([`${db(3)}\n`]);
});

test('Return finds a file that was renamed, and says if one has gone', async () => {
  const window = await merge();
  await until(() => window.lineCount.includes('400'));
  renameSync(scratch('logs/web.log'), scratch('logs/web.log.1'));
  rmSync(scratch('logs/db.jsonl'));
  expect(titleOf(await openRow(window, 'request 2'))).toBe('web.log.1');
  await window.clickText('query 2');
  await window.press('Return');
  await expect.poll(() => window.note()).toContain('db.jsonl has been removed');
});

test('an archive of several files, without --merge, says what it holds', async () => {
  logs();
  execFileSync('zip', ['-qr', 'all.zip', 'logs'], { cwd: scratch() });
  const window = await view(scratch('all.zip'));
  await expect.poll(() => window.status).toMatch(/holds 2 files.*xpg --merge/);
});

test('the menu offers older copies only when there are some', async () => {
  const window = await view(file('app.log', 'new\n'));
  await window.showOptions();
  expect(stateOf(window, 'Open with older copies')).toBe('disabled');
  file('app.log.1.gz', gzipSync('old\n'));
  const all = await opening(() => window.choose('Open with older copies'));
  await expect.poll(() => all.page).toEqual(['app.log.1.gz\t old', 'app.log\t new']);
  expect(titleOf(all)).toBe('app.log (with older copies)');
});

test('files are added to a window', async () => {
  const [first, second] = logs();
  const window = await view(first);
  await pick(window, 'Add files...');
  const place = window.point('.', 0, 0);
  const both = await opening(() => window.chooseFile(second));
  await expect.poll(() => both.page[1]).toBe(`db.jsonl\t ${db(1)}`);
  await until(() => !window.isOpen);
  await expect.poll(() => both.point('.', 0, 0)).toEqual(place);
});

test('several files in the Open dialog are one log', async () => {
  shellScript('bin/zenity', `printf '%s\\n' ${logs().join(' ')}`);
  const env = { XPG_CHOOSER: 'zenity', PATH: `${scratch('bin')}:${process.env.PATH}` };
  const window = await open([file('a', 'text')], { env });
  const both = await opening(() => window.press('ctrl+o'));
  await expect.poll(() => both.page[1]).toBe(`db.jsonl\t ${db(1)}`);
});

test('a file is hidden, and shown again', async () => {
  const window = await merge();
  await window.choose('Hide web.log');
  await expect.poll(() => labelsOf(window).slice(0, 2)).toEqual(['*db.jsonl:1', '*db.jsonl:2']);
  await window.choose('Show web.log');
  await expect.poll(() => window.page[1]).toMatch(/^\S+\t /);
  await expect.poll(() => window.page.join()).toContain(web(3));
});

test('what was left out is told, and listed on request', async () => {
  logs();
  file('logs/core', Buffer.from(Array.from({ length: 4000 }, (_, index) => index % 7)));
  file('logs/notes.txt', 'no time here\n');
  const window = await open(['--merge', scratch('logs')]);
  await expect.poll(() => window.status).toMatch(/Left out .*core: binary.*\n.*1 more/);
  await window.choose('Notes on the files');
  await expect.poll(() => window.note()).toContain('notes.txt has no timestamps');
});

test('a merge shows its progress, and Escape stops it', async () => {
  // The second file is unpacked by a program that ends only with the viewer.
  shellScript(
    'bin/xz',
    'yes "2026-03-01T12:00:09.000Z INFO more" | head -c 9000000; exec tail --pid=$PPID -f /dev/null',
  );
  file('slow.log.xz', execFileSync('xz', { input: 'text\n' }));
  const env = { PATH: `${scratch('bin')}:${process.env.PATH}` };
  const window = await open(['--merge', logs()[0], scratch('slow.log.xz')], { env });
  await expect.poll(() => window.status).toMatch(/Merging\.\.\. \d+% {2}\(Escape stops\)/);
  await until(() => window.page[0].includes(web(1)));
  await window.press('Escape');
  await expect.poll(() => window.status).toMatch(/^The merge was STOPPED at \d+%.*again\.$/);
  expect(window.note()).toBeUndefined();
  expect(window.page[0]).toContain(web(1));
});

/** The merge stands still in its twelfth second until `resume` is called. */
async function heldMerge(...args) {
  const gate = JSON.stringify(scratch('gate'));
  shellScript(
    'bin/xz',
    `yes "${at(11)} INFO more" | head -n 200000
    until [ -e ${gate} ] || ! kill -0 $PPID; do sleep 0.05; done; echo "${at(900)} INFO the last"`,
  );
  file('slow.log.xz', execFileSync('xz', { input: 'text\n' }));
  const env = { PATH: `${scratch('bin')}:${process.env.PATH}` };
  const window = await open([...args, '--merge', logs()[0], scratch('slow.log.xz')], { env });
  await expect.poll(() => window.status).toContain('Merging...');
  return { window, resume: () => file('gate', '') };
}

test('End waits for the end of a merge, and says so beside other work', async () => {
  const { window, resume } = await heldMerge('--timeline');
  await until(() => window.page[0].includes(web(1)) && window.status.includes('timeline'));
  await window.press('End');
  await expect.poll(() => window.status).toContain('waiting for the merge to reach its end');
  expect(window.page[0]).toContain(web(1));
  resume();
  await expect.poll(() => window.page.join()).toContain('the last');
});

test('a jump to a time that a merge has yet to reach waits for it, and says so', async () => {
  const { window, resume } = await heldMerge();
  await until(() => window.page[0].includes(web(1)));
  await window.goTo(at(100));
  await expect.poll(() => window.status).toContain(`waiting for the merge to reach ${at(100)}`);
  resume();
  await expect.poll(() => window.page[0]).toContain(web(50));
});

test('a workbench whose filter has passed nothing of a merge yet says what it waits for', async () => {
  const { window, resume } = await heldMerge('--workbench', '--since', at(800));
  await expect.poll(() => window.status).toContain('reach entries that pass the filters');
  resume();
  await expect.poll(() => window.page.join()).toContain('the last');
  await expect.poll(() => window.status).not.toContain('merge');
});

test('a merge with a range of time keeps the rest of the log', async () => {
  const window = await merge('--since', at(300));
  await expect.poll(() => window.page[2]).toContain('102 entries, in 400 lines');
  const whole = await openRow(window, 'request 150', 'shift+Return');
  await expect.poll(() => whole.lineCount).toContain('400');
});

test('the saved command brings back the files, their zones and the place', async () => {
  const [first, second] = logs();
  const window = await open(['+101', '--merge', '--rotated', first, '--zone', '+01:00', second]);
  await expect.poll(() => window.page[0]).toContain(web(51));
  await expect
    .poll(() => window.command.slice(-7))
    .toEqual(['--merge', '--rotated', first, '--zone', '+01:00', '--', second]);
  await expect.poll(() => window.command.join(' ')).toContain('--line 101 ');
  const { command } = window;
  const back = await open(command.slice(command.indexOf('--line')));
  await expect.poll(() => back.page[0]).toContain(web(51));
});

test.each([
  ['db.jsonl:70', db(70)],
  ['101', web(51)],
  [at(161), db(80)],
])('Go to takes %s', async (place, row) => {
  const window = await merge();
  await window.goTo(place);
  await expect.poll(() => window.page[0]).toContain(row);
});

test('a mark belongs to its line, in the merged log and in its own file', async () => {
  const window = await merge();
  await window.linesCounted(400);
  await window.clickText('query 3');
  await window.press('m');
  await until(() => existsSync(scratch('.local/state/xpg/marks.json')));
  for (const args of [['--merge', scratch('logs')], [scratch('logs/db.jsonl')]]) {
    const other = await open(args);
    await expect.poll(() => other.tagged('marked')).toEqual([`${db(3)}\n`]);
  }
});

test('context, columns and details name the files', async () => {
  const window = await merge('--level', 'error', '--context', '1', '--columns', 'file,message');
  await expect
    .poll(() => window.page.slice(3))
    .toEqual([
      expect.stringMatching(/^ db.jsonl:149 : db.jsonl {2}query 149 done/),
      expect.stringMatching(/^\*web.log:150 : web.log {3}request 150 done/),
      expect.stringMatching(/^ db.jsonl:150 : db.jsonl {2}query 150 done/),
    ]);
  await window.clickText('request');
  await window.press('i');
  await expect
    .poll(() => window.has('.fRdetails') && window.ask('.fRdetails.text', 'get', '1.0', 'end'))
    .toMatch(/^file: web.log\nline: 150$/m);
});

test.each([
  ['By field...', '.topfield', 'file=db.jsonl', ['*db.jsonl:1', '*db.jsonl:2']],
  ['From a time...', '.toptime', at(301), ['*db.jsonl:150', '*web.log:151']],
  ['Up to a time...', '.toptime', at(2), ['*web.log:1']],
])('the filter %s takes entries from all the files', async (label, dialog, text, rows) => {
  const window = await merge();
  await pick(window, label);
  await window.raise(`${dialog}.entry`);
  window.fill(`${dialog}.entry`, text);
  const extract = await opening(() => xdotool('key', 'Return'));
  await expect.poll(() => labelsOf(extract).slice(0, 2)).toEqual(rows);
  expect(extract.page[0]).toBe(`Files:   web.log + db.jsonl (merged), in ${scratch('logs')}`);
});

test('a pipe is merged, and is left out of the saved command', async () => {
  const [first] = logs();
  execFileSync('mkfifo', [scratch('pipe')]);
  const window = await open(['--merge', first, scratch('pipe')]);
  await writeFile(scratch('pipe'), `${db(1)}\n`);
  await window.clickText('query 1');
  await window.press('Return');
  await expect.poll(() => window.note()).toContain('came through a pipe');
  await expect.poll(() => window.command.slice(-3)).toEqual(['--merge', '--', first]);
});

test('search and e go through all the files, also in columns', async () => {
  const window = await merge('--columns', 'file,message');
  await window.search('db.jsonl  query 99');
  await expect.poll(() => window.tagged()).toEqual(['db.jsonl  query 99']);
  await window.clickText('query 99');
  await window.press('e');
  await expect.poll(() => window.tagged('target').join()).toContain('request 150');
});

test('the text is saved and printed without labels', async () => {
  const printer = shellScript('printer', 'cat "$1" > ~/part; mv ~/part ~/printed');
  const window = await open(['--merge', ...logs(1)], { env: { FE_PRINT_CMD: printer } });
  await window.press('ctrl+p');
  await contentOf('printed').toBe(`${web(1)}\n${db(1)}\n`);
  await window.press('ctrl+s');
  await window.chooseFile(scratch('saved.txt'));
  await contentOf('saved.txt').toBe(readFileSync(scratch('printed'), 'utf8'));
});

test('F5 reloads and F follows every file', async () => {
  const [first, second] = logs(2);
  const window = await open(['--merge', first, second]);
  await window.clickText('query 2');
  appendFileSync(first, `${web(3)}\n`);
  xdotool('key', 'F5');
  await expect.poll(() => window.page.at(-1)).toBe(`web.log\t ${web(3)}`);
  await window.press('F');
  await until(() => window.command.includes('--follow'));
  appendFileSync(second, `${db(3)}\n`);
  await expect.poll(() => window.page.at(-1)).toBe(`db.jsonl\t ${db(3)}`);
  renameSync(first, `${first}.1`);
  file('logs/web.log', `${web(4)}\n`);
  await expect.poll(() => window.page.at(-1)).toBe(`web.log\t ${web(4)}`);
  const own = await openRow(window, 'request 4');
  await expect.poll(() => own.page).toEqual([web(4)]);
});
