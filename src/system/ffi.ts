import { createRequire } from 'node:module';
import type Koffi from 'koffi';

/** koffi takes some 10 ms to load, which a plain search has no need to spend. */
export function ffi(): typeof Koffi {
  return createRequire(__filename)('koffi') as typeof Koffi;
}
