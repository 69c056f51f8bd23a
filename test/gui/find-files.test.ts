import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findFiles } from '../../src/gui/image-finder/find-files';
import { file, scratch } from '../support/files';

const NAMES = [
  'a.jpg',
  'B.JPG',
  'two words.jpg',
  'co:lon.png',
  'new\nline.jpg',
  '.hidden.jpg',
  'é.jpg',
  'É1.gif',
  '[x].jpg',
  '-dash',
  'a*b',
];
const SIZES = [0, 999, 1000, 1001, 1999, 2000, 2001];
const DAYS = [0.01, 0.99, 1.01, 1.99, 2.01, 2.99, 3.01, -1];

function makeTree() {
  let count = 0;
  for (const folder of ['', 'sub dir/', 'sub dir/deep.jpg/', 'z/']) {
    for (const name of NAMES) {
      const time = Date.now() / 1000 - DAYS[count % DAYS.length] * 86_400;
      utimesSync(
        file(`tree/${folder}${name}`, Buffer.alloc(SIZES[count++ % SIZES.length])),
        time,
        time,
      );
    }
  }
  symlinkSync('..', scratch('tree/z/loop'));
  symlinkSync('a.jpg', scratch('tree/link.jpg'));
}

function findWith(criteria, abort = new AbortController().signal) {
  const all = {
    allLevels: true,
    caseSensitive: true,
    type: '',
    ...criteria,
    mask: scratch(`tree/${criteria.mask}`),
  };
  return findFiles(all, abort, () => undefined);
}

function askFind({ mask, allLevels, caseSensitive, size, age }) {
  const bytes = `${size?.limit * 1000}c`;
  const tests = [
    ...(allLevels ? [] : ['-maxdepth', '1']),
    ...['-type', 'f', caseSensitive ? '-name' : '-iname', mask],
    ...(size ? [...(size.isBigger ? ['!'] : []), '-size', `-${bytes}`] : []),
    ...(age ? ['-mtime', `${age.isOlder ? '+' : '-'}${age.limit}`] : []),
  ];
  const found = execFileSync('find', [scratch('tree'), ...tests, '-print0']);
  return execFileSync('sort', ['-z'], { input: found }).toString().split('\0').slice(0, -1);
}

test('it finds what find finds, in the order of sort', async () => {
  makeTree();
  const criteria = fc.record({
    mask: fc.constantFrom(
      '*',
      '*.jpg',
      '?.jpg',
      '[a-c].*',
      '[!a]*.JPG',
      '*[[:digit:]]*',
      '\\[x].jpg',
      'a\\*b',
      '*o*o*',
      'é*',
      '[x',
      '.*',
      '[]a].jpg',
    ),
    allLevels: fc.boolean(),
    caseSensitive: fc.boolean(),
    size: fc.option(fc.record({ limit: fc.nat(2), isBigger: fc.boolean() }), {
      nil: undefined,
      freq: 2,
    }),
    age: fc.option(fc.record({ limit: fc.nat(3), isOlder: fc.boolean() }), {
      nil: undefined,
      freq: 2,
    }),
  });
  await fc.assert(
    fc.asyncProperty(criteria, async (each) => {
      expect((await findWith(each)).paths.map(String)).toEqual(askFind(each));
    }),
  );
});

test('a type is looked for in what `file` says, never in the name', async () => {
  const gif = Buffer.from('GIF89a\x01\0\x01\0\0\0\0;', 'latin1');
  file('tree/a: GIF.txt', 'text\n');
  file('tree/b:\nc', gif);
  const notUtf8 = Buffer.concat([Buffer.from(scratch('tree/d')), Buffer.of(0xe9)]);
  writeFileSync(notUtf8, gif);
  expect((await findWith({ mask: '*', type: 'GIF' })).paths).toEqual([
    Buffer.from(scratch('tree/b:\nc')),
    notUtf8,
  ]);
});

test('a folder that cannot be read is counted and passed over', async () => {
  file('tree/a.jpg', '');
  // Permissions do not stop root, but a path that is too long stops anyone.
  const name = 'd'.repeat(200);
  execFileSync('bash', ['-c', 'for _ in $(seq 22); do mkdir "$0" && cd "$0"; done', name], {
    cwd: scratch('tree'),
  });
  const { paths, unreadableFolders } = await findWith({ mask: '*.jpg' });
  execFileSync('rm', ['-r', scratch(`tree/${name}`)]);
  expect([paths.length, unreadableFolders]).toEqual([1, 1]);
});

test('a missing folder is named, and a search can be stopped', async () => {
  await expect(findWith({ mask: '*' })).rejects.toThrow(
    `Cannot search ${scratch('tree')}: no such file or directory`,
  );
  mkdirSync(scratch('tree'));
  await expect(findWith({ mask: '*' }, AbortSignal.abort())).rejects.toThrow('aborted');
});
