// Gives the value of any field of an entry by its name.
import { patternOfEntry } from '../pattern/finder';
import type { EntryReader } from './entry-reader';
import { LEVEL_NAMES } from './levels';
import { ValueKind, keyOf } from './members';
import type { Key } from './members';

/** Every log may have these. A leading dot asks for the log's own key of the same name. */
export const COMMON_FIELDS: readonly string[] = [
  'time',
  'level',
  'message',
  'pattern',
  'file',
  'line',
];

/** Where an entry starts. Only the thread that has counted the lines can tell. */
export interface EntryOrigin {
  readonly file: string;
  /** From 1. */
  readonly line: number;
}

/** It serves where neither `file` nor `line` is asked for. */
export const NO_ORIGIN: EntryOrigin = { file: '', line: 0 };

/** It gives undefined where the entry has no such field. */
export type FieldGetter = (reader: EntryReader, origin: EntryOrigin) => string | undefined;

export function isOriginField(name: string): boolean {
  return name === 'file' || name === 'line';
}

/** The key under which the log itself holds a field. It is undefined for a common field. */
export function ownKeyOf(name: string): Key | undefined {
  return COMMON_FIELDS.includes(name) ? undefined : keyOf(name.replace(/^\./, ''));
}

/** The name by which a user asks for one of the log's own keys. */
export function nameOfOwnKey(key: string): string {
  return COMMON_FIELDS.includes(key) || key.startsWith('.') ? `.${key}` : key;
}

export function fieldGetter(name: string): FieldGetter {
  const key = ownKeyOf(name);
  if (key) {
    return (reader) => {
      const members = reader.members();
      const index = members.find(key);
      return index < 0 ? undefined : members.text(index);
    };
  }
  if (name === 'time') return (reader) => reader.timeText() || undefined;
  if (name === 'level') return (reader) => LEVEL_NAMES[reader.level()] || undefined;
  if (name === 'message') return (reader) => reader.messageText();
  if (name === 'pattern') return patternOfEntry;
  return (_reader, origin) => String(origin[name as keyof EntryOrigin]);
}

/** The log's own fields of an entry, but for those that are shown among the named columns. */
export function otherFields(
  reader: EntryReader,
  shown: readonly string[],
): [key: string, value: string][] {
  const used = reader.usedMembers().filter((_, index) => shown.includes(COMMON_FIELDS[index]));
  const members = reader.members();
  const fields: [string, string][] = [];
  for (let index = 0; index < members.count; index++) {
    const isBranch =
      members.kind(index) === ValueKind.object &&
      index + 1 < members.count &&
      members.parent(index + 1) === index;
    if (isBranch || used.includes(index)) continue;
    const name = members.name(index);
    const isShown = shown.some(
      (column) =>
        !COMMON_FIELDS.includes(column) && `${name}.`.startsWith(`${column.replace(/^\./, '')}.`),
    );
    if (!isShown) fields.push([name, members.text(index)]);
  }
  return fields;
}
