import { describe, expect, test } from 'vitest';
import { shell } from '../support/commands';
import { file } from '../support/files';

describe('a redirected file', () => {
  test('is read from where its last reader left it, and is left at its end', () => {
    file('a', 'first\nsecond\nthird\n');
    expect(shell('(read line; "$0" --count -; cat) < a').stdout).toBe('2\n');
    expect(shell('(read line; "$0" --matches d --stdout /dev/stdin) < a').stdout).toBe(
      '*1 : second \n*2 : third \n',
    );
  });

  test('may be compressed from that place on', () => {
    expect(shell('(echo head; seq 5 | gzip) > a; (read line; "$0" --count) < a').stdout).toBe(
      '5\n',
    );
  });

  test('needs no right to open it by name', () => {
    file('a', 'one\ntwo\n');
    // Root may open anything, unless it gives that power up.
    const asUser =
      process.getuid() === 0 ? 'setpriv --bounding-set -dac_override,-dac_read_search' : '';
    const { stdout, stderr } = shell(`(chmod 0 a; ${asUser} "$0" --count a -) < a`);
    expect([stdout, stderr]).toEqual([
      '-:2\n',
      'xpg: Cannot open a: permission denied. Try: sudo cat a | xpg\n',
    ]);
  });
});

describe('a name that is not UTF-8', () => {
  const create = String.raw`name=$'caf\xe9.log'; printf 'caf\xe9\nthe\n' > "$name";`;

  test.each([
    ['as an argument', '"$0" --count "$name"'],
    ['in SHOFILENAME', 'SHOFILENAME=$name "${0%xpg}shofil" --count'],
    ['in the name of the folder', 'mkdir "d$name"; cd "d$name"; "$0" --count "../$name"'],
  ])('opens %s', (_where, command) => {
    expect(shell(create + command)).toEqual({ status: 0, stdout: '2\n', stderr: '' });
  });

  test('is printed as it was given', () => {
    const command = '"$0" --count "$name" "$name" | cmp - <(printf "%s:2\\n" "$name" "$name")';
    expect(shell(create + command).status).toBe(0);
  });
});
