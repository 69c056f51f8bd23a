// The write-up's text, and the words of a report in a window.
import { appendFileSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { judgeOf } from '../../src/gui/viewer/features/changes/judging';
import { Marks } from '../../src/gui/viewer/features/marks/marks';
import { Changes } from '../../src/gui/viewer/model/changes';
import { prose } from '../../src/gui/viewer/model/markdown';
import { writeUpText } from '../../src/gui/viewer/workbench/write-up/text';
import { openSource, shellLine } from '../../src/query';
import { run } from '../support/commands';
import { file, numberedLines } from '../support/files';

const iso = (second) => new Date(Date.UTC(2026, 2, 1, 12, 0, second)).toISOString();
const LONG = `No space left on device ${'while writing the ledger '.repeat(600)}END`;
const TRACE = '\tat shop.Ledger.write(Ledger.java:9)\n````\n# no heading';
const calm = () => numberedLines(400, (n) => `${iso(n)} INFO job ${n} done`);
const outage = () => `${calm()}${iso(401)} ERROR ${LONG}\n${TRACE}\n${iso(402)} INFO bye\n`;
const BUILD =
  'make all\nfetching 10%\rfetching 60%\rfetching 100%\nmain.c:4:2: error: no such type\nmake: *** [all] Error 1\n';

async function open(paths, { advice = undefined, follow = false } = {}) {
  const operands = paths.map((path) => ({ path }));
  const source = openSource({ operands, merge: paths.length > 1, rotated: false, follow }, {});
  const closing = new AbortController();
  const changes = new Changes({ source, closed: closing.signal });
  const marks = new Marks(source);
  onTestFinished(() => {
    closing.abort();
    marks.close();
    source.close();
  });
  const judged = () => expect.poll(() => changes.state.kind, { timeout: 20_000 }).toBe('done');
  changes.setWanted(judgeOf(source, advice), true);
  await judged();
  const windowCommand = (log) => shellLine(['--workbench'], log);
  const subject = { source, name: 'a.log', changes, marks, windowCommand };
  return { source, changes, marks, judged, text: () => writeUpText(subject, closing.signal) };
}

test('findings and marks are quoted whole, in fences that their text cannot end', async () => {
  const path = file('a.log', outage());
  const { marks, text } = await open([path]);
  await marks.setNote(401, 'the *ledger* volume');
  const [before, after] = (await text()).split('## Marks');
  const block = `\`\`\`\`\`text\n${iso(401)} ERROR ${LONG}\n${TRACE}\n\`\`\`\`\`\n`;
  expect(before).toContain('**Trouble began at 2026-03-01 12:06:41');
  expect(before).toContain(`\`${path}:401\``);
  expect(before).toContain(block);
  expect(after).toMatch(/Mark, 2026-03-01 12:06:41/);
  expect(after).toContain(`\`${path}:402\`.\n\nNote: the *ledger* volume\n\n${block}`);
  expect(after).toContain(`xpg --changes --stdout ${path}\n`);
});

const renamed = (path) => (renameSync(path, `${path}.1`), `${path}.1`);
function compressed(path) {
  const copy = file('a.log.1.gz', gzipSync(readFileSync(path)));
  rmSync(path);
  return copy;
}

test.each([
  ['renamed', renamed, false, false],
  ['renamed while followed', renamed, false, true],
  ['compressed', compressed, false, false],
  ['renamed in a merge', renamed, true, false],
])('a file that was %s is named as it is now', async (_, rotate, isMerged, follow) => {
  const path = file('a.log', outage());
  const others = isMerged ? [file('b.log', `${iso(500)} INFO up\n`)] : [];
  const { source, marks, text } = await open([path, ...others], { follow });
  await marks.toggle(4);
  const copy = rotate(path);
  appendFileSync(path, `${iso(600)} INFO fresh\n`);
  if (follow) await expect.poll(() => (source.checkFile(), source.files.length)).toBe(2);
  const markdown = await text();
  expect(markdown).toContain(`\`${copy}:401\``);
  expect(markdown).toContain(`\`${copy}:5\``);
  expect(markdown).toContain(`--rotated ${path}`);
});

test('a file that is gone is said to be', async () => {
  const path = file('a.log', outage());
  const { text } = await open([path]);
  rmSync(path);
  expect(await text()).toContain(`\`${path}:401\` (the file has since been removed`);
});

test('a good run is compared with, named in the command, and dropped', async () => {
  const { changes, judged, text } = await open([file('a.log', outage())]);
  const good = file('good.log', calm());
  changes.compareWith([good]);
  await judged();
  expect(await text()).toContain("with the baseline's 400");
  expect(await text()).toContain(`--baseline ${good}`);
  changes.compareWith([]);
  await judged();
  expect(await text()).not.toContain('baseline');
});

test("a build's two line numbers are explained", async () => {
  const path = file('build.log', BUILD);
  const { marks, text } = await open([path]);
  await marks.toggle(4);
  expect((await text()).split(`${path}:3\` (line 5 in xpg)`)).toHaveLength(3);
  const printed = run('xpg', ['--changes', '--stdout', path]).stdout.replace(/\s+/g, ' ');
  expect(printed).toContain('build.log:3 (line 5 in xpg)');
  expect(printed).toContain('carriage return');
});

test("a window's advice takes the place of the terminal's", async () => {
  const path = file('a.log', `${iso(1)} INFO up\n${iso(2)} INFO ready\n`);
  const { changes } = await open([path], { advice: { baseline: 'Press B.' } });
  expect(changes.state.sentences.join()).toMatch(/to judge\. Press B\.$/);
  expect(run('xpg', ['--changes', '--stdout', path]).stdout).toContain('--baseline');
});

test.each([
  ['<b>*a*</b> [x](y) `z`', '\\<b>\\*a\\*\\</b> \\[x\\](y) \\`z\\`'],
  ['# one\n1. two', '\\# one 1. two'],
  ['nova_api _x_', 'nova_api \\_x\\_'],
])('%j is no markup in prose', (text, escaped) => expect(prose(text)).toBe(escaped));
