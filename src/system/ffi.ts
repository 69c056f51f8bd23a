import type Koffi from 'koffi';
import { loadLate } from './load-late';

/** koffi takes some 10 ms to load, which a plain search has no need to spend. */
export function ffi(): typeof Koffi {
  return loadLate<typeof Koffi>('koffi');
}
