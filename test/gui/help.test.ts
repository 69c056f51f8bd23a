import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files';

test('the help names every key that a feature declares', () => {
  const folder = `${ROOT}/src/gui/viewer/features`;
  const keys = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) => [
      ...readFileSync(`${folder}/${name}`, 'utf8').matchAll(/\bkeys: \[('.+?')\](?=,|\s)/g),
    ])
    .flatMap(([, list]) => list.slice(1, -1).split("', '"));
  const help = readFileSync(`${ROOT}/helps/shofil.hlp`, 'utf8');
  const words = new Set(help.split('\nKEYS\n')[1].split(/\s+/));
  expect(keys).toEqual(expect.arrayContaining(['F10', 'Ctrl+S', ']']));
  expect(keys.filter((key) => !words.has(key))).toEqual([]);
});
