// Writes the notes on files that were left out or have no timestamps. Many files share one summary line.
import { basename } from 'node:path';
import { Tally } from '../../log/line/tally';
import { counted, grouped } from '../../system/numbers';
import { OPTION_ADVICE } from '../../system/option-advice';
import type { LeftOut } from './log-file';

/** Up to this many files that the user did not name get a note each. */
const MOST_NOTED = 6;
const MOST_REASONS = 5;
const MOST_EXAMPLES = 2;

export interface LeftOutNote {
  readonly text: string;
  /** The note is on a file that the user named. */
  readonly isNamed: boolean;
}

export function leftOutText({ path, reason, isMerged }: LeftOut): string {
  const start = isMerged ? `${path} is` : `Left out ${path}:`;
  return `${start} ${reason.replace(/\.?$/, '.')}`;
}

function noteOn(file: LeftOut): LeftOutNote {
  return { text: leftOutText(file), isNamed: file.isNamed };
}

/** The commonest reasons come first, each with its count, or with its files if those are few. */
function summaryOf(files: readonly LeftOut[]): string {
  const reasons = new Tally(files.map(({ reason }) => reason)).ranked().slice(0, MOST_REASONS);
  const groups = reasons.map((each) => files.filter(({ reason }) => reason === each));
  const parts = groups.map((group, index) => {
    const which =
      group.length > MOST_EXAMPLES
        ? grouped(group.length)
        : group.map(({ path }) => basename(path)).join(', ');
    return `${reasons[index].replace(/\.$/, '')} (${which})`;
  });
  const others = files.length - groups.flat().length;
  if (others > 0) parts.push(`other reasons (${grouped(others)})`);
  return `Left out ${counted(files.length, 'file', 'files')}: ${parts.join('; ')}. ${OPTION_ADVICE.listFiles}`;
}

export function leftOutNotes(leftOut: readonly LeftOut[]): LeftOutNote[] {
  const standsAlone = ({ isNamed, isMerged }: LeftOut): boolean => isNamed || !!isMerged;
  const rest = leftOut.filter((file) => !standsAlone(file));
  if (rest.length <= MOST_NOTED) return leftOut.map(noteOn);
  return [{ text: summaryOf(rest), isNamed: false }, ...leftOut.filter(standsAlone).map(noteOn)];
}

export function unstampedNotes(
  files: readonly { readonly name: string; readonly isNamed: boolean }[],
): string[] {
  const noteOn = ({ name }: (typeof files)[number]): string =>
    `${name} has no timestamps, so it goes in whole at its modification time.`;
  const rest = files.filter(({ isNamed }) => !isNamed);
  if (rest.length <= MOST_NOTED) return files.map(noteOn);
  return [
    `${counted(rest.length, 'file', 'files')}, such as ${rest[0].name}, have no timestamps, so each goes in whole at its modification time. ${OPTION_ADVICE.listFiles}`,
    ...files.filter(({ isNamed }) => isNamed).map(noteOn),
  ];
}
