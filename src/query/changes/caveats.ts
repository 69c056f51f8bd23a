// Names what the report could not read or judge.
import { counted } from '../../system/numbers';
import type { Source } from '../../text/input/source';
import { OTHER_PATTERNS } from '../entry-index/skeletons';
import { type Period, isLongTail } from './evidence';

const MOST_NAMED = 3;

function listed(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function caveatsOn({ notes = [] }: Source, { all, sources }: Period): string[] {
  const unread = notes.filter(({ kind }) => kind === 'left-out' || kind === 'failure');
  const undated = [...new Set(all.map(({ source }) => source))].filter(
    (each) => !sources.has(each),
  );
  const tail = all.filter(isLongTail);
  return [
    ...unread.slice(0, MOST_NAMED).map(({ text }) => text),
    ...(unread.length > MOST_NAMED
      ? [`${counted(unread.length - MOST_NAMED, 'more file was', 'more files were')} not read.`]
      : []),
    ...(undated.length > 0
      ? [`With no times, and so judged by words alone: ${listed(undated)}.`]
      : []),
    ...(tail.length > 0
      ? [
          `The log has too many kinds of message, so the rarest were judged as one: ${OTHER_PATTERNS}.`,
        ]
      : []),
  ];
}
