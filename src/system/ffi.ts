import type Koffi from 'koffi';
import { loadLate } from './load-late';

/** Loads koffi on first use. That takes some 10 ms, which a plain search need not spend. */
export function ffi(): typeof Koffi {
  return loadLate<typeof Koffi>('koffi');
}
