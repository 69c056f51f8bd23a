import type * as V8 from 'node:v8';
import { loadLate } from './load-late';

const FLAGS = '--heap-growing-percent=30 --semi-space-growth-factor=1';

let isLimited = false;

/**
 * On a large machine, V8 lets garbage grow to three times what is in use. This allows it 30%, and stops
 * the young generation's growth. Code that loads afterwards cannot use its cached bytecode, so call it
 * once the workers are at work.
 */
export function limitGarbage(): void {
  if (!isLimited) loadLate<typeof V8>('node:v8').setFlagsFromString(FLAGS);
  isLimited = true;
}
