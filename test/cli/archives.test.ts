import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shell } from '../support/commands';
import { file, scratch } from '../support/files';

const PACKERS = ['tar cf p.zip', 'tar czf p.zip', 'zip -q p.zip'];

test.each(PACKERS)('%s of one file shows that file, named or piped', (pack) => {
  file('a', 'one\nerror\n');
  const show = '"$0" --matches error --stdout';
  expect(shell(`${pack} a && ${show} p.zip && cat p.zip | ${show} -`)).toEqual({
    status: 0,
    stdout: '*2 : error \n'.repeat(2),
    stderr: '',
  });
});

test.each(PACKERS)('%s of several files says what it holds, and how to open it', (pack) => {
  for (const name of 'abcd') file(name, 'error\n');
  const { status, stderr } = shell(`${pack} a b c d && "$0" --matches error --count p.zip`);
  expect(status).toBe(2);
  expect(stderr).toMatch(/holds 4 files: a, b, c and 1 more\. .* xpg --merge \S*p\.zip/);
});

test('an encrypted file is named as such', () => {
  file('a', 'error\n');
  const { stderr } = shell('zip -q -P word p.zip a && "$0" --matches error --count p.zip');
  expect(stderr).toContain('Cannot read a in this archive: encrypted.');
});

const entry = (second, text) => `${new Date(second * 1000).toISOString()} ${text}\n`;
const MERGE = '"$0" --merge --stdout';

/** Deals entries out among the files of the folder d, and returns them in order. */
function dealt(files, each) {
  const all = Array.from({ length: files * each }, (_, at) => entry(at, `INFO row ${at}`));
  for (let index = 0; index < files; index++)
    file(`d/${100 + index}`, all.filter((_, at) => at % files === index).join(''));
  return all.join('');
}

function spoil(name, text, instead) {
  file(name, Buffer.from(readFileSync(scratch(name), 'latin1').replace(text, instead), 'latin1'));
}

test('a stored member of a zip is checked, alone or among many', () => {
  const whole = dealt(12, 3000);
  shell('zip -q0 one.zip d/100 && zip -q0 all.zip d/*');
  expect(shell(`${MERGE} all.zip | wc -c`).stdout).toBe(`${whole.length}\n`);
  spoil('one.zip', 'row 0\n', 'raw 0\n');
  expect(shell('"$0" --count one.zip')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('The zip data is damaged (incorrect data check)'),
  });
  spoil('all.zip', /row (?=(0|11)\n)/g, 'raw ');
  const { status, stdout, stderr } = shell('"$0" --merge --count all.zip');
  expect([status, stdout]).toEqual([2, '36000\n']);
  expect(stderr.match(/\d+(?=: The zip data is damaged)/g)).toEqual(['100', '111']);
});

test.each(['cat', 'gzip', 'xz'])('a tar with no end blocks is read, through %s', (pack) => {
  const stdout = dealt(2, 1);
  shell(
    `tar cf - d/* | head -c 2048 | ${pack} > two; tar cf - d/100 | head -c 1024 | ${pack} > one`,
  );
  expect(shell(`${MERGE} two`)).toEqual({
    status: 0,
    stdout,
    stderr: 'xpg: two is a tar with no end blocks, so it may have been cut between two files.\n',
  });
  expect(shell('"$0" --count one && cat one | "$0" --count -')).toEqual({
    status: 0,
    stdout: '1\n1\n',
    stderr: '',
  });
});

test.each([
  ['a header', 'ustar', 1100, 1],
  ['a member, at a block', 'ustar', 1536, 1],
  ['the padding of a member', 'ustar', 2000, 2],
  ['the headers of one member', 'pax', 3072, 1],
])('a tar cut in %s is damaged, and is not said to be left out', (_, format, length, count) => {
  dealt(2, 1);
  shell(`tar cf - --format=${format} d/* | head -c ${length} > cut; gzip -k cut`);
  for (const name of ['cut', 'cut.gz']) {
    const { status, stdout, stderr } = shell(`"$0" --merge --count ${name}`);
    expect([status, stdout]).toEqual([2, `${count}\n`]);
    expect(stderr).toContain(`${name} is damaged (unexpected end of file). What could be read`);
    expect(stderr).not.toContain(`Left out ${name}:`);
  }
});

test('a compressed tar is unpacked once, however many members it has', () => {
  const stdout = dealt(12, 3000);
  file('d/100', `${'\0'.repeat(98_300)}${readFileSync(scratch('d/100'))}`);
  file('bin/xz', `#!/bin/sh\necho >> runs\nexec ${shell('which xz').stdout.trim()} "$@"\n`);
  shell('chmod +x bin/xz; gzip d/101; tar cJf all d');
  expect(shell(`PATH=$PWD/bin:$PATH ${MERGE} all > out`)).toMatchObject({ status: 0, stderr: '' });
  expect(readFileSync(scratch('out'), 'utf8') === stdout).toBe(true);
  // The other run tells that it is a tar.
  expect(readFileSync(scratch('runs'), 'utf8')).toBe('\n\n');
});

test.each([
  ['tar czf all.zip', 'TMPDIR=missing'],
  ['tar czf all.zip', 'ulimit -f 8;'],
  ['zip -qr all.zip', 'ulimit -f 8;'],
])('%s loses nothing with no room for a copy: %s', (pack, limit) => {
  const stdout = dealt(12, 100);
  expect(shell(`${pack} d; ${limit} ${MERGE} all.zip`)).toEqual({
    status: 0,
    stdout,
    stderr: expect.stringMatching(/^[^\n]*all\.zip is unpacked again .* TMPDIR elsewhere\.\n$/),
  });
});

test.each(['zip -q all.zip d/*', 'zip -q - d/* | cat > all.zip', 'zip -q0 - d/* | cat > all.zip'])(
  '%s, cut in its last member, gives all that is left',
  (pack) => {
    dealt(12, 3000);
    const { status, stdout, stderr } = shell(
      `${pack}; head -c -4000 all.zip > cut; "$0" --merge --count cut`,
    );
    expect(status).toBe(2);
    expect(Number(stdout)).toBeGreaterThan(34_000);
    expect(stderr.trimEnd().split('\n')).toEqual([
      expect.stringContaining('cut is damaged (its list of files is missing). What could be read'),
      expect.stringContaining('cut/d/111: The zip data is damaged (unexpected end of file)'),
    ]);
  },
);
