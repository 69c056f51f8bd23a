// If a file's stamps name no zone, and xpg assumes the wrong one, the file is merged hours away from
// where it belongs. That cannot be proved, so the user gets a hint and no time is changed.
import { HOUR, MINUTE } from '../../log/time/civil-time';
import { OPTION_ADVICE } from '../../system/option-advice';

/** What a merge has seen of one file, or of a rotated set. */
export interface Coverage {
  readonly name: string;
  /** The times of the first and the last entry, in UTC. */
  readonly first: number;
  readonly last: number;
  readonly modifiedAt?: number;
  /** Whether the stamps name a zone, or the user gave one. */
  readonly hasZone: boolean;
}

const SLACK = 10 * MINUTE;
const MOST_HOURS = 14;

function isNear(a: number | undefined, b: number | undefined, slack: number = SLACK): boolean {
  return Math.abs((a ?? NaN) - (b ?? NaN)) <= slack;
}

/**
 * How many whole hours `file` lies after `other`. The shift must make them cover the same time, or end
 * together if both were last modified together. Returns NaN if no shift does.
 */
function hoursAfter(file: Coverage, other: Coverage): number {
  const hours = Math.round((file.last - other.last) / HOUR);
  const shift = hours * HOUR;
  if (Math.abs(hours) > MOST_HOURS || !isNear(file.last - shift, other.last)) return NaN;
  const wereLive =
    isNear(other.last, other.modifiedAt) && isNear(file.modifiedAt, other.modifiedAt);
  // The files of one log, cut by the hour, lie whole hours apart as well.
  const stem = ({ name }: Coverage): string => name.replace(/\d+/g, '');
  const areParts =
    stem(file) === stem(other) &&
    !other.hasZone &&
    file.last - file.first > HOUR / 2 &&
    file.last - file.first <= Math.abs(shift);
  return wereLive || (isNear(file.first - shift, other.first) && !areParts) ? hours : NaN;
}

/**
 * Returns a hint for each file whose times differ by whole hours from those of the files that name a zone.
 * If no file names a zone, it is compared with the majority.
 */
export function zoneHints(files: readonly Coverage[]): string[] {
  const zoned = files.filter(({ hasZone }) => hasZone);
  const hinted = new Set<Coverage>();
  return files
    .toReversed()
    .flatMap((file) => {
      if (file.hasZone) return [];
      const others = (zoned.length > 0 ? zoned : files).filter(
        (other) => other !== file && !hinted.has(other),
      );
      const shifts = others.map((other) => hoursAfter(file, other));
      const hours = shifts.find((shift) => shift !== 0 && !Number.isNaN(shift));
      const share = (wanted: number): number => shifts.filter((shift) => shift === wanted).length;
      if (hours === undefined || 2 * share(hours) < others.length || share(hours) <= share(0))
        return [];
      hinted.add(file);
      const distance = `${Math.abs(hours)} ${Math.abs(hours) === 1 ? 'hour' : 'hours'} ${hours > 0 ? 'after' : 'before'}`;
      return `${file.name} names no zone, and lies ${distance} ${others[shifts.indexOf(hours)].name}. If it was written in another zone, ${OPTION_ADVICE.giveZone}`;
    })
    .reverse();
}
