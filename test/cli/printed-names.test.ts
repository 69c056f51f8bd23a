// No name or key may reach a terminal with its control characters as they are.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { xpg } from '../support/commands';
import { file, scratch } from '../support/files';

const ODD = 'a\x1b]0;T\x07\n\x9bb';
const SPELT = 'a\\x1b]0;T\\x07\\n\\x9bb';
const LINE = '2026-03-01 10:00:00 INFO m\n';

function prepare() {
  file(`d/${ODD}`, LINE);
  file('d/other', LINE);
  file(`bare/${ODD}`, 'no stamp\n');
  file('bare/other', LINE);
  file(`binary/${ODD}`, Buffer.alloc(200, 1));
  file('binary/other', LINE);
  file(`${ODD}.gz`, Buffer.from('1f8b0800000000000003', 'hex'));
  file('keys', `${JSON.stringify({ [ODD]: 1 })}\n`);
  execFileSync('tar', ['czf', 'd.tgz', '-C', 'd', '.'], { cwd: scratch() });
}

test.each([
  ["a row's label", ['--merge', '--matches', 'm', '--stdout', 'd']],
  ["the label of an archive's member", ['--merge', '--matches', 'm', '--stdout', 'd.tgz']],
  ['the list of members', ['--stdout', 'd.tgz']],
  ['the heading of a file', ['--stdout', `d/${ODD}`, 'd/other']],
  ['the prefix of a count', ['--count', `d/${ODD}`, 'd/other']],
  ['the field file', ['--merge', '--count-by', 'file', 'd']],
  ['a note on a file with no stamps', ['--merge', '--count', 'bare']],
  ['a note on a file that is left out', ['--merge', '--count', 'binary']],
  ['a missing file', ['--count', ODD]],
  ['missing files to merge', ['--merge', '--count', ODD]],
  ['a damaged file', ['--count', `${ODD}.gz`]],
  ['the list of fields', ['--field', 'x=1', '--count', 'keys']],
  ['a field that is asked for', ['--count-by', ODD, 'd/other']],
  ['a key among the columns', ['--columns', '*', '--stdout', 'keys']],
])('control characters are spelt out in %s', (_, args) => {
  prepare();
  const { stdout, stderr } = xpg(...args);
  expect(stdout + stderr).toContain(SPELT);
  expect(stdout + stderr).not.toMatch(/[^\P{Cc}\t\n]/u);
});
