import type * as V8 from 'node:v8';
import { loadLate } from './load-late';

const FLAGS = '--heap-growing-percent=30 --semi-space-growth-factor=1';

/** Work on less text than this leaves too little garbage to be worth limiting. */
export const LARGE_TEXT_BYTES: number = 128 << 20;

let isLimited = false;

/**
 * On a large machine, V8 lets garbage grow to three times the live heap. This function limits it to 30%, and
 * stops the young generation's growth. Changing V8's flags invalidates cached bytecode, so call it only once
 * the workers have started.
 */
export function limitGarbage(): void {
  if (!isLimited) loadLate<typeof V8>('node:v8').setFlagsFromString(FLAGS);
  isLimited = true;
}
