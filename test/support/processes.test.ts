import { expect, test } from 'vitest';
import { start } from './commands';
import { identify, signalIfRunning, whileStopped } from './processes';

const startCat = () => start('cat', [], { stdin: 'pipe' });

test('a process is signalled while it runs, and is unknown afterwards', async () => {
  const cat = startCat();
  const known = identify(cat.child.pid);
  signalIfRunning(known, 'SIGTERM');
  await expect.poll(() => cat.status).toBe('SIGTERM');
  expect(identify(known.pid)).not.toEqual(known);
});

test('a later process with the same id is left alone', async () => {
  const cat = startCat();
  const { pid, startTime } = identify(cat.child.pid);
  expect(Number(startTime)).toBeGreaterThan(Number(identify(process.pid).startTime));
  signalIfRunning({ pid, startTime: String(startTime - 1) }, 'SIGKILL');
  cat.child.stdin.end('alive');
  await expect.poll(() => cat).toMatchObject({ status: 0, stdout: 'alive' });
});

test('a stopped program goes on after the change', async () => {
  const cat = startCat();
  await whileStopped(cat.child, () => cat.child.stdin.end('more'));
  await expect.poll(() => cat).toMatchObject({ status: 0, stdout: 'more' });
});
