import { getEventListeners } from 'node:events';
import { expect, test } from 'vitest';
import { Signal, nextOf } from '../../src/system/signal';

test('a wait for any of several signals leaves no listener behind', async () => {
  const [quiet, busy] = [new Signal(), new Signal()];
  const { signal } = new AbortController();
  const next = nextOf([quiet, busy], signal);
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  busy.emit();
  await next;
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});
