import { expect, test } from 'vitest';
import { shell } from '../support/commands';
import { file } from '../support/files';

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
