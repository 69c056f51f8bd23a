import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect } from 'vitest';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

/** Waits until nothing holds the object of a WeakRef. */
export async function untilCollected(reference) {
  await expect.poll(() => (collectGarbage(), reference.deref() === undefined)).toBe(true);
}
