// The report's timeline, as a few lines of text.
import { grouped } from '../../system/numbers';
import type { Clock } from '../count/clock';
import type { Activity } from './report';
import { shortTimeText, dateTimeText, spanText } from './time-text';

const BARS = '▁▂▃▄▅▆▇█';
const LABEL_WIDTH = 9;
const PEAK_WIDTH = 26;
const MOST_COLUMNS = 64;

function summed(counts: readonly number[], group: number): number[] {
  return Array.from({ length: Math.ceil(counts.length / group) }, (_, column) =>
    counts.slice(column * group, (column + 1) * group).reduce((sum, count) => sum + count, 0),
  );
}

/** Only a step with nothing in it is blank. */
function barsOf(counts: readonly number[], peak: number): string {
  return counts
    .map((count) => (count ? BARS[Math.ceil((count / peak) * BARS.length) - 1] : ' '))
    .join('');
}

export interface ActivityLines {
  readonly entries: string;
  readonly errors: string;
  /** The first and last times, and a line that marks the onset if there is one. */
  readonly axis: readonly string[];
}

export function sparklines(
  clock: Clock,
  { from, step, entries, errors }: Activity,
  onset: number | undefined,
  width: number,
): ActivityLines {
  const room = Math.max(8, Math.min(MOST_COLUMNS, width - LABEL_WIDTH - PEAK_WIDTH));
  const group = Math.ceil(entries.length / room);
  const row = (label: string, all: readonly number[]): string => {
    const counts = summed(all, group);
    const peak = Math.max(...counts);
    const scale = peak ? `up to ${grouped(peak)} in ${spanText(step * group)}` : 'none';
    return `${label.padEnd(LABEL_WIDTH)}${barsOf(counts, peak)}  ${scale}`;
  };
  const columns = Math.ceil(entries.length / group);
  const first = dateTimeText(clock, from);
  const last = shortTimeText(clock, from + step * entries.length, from);
  const axis = [`${first} ${last.padStart(columns - first.length - 1)}`];
  if (onset !== undefined) {
    const column = Math.min(columns - 1, Math.max(0, Math.floor((onset - from) / (step * group))));
    axis.unshift(`${' '.repeat(column)}^ ${shortTimeText(clock, onset, from)}`);
  }
  return {
    entries: row('entries', entries),
    errors: row('errors', errors),
    axis: axis.map((line) => ' '.repeat(LABEL_WIDTH) + line),
  };
}
