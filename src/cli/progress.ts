// A line on standard error that says how far long work has come. Only a terminal gets it.
import { now } from '../system/clock';
import { canShowStatus, showStatus } from './terminal';

const INTERVAL_MS = 250;

/** Returns a progress callback. Quick work shows nothing, and the next error message clears the line. */
export function progressLine(label: string): (fraction: number) => void {
  if (!canShowStatus()) return () => undefined;
  let shownAt = now();
  return (fraction) => {
    if (now() - shownAt < INTERVAL_MS) return;
    shownAt = now();
    showStatus(`${label}: ${Math.floor(fraction * 100)}%`);
  };
}
