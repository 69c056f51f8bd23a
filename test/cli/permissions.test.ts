import { chmodSync, chownSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shell } from '../support/commands';
import { AWKWARD_NAME, file } from '../support/files';

const IS_ROOT = process.getuid() === 0;
// Root may open anything, unless it gives that power up.
const AS_USER = IS_ROOT ? 'setpriv --bounding-set -dac_override,-dac_read_search' : '';
const complaint = (name) => shell(`${AS_USER} "$0" --count -- "$1"`, name).stderr;

test.each([AWKWARD_NAME, "two\nline's"])(
  '"permission denied" is one line, whose command reads %j',
  (name) => {
    const path = file(name, 'text');
    chmodSync(path, 0);
    const [, command] = /^xpg: .*permission denied\. Try: sudo (.*) \| xpg\n$/.exec(
      complaint(name),
    );
    chmodSync(path, 0o600);
    expect(shell(command).stdout).toBe('text');
  },
);

test.runIf(IS_ROOT)('"permission denied" names the group only if that may read the file', () => {
  const path = file('a', '');
  shell('chgrp daemon a');
  chownSync(path, 1, -1);
  chmodSync(path, 0o640);
  expect(complaint('a')).toBe(
    'xpg: Cannot open a: permission denied. Join the group daemon, which may read it, or try: sudo cat a | xpg\n',
  );
  chmodSync(path, 0o600);
  expect(complaint('a')).not.toContain('daemon');
});
