// An entry stays whole across a rotation and when its rest comes late, and a followed folder grows.
import { appendFileSync, renameSync, rmSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { detailsAt, findStartOfEntry } from '../../src/log';
import { Extract, filterOf, openSource, textFilter } from '../../src/query';
import { start, useWarmProcess, xpg } from '../support/commands';
import { file, scratch, script } from '../support/files';

useWarmProcess();

const at = (second, text) => `2026-03-01 10:00:0${second} ${text}\n`;
const lastWords = (text) => text.match(/\S+$/gm)?.join(' ');
const follow = (...args) => start(script('xpg'), ['--follow', '--stdout', '--plain', ...args]);

function open(paths, options) {
  const source = openSource(
    { operands: paths.map((path) => ({ path })), ...options },
    { watch: true },
  );
  onTestFinished(() => source.close());
  const { pass, release } = source.document.usePass();
  onTestFinished(release);
  return { source, untilLines: (count) => expect.poll(() => pass.knownLines).toBe(count) };
}

test('a trace goes on across a rotation, before any other file has its turn', () => {
  file('a.log.1', `${at(0, 'INFO up')}${at(1, 'ERROR down')}  at one\n`);
  file('a.log', `  at two\n${at(5, 'INFO up')}`);
  file('b.log', `banner\n${at(3, 'INFO other')}`);
  const rows = (...args) => lastWords(xpg('--rotated', '--plain', '--stdout', ...args).stdout);
  expect(rows('--level', 'error', 'a.log')).toBe('down one two');
  expect(rows('--merge', '--level', 'error', 'a.log', 'b.log')).toBe('down one two');
  expect(rows('--merge', '--matches', 'two', '--records', 'a.log', 'b.log')).toBe('down one two');
});

test('a followed trace goes on across a rotation', async () => {
  const path = file('a.log', `${at(0, 'INFO up')}${at(1, 'ERROR down')}`);
  const running = follow('--level', 'error', path);
  await expect.poll(() => lastWords(running.stdout)).toBe('down');
  renameSync(path, `${path}.1`);
  file('a.log', `  at late\n${at(2, 'INFO up')}${at(3, 'ERROR again')}`);
  await expect.poll(() => lastWords(running.stdout)).toBe('down late again');
});

test('the late rest of an entry belongs to it, for filters and for details alike', async () => {
  const paths = [file('a', at(1, 'ERROR down')), file('b', at(0, 'INFO up'))];
  const { source, untilLines } = open(paths, { merge: true, follow: true });
  const { document } = source;
  const chains = [
    filterOf({ kind: 'level', level: 5 }),
    filterOf({ kind: 'level', level: 5 }, true),
    textFilter('later', { records: true }),
  ];
  const extracts = chains.map((filter) => new Extract(document, [filter]));
  onTestFinished(() => extracts.forEach((extract) => extract.close()));
  await untilLines(2);
  const growths = [
    [1, at(2, 'INFO fine')],
    [0, '  at late\n'],
    [1, '  of fine\n'],
    [0, '  at later\n'],
  ];
  for (const [step, [which, text]] of growths.entries()) {
    appendFileSync(paths[which], text);
    await untilLines(3 + step);
  }
  const linesIn = (set) => [0, 1, 2, 3, 4, 5].filter((line) => set.has(line));
  await expect
    .poll(() => extracts.map(({ result }) => linesIn(result.selected)))
    .toEqual([
      [1, 3, 5],
      [0, 2, 4],
      [1, 3, 5],
    ]);
  expect(linesIn(extracts[0].result.matched)).toEqual([1]);
  const first = await findStartOfEntry(
    document,
    document.index.offsetOf(5),
    new AbortController().signal,
  );
  expect(first).toBe(document.index.offsetOf(1));
  expect(
    detailsAt(document, first)
      .slice(2)
      .map(({ text }) => text),
  ).toEqual(['down', '  at late', '  at later']);
});

test("an entry's start is found however far it is, and never in another log", async () => {
  const trace = '  at frame\n'.repeat(100_000);
  const paths = [
    file('a', `${at(0, 'INFO up')}${at(1, 'ERROR down')}${trace}`),
    file('b', `banner\n${at(5, 'INFO x')}${at(6, 'INFO y')}`),
  ];
  const { source, untilLines } = open(paths, { merge: true });
  await untilLines(100_005);
  const { index } = source.document;
  const startOf = async (line) =>
    index.lineAt(
      await findStartOfEntry(source.document, index.offsetOf(line), new AbortController().signal),
    );
  expect(await startOf(100_001)).toBe(1);
  expect(await startOf(100_002)).toBe(100_002);
});

test('a followed folder takes in new logs, but not the copies that a rotation makes', async () => {
  const path = file('logs/a.log', at(1, 'one'));
  file('logs/a.log.1', at(0, 'zero'));
  const running = follow('--merge', scratch('logs'));
  await expect.poll(() => lastWords(running.stdout)).toBe('zero one');
  renameSync(`${path}.1`, `${path}.2`);
  renameSync(path, `${path}.1`);
  file('logs/a.log', at(2, 'two'));
  await expect.poll(() => lastWords(running.stdout)).toBe('zero one two');
  file('logs/a.log.2.gz', gzipSync(at(0, 'zero')));
  rmSync(`${path}.2`);
  const late = file('logs/new/b.log', at(3, 'three'));
  await expect.poll(() => lastWords(running.stdout)).toBe('zero one two three');
  appendFileSync(late, at(4, 'four'));
  await expect.poll(() => lastWords(running.stdout)).toBe('zero one two three four');
});

test('past 32 rotations the oldest file is let go, and nothing is called truncated', async () => {
  const path = file('a.log', at(0, 'first'));
  const { source } = open([path], { follow: true });
  const replacements = [];
  source.replaced.listen((replacement) => replacements.push(replacement));
  for (let count = 1; count <= 33; count++) {
    const old = source.currentFile;
    renameSync(path, `${path}-202601${String(count).padStart(4, '0')}`);
    file('a.log', at(1, `file ${count}`));
    await expect.poll(() => source.currentFile).not.toBe(old);
  }
  expect(replacements).toEqual(['trimmed']);
});
