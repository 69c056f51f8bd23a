// The commands that xpg writes must mean the same in every POSIX shell.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { shellLine } from '../../src/query/merge/shell-line';
import { encodeName } from '../../src/system/file-names';
import { findProgram, pastableWord } from '../../src/system/programs';
import { scratch } from '../support/files';

const WORDS = [
  '',
  'plain',
  "it's `echo ran` $(echo ran) $HOME",
  "tab\t'`echo ran`'",
  '-n\t100%s \\n \\c "a" !! (x',
  'two\nlines',
  'ends\n\n',
  '\ttab and end\n',
  '\n',
  '\x01\x7f\x1b[0m\r7\u009b',
  'caf\udce9 \udc81\udc88 é',
];

describe.each(['dash', 'bash', 'zsh'])('%s', (shell) => {
  const argumentsOf = (line) =>
    spawnSync(shell, ['-c', `xpg() { printf '%s\\0' "$@"; }; ${line}`], { cwd: scratch() }).stdout;

  test.skipIf(!findProgram(shell))('gets each word of a command as it was', () => {
    const log = { operands: [{ path: '-a\tb' }], merge: false, rotated: false };
    const expected = [...WORDS, './-a\tb'].map((word) => `${word}\0`).join('');
    expect(argumentsOf(shellLine(WORDS, log))).toEqual(encodeName(expected));
  });
});

test('a control character is spelt out', () => {
  expect(pastableWord('a\tb\x1b\nc')).toBe(String.raw`"$(printf 'a\tb\033\nc')"`);
});
