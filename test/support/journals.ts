// Writes real journal files, with systemd-journal-remote.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';

const WRITER = ['/usr/lib', '/lib']
  .map((folder) => `${folder}/systemd/systemd-journal-remote`)
  .find(existsSync);

type Value = string | number | Buffer;

/** `time` is in milliseconds. The other keys are the journal's fields, and a list repeats one. */
export interface JournalEntry {
  readonly time: number;
  readonly [field: string]: Value | Value[] | undefined;
}

export const BOOT_ID = '5e'.repeat(16);

function exportedField(name: string, value: Value): Buffer {
  if (!Buffer.isBuffer(value) && !String(value).includes('\n'))
    return Buffer.from(`${name}=${value}\n`);
  const bytes = Buffer.from(value as string);
  const length = Buffer.alloc(8);
  length.writeUInt32LE(bytes.length);
  return Buffer.concat([Buffer.from(`${name}\n`), length, bytes, Buffer.from('\n')]);
}

/** An entry in the journal's export format. */
export function exported({ time, ...fields }: JournalEntry): Buffer {
  const all: Omit<JournalEntry, 'time'> = {
    __REALTIME_TIMESTAMP: Math.round(time * 1000),
    __MONOTONIC_TIMESTAMP: Math.round(time * 1000),
    _BOOT_ID: BOOT_ID,
    _HOSTNAME: 'alder',
    ...fields,
  };
  const lines = Object.entries(all).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => exportedField(name, value)),
  );
  return Buffer.concat([...lines, Buffer.from('\n')]);
}

/** Adds entries to a journal file, which is made if need be. Its path is absolute, and ends in `.journal`. */
export function writeJournal(path: string, entries: Iterable<JournalEntry>): string {
  if (!WRITER) throw new Error('systemd-journal-remote is not installed.');
  mkdirSync(dirname(path), { recursive: true });
  const input = Buffer.concat(Array.from(entries, exported));
  const { status, stderr } = spawnSync(WRITER, ['--split-mode=none', `--output=${path}`, '-'], {
    input,
  });
  if (status !== 0) throw new Error(`systemd-journal-remote failed: ${String(stderr)}`);
  return path;
}
