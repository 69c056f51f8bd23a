// What xpg asks of a host, and how it words a failed connection.
import { chmodSync, readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { ConnectionLostError } from '../../src/query/sources/ssh/connection';
import { run } from '../support/commands';
import { file, scratch } from '../support/files';
import { SshHosts } from '../support/ssh';

const LINE = '2026-03-01T10:00:00Z INFO started\n';

let hosts;
beforeEach(() => void (hosts = new SshHosts(scratch('ssh')).add('web1')));
afterEach(() => hosts.close());

test.each(['logs', 'logs/', 'logs/app.log'])(
  'a host is asked once whether %s is a folder',
  (path) => {
    file('logs/app.log', LINE);
    file('bin/ssh', `#!/bin/sh\ntee -a ${scratch('requests')} | ${hosts.ssh} "$@"\n`);
    chmodSync(scratch('bin/ssh'), 0o755);
    const env = { PATH: `${scratch('bin')}:${hosts.env.PATH}` };
    expect(run('xpg', ['--stdout', `web1:${scratch()}/${path}`], { env }).stdout).toBe(LINE);
    expect(readFileSync(scratch('requests'), 'utf8').match(/^\.cat \.kind /gm)).toHaveLength(1);
  },
);

test('a lost connection is worded as a clause and as a sentence', () => {
  expect(new ConnectionLostError('The connection', 'was lost')).toMatchObject({
    message: 'the connection was lost',
    sentence: 'The connection was lost.',
  });
  expect(new ConnectionLostError('ssh', 'could not reach the host').sentence).toBe(
    'ssh could not reach the host.',
  );
});
