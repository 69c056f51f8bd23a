// A line on standard error that says how far long work has come. Only a terminal gets it.
import { now } from '../system/clock';
import { isTerminal, showStatus } from './terminal';

const INTERVAL_MS = 250;

/** Work that ends soon shows nothing. The line goes when anything else is written. */
export function progressLine(label: string): (fraction: number) => void {
  if (!isTerminal(2) || process.env.TERM === 'dumb') return () => undefined;
  let shownAt = now();
  return (fraction) => {
    if (now() - shownAt < INTERVAL_MS) return;
    shownAt = now();
    showStatus(`${label}: ${Math.floor(fraction * 100)}%`);
  };
}
