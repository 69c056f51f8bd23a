import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shell } from '../support/commands';
import { ROOT, file } from '../support/files';
import { writeIncident } from '../support/incidents';

const BLOCKS = [...readFileSync(`${ROOT}/docs/guide.md`, 'utf8').matchAll(/^```sh\n(.*?)\n```/gms)];

test.each(BLOCKS.map(([, block]) => block.split('\n')).map((lines) => [lines[0], lines]))(
  "the guide's commands from %s find something",
  (_, commands) => {
    writeIncident('logs', 1);
    file('passed.log', 'make all\nusing libcart 1.2.0\ncc cart.c\nBUILD SUCCESSFUL\n');
    file(
      'failed.log',
      'make all\nusing libcart 1.3.0\ncart.c:4:2: error: no total\nmake: *** [all] Error 1\n',
    );
    for (const command of commands) {
      const { status, stdout, stderr } = shell(
        `export TZ=UTC; xpg() { "$0" "$@"; }; ${command} > out && head -c 99 out`,
      );
      expect({ command, status, stderr }).toEqual({ command, status: 0, stderr: '' });
      if (!command.includes('--save-view')) expect(stdout).not.toBe('');
    }
  },
);
