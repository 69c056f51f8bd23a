import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { start } from './commands';
import { scratch } from './files';
import { SshHosts } from './ssh';

function startHosts() {
  const hosts = new SshHosts(scratch('ssh'));
  onTestFinished(() => hosts.close());
  const ssh = (...args) => spawnSync(hosts.ssh, args, { encoding: 'utf8' });
  return { hosts, ssh };
}

test('each host has its own home, variables and tools', () => {
  const { hosts, ssh } = startHosts();
  hosts.add('tokyo', { env: { TZ: 'JST-9' }, tools: ['date'] });
  expect(ssh('web1', 'pwd; echo ~').stdout).toBe(`${hosts.homeOf('web1')}\n`.repeat(2));
  expect(ssh('tokyo', 'date +%z; command -v cat').stdout).toBe('+0900\n');
  expect(ssh('gone', 'true').status).toBe(255);
});

test('a host that is taken down cuts its connections and refuses new ones', async () => {
  const { hosts, ssh } = startHosts();
  hosts.add('web1');
  const live = start(hosts.ssh, ['web1', 'echo up; cat'], { stdin: 'pipe' });
  const silent = ['hangs', 'stalls'].map((name) =>
    start(hosts.ssh, [name, 'echo up'], { stdin: 'pipe' }),
  );
  await expect.poll(() => live.stdout).toBe('up\n');
  hosts.takeDown('web1');
  await expect.poll(() => live.status).toBe(255);
  expect([ssh('web1', 'true').status, ssh('web2', 'true').status]).toEqual([255, 0]);
  hosts.bringUp('web1');
  expect(ssh('web1', 'true').status).toBe(0);
  expect(hosts.attemptsAt('web1')).toBe(3);
  expect(
    hosts
      .clients()
      .map(({ pid }) => pid)
      .sort(),
  ).toEqual(silent.map(({ child }) => child.pid).sort());
});
