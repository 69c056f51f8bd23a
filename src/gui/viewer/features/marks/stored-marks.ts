// marks.json: the marks of every file, under its real path. See docs/reference/settings.md.
import type { LineFingerprint } from '../../../../text';
import { Store } from '../../state/store';

export interface StoredMark {
  /** The line in its file, from 1. */
  readonly line: number;
  /** The device and inode of the file in which the mark was set. */
  readonly file?: string;
  /** A version 1 mark has no fingerprint until its file is next shown. */
  readonly text?: LineFingerprint;
  /** Notes need no new version of the file, since a version 2 reader keeps fields that it does not know. */
  readonly note?: string;
}

export type AllMarks = Readonly<Record<string, readonly StoredMark[]>>;

function isMark(value: unknown): value is StoredMark {
  const { line, text, note } = Object(value) as Partial<StoredMark>;
  const isText = (part: unknown): boolean => typeof part === 'string';
  return (
    Number.isSafeInteger(line) &&
    (note === undefined || isText(note)) &&
    (text === undefined || [text?.start, text?.hash, text?.hashBefore].every(isText))
  );
}

function readEach(value: unknown, read: (mark: unknown) => unknown): AllMarks | undefined {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return undefined;
  const files = Object.entries(value).map(
    ([path, marks]: [string, unknown]): [string, unknown[]] => [
      path,
      Array.isArray(marks) ? marks.map(read) : [undefined],
    ],
  );
  const isWhole = files.every(([, marks]) => marks.every(isMark));
  return isWhole ? (Object.fromEntries(files) as AllMarks) : undefined;
}

export const marksStore: Store<AllMarks> = new Store('marks', {}, [
  (value) => readEach(value, (line) => ({ line })),
  (value) => readEach(value, (mark) => mark),
]);

/** The note is not part of a mark's identity, since another process may have changed it. */
function identityOf(mark?: StoredMark): string {
  return JSON.stringify({ ...mark, note: undefined });
}

/** Takes one mark out of a file's list, puts one in, or both. */
export function withMark(
  all: AllMarks,
  path: string,
  { remove, add }: { remove?: StoredMark; add?: StoredMark },
): AllMarks {
  const { [path]: stored = [], ...others } = all;
  const dropped = [remove, add].map(identityOf);
  const kept = stored.filter((mark) => !dropped.includes(identityOf(mark)));
  const marks = (add ? [...kept, add] : kept).sort((a, b) => a.line - b.line);
  return marks.length > 0 ? { ...others, [path]: marks } : others;
}
