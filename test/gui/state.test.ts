import { readFileSync, readdirSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { HistoryWalk } from '../../src/gui/viewer/state/history';
import { Store } from '../../src/gui/viewer/state/store';
import { file, scratch } from '../support/files';

const FOLDER = '.local/state/xpg';
const listStore = () =>
  new Store('list', [], [(value) => (Array.isArray(value) ? value : undefined)]);

test('a history of format version 1 opens whole', () => {
  file(`${FOLDER}/history.json`, '{"version":1,"history":["older","newer"]}\n');
  const walk = new HistoryWalk();
  expect([
    walk.older('typed'),
    walk.older('newer'),
    walk.older('older'),
    walk.newer('older'),
    walk.newer('newer'),
  ]).toEqual([...['newer', 'older', undefined, 'newer', 'typed']]);
});

test("writers that do not know of each other lose nothing, and the file is the user's alone", async () => {
  await Promise.all(
    [...Array(30).keys()].map((number) => listStore().update((list) => [...list, number])),
  );
  expect(
    listStore()
      .read()
      .sort((a, b) => a - b),
  ).toEqual([...Array(30).keys()]);
  expect(
    [FOLDER, `${FOLDER}/list.json`].map((name) => statSync(scratch(name)).mode & 0o777),
  ).toEqual([0o700, 0o600]);
});

test.each(['{"version":1,"list":["cut', '', 'null', '{"version":1,"list":7}'])(
  'a damaged file is set aside: %s',
  async (damaged) => {
    file(`${FOLDER}/list.json`, damaged);
    expect(await listStore().update((list) => [...list, 'new'])).toContain('was damaged');
    const aside = readdirSync(scratch(FOLDER)).find((name) => name.includes('damaged'));
    expect([listStore().read(), readFileSync(scratch(`${FOLDER}/${aside}`), 'utf8')]).toEqual([
      ['new'],
      damaged,
    ]);
  },
);

test('a file of a later version is not touched', async () => {
  const path = file(`${FOLDER}/list.json`, '{"version":2}');
  expect(await listStore().update(() => ['new'])).toContain('a later version');
  expect(readFileSync(path, 'utf8')).toBe('{"version":2}');
});
