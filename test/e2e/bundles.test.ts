// A command loads only the code that it uses.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../support/commands';
import { launch, useDesktop } from '../support/desktop';
import { ROOT, file, numberedLines, scratch } from '../support/files';

useDesktop();

const log = () =>
  file(
    'app.log',
    numberedLines(50, (line) => `2026-03-01 12:00:${line + 9} ${line % 9 ? 'INFO' : 'ERROR'} a`),
  );

/** Under this environment, Node notes each bundle that it reads. */
function watching() {
  const notes = JSON.stringify(file('loaded', ''));
  const spy = `const fs = require('fs'), read = fs.readFileSync;
    fs.readFileSync = (path, ...rest) => {
      const name = /dist.(\\w+)\\.js$/.exec(path)?.[1];
      if (name) fs.appendFileSync(${notes}, name + ' ');
      return read(path, ...rest);
    };`;
  return { env: { NODE_OPTIONS: `--require ${JSON.stringify(file('spy.cjs', spy))}` } };
}

const loaded = () => readFileSync(scratch('loaded'), 'utf8').trim();

test.each([
  [['--matches', 'error', '--count'], 'main'],
  [['--matches', 'err.r', '--regexp', '--context', '1', '--stdout'], 'main'],
  [['--level', 'error', '--count'], 'main logs'],
])('%j loads %s', (args, bundles) => {
  expect(run('xpg', [...args, log()], watching()).status).toBe(0);
  expect(loaded()).toBe(bundles);
});

test('a classic window loads the log layers and the panels only when they are asked for', async () => {
  const window = await launch('shofil.tk', [log()], watching());
  await expect.poll(() => window.page[0]).toContain('INFO');
  expect(loaded()).toBe('main windows');
  await window.press('t');
  await expect
    .poll(() => loaded().split(' ').sort())
    .toEqual(['extras', 'logs', 'main', 'windows']);
});

test('a classic window that is searched and scrolled builds no index, which is in the log layers', async () => {
  const window = await launch('shofil.tk', [log()], watching());
  await expect.poll(() => window.page[0]).toContain('INFO');
  window.ask('set', 'SEARCHstring', 'error');
  window.ask('.fRsearch.buttSEARCH', 'invoke');
  await window.press('End');
  await expect.poll(() => window.page.join()).toContain('12:00:59');
  expect(loaded()).toBe('main windows');
  const holders = ['main', 'windows', 'logs'].filter((name) =>
    readFileSync(join(ROOT, `dist/${name}.js`), 'latin1').includes('Cannot keep the index'),
  );
  expect(holders).toEqual(['logs']);
});
