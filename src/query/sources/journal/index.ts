// The systemd journal as a source: a machine's own, or the journal files of a folder.
import { dirname } from 'node:path';
import { UserError, reasonOf } from '../../../system/errors';
import { encodeName } from '../../../system/file-names';
import { dataOf } from '../../../text/input/archive/file-chunks';
import { storedHeadOf } from '../../../text/input/follow/file-head';
import type { Chunks } from '../../../text/input/raw/input';
import type { MemberReader } from '../../../text/input/raw/range-input';
import { unpackedIfNeeded } from '../../../text/input/raw/streams';
import { hasJournalName, isJournal } from '../journal-file';
import type { SourceRequest, StreamedFile } from '../streamed-file';
import { TemporaryCopies } from './copies';
import { timeOf } from './entry-text';
import { JournalError, type Machine, THIS_MACHINE } from './journalctl';
import { JournalReading } from './reading';

export interface JournalFile {
  readonly path: string;
  /** Whether the user named this file itself. The other files in its folder are then not followed. */
  readonly isNamed?: boolean;
  /** A member of an archive has this in place of a path that can be opened. */
  readonly read?: MemberReader;
}

/** Another host, whose own journalctl reads its journal. */
export interface JournalHost extends Machine {
  readonly name: string;
}

const GLOB_CHARACTER = /[*?[\]{}\\]/g;

/** journalctl treats a file's path as a glob, so its special characters are escaped. */
function fileOption(path: string, ending: string = ''): string {
  return `--file=${path.replace(GLOB_CHARACTER, '\\$&')}${ending}`;
}

function streamed(
  path: string,
  { since, warn }: SourceRequest,
  host: JournalHost | undefined,
  text: (reading: JournalReading, follow: boolean, abort: AbortSignal) => Chunks,
): StreamedFile {
  let latest: JournalReading | undefined;
  const start = (abort: AbortSignal, follow: boolean): Chunks => {
    const say = (loss: string): void =>
      warn?.(`${host ? `${host.name}:` : ''}${path.replace(/:$/, '')}: ${loss}`);
    latest = new JournalReading(host ?? THIS_MACHINE, say, abort);
    return text(latest, follow, abort);
  };
  return {
    path,
    modifiedAt: Date.now(),
    size: 0,
    startsAt: since,
    endsAt: () => latest?.last && timeOf(latest.last),
    read: (abort) => start(abort, false),
    follow: (abort) => start(abort, true),
  };
}

/** A machine's own journal, or that of one unit, which may be a pattern. */
export function systemJournal(
  unit: string,
  request: SourceRequest,
  host?: JournalHost,
): StreamedFile {
  const selection = unit ? [`--unit=${unit}`] : [];
  const none = unit ? `The journal has no entries of the unit ${unit}.` : 'The journal is empty.';
  const file = streamed(`journal:${unit}`, request, host, async function* (reading, follow) {
    await reading.findLast(selection).catch((error: unknown) => {
      const matchesNone = error instanceof JournalError && /for units: No data/.test(error.message);
      throw matchesNone ? new UserError(none) : error;
    });
    if (!reading.last && !follow) throw new UserError(none);
    const read = (): Chunks => reading.readOn(selection, request.since);
    yield* follow ? reading.withReconnects(read) : read();
    if (follow) yield* reading.follow(selection, true);
  });
  return { ...file, name: unit || 'journal' };
}

/** Whether journalctl cannot be given a local file's own path: the file is packed, or its name is not UTF-8. */
function needsCopy({ path, read }: JournalFile): boolean {
  const head = read ? undefined : storedHeadOf(path);
  return !!read || (!!head && !isJournal(head)) || !encodeName(path).equals(Buffer.from(path));
}

/**
 * Returns the `--file` options of the files that journalctl can open. One bad file would make it refuse
 * all.
 */
async function openable(
  options: ReadonlyMap<JournalFile, string>,
  reading: JournalReading,
  leaveOut: (file: JournalFile, error: unknown) => void,
): Promise<string[]> {
  const isRefusal = (error: unknown): error is JournalError =>
    error instanceof JournalError && error.kind !== 'missing';
  try {
    await reading.findLast([...options.values()]);
    return [...options.values()];
  } catch (error) {
    if (options.size === 1 || !isRefusal(error)) throw error;
  }
  const good: string[] = [];
  const forbidden: [JournalFile, JournalError][] = [];
  for (const [file, option] of options) {
    try {
      await reading.findLast([option]);
      good.push(option);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      if (error.kind === 'forbidden') forbidden.push([file, error]);
      else leaveOut(file, error);
    }
  }
  // The advice to join the systemd-journal group is given once for all the files.
  if (forbidden.length > 0) leaveOut(...forbidden[0]);
  if (good.length > 0) await reading.findLast(good);
  return good;
}

/** journald rotates `system.journal` to `system@….journal`. Returns the path that both start with. */
function stemOf(path: string): string {
  return path.replace(/\.journal$/, '');
}

function journalOfFolder(
  files: readonly JournalFile[],
  request: SourceRequest,
  host?: JournalHost,
): StreamedFile {
  const [{ path: first, isNamed }] = files;
  const folder = dirname(first);
  const copied = host ? [] : files.filter(needsCopy);
  const leaveOut = ({ path }: JournalFile, error: unknown): void =>
    request.warn?.(`${host ? `${host.name}:` : ''}${path}: ${reasonOf(error)}`);

  async function* text(reading: JournalReading, follow: boolean, abort: AbortSignal): Chunks {
    const copies = new TemporaryCopies();
    let selection: string[];
    try {
      const options = new Map<JournalFile, string>();
      for (const file of files) {
        try {
          const bytes = (): Chunks =>
            unpackedIfNeeded(file.read?.(abort) ?? dataOf(file.path, abort), abort);
          options.set(
            file,
            fileOption(copied.includes(file) ? await copies.add(bytes()) : file.path),
          );
        } catch (error) {
          abort.throwIfAborted();
          leaveOut(file, error);
        }
      }
      selection = options.size > 0 ? await openable(options, reading, leaveOut) : [];
      if (selection.length === 0) return;
      const read = (): Chunks => reading.readOn(selection, request.since);
      yield* follow ? reading.withReconnects(read) : read();
    } finally {
      copies.remove();
    }
    if (!follow) return;
    const isRotated = !!reading.last && stemOf(first) !== first;
    if (isRotated) selection = [fileOption(stemOf(first), '[.@]*journal')];
    yield* reading.follow(isNamed ? selection : [`--directory=${folder}`], !isNamed);
  }

  const file = streamed(isNamed ? first : folder, request, host, text);
  if (copied.length === files.length) return { ...file, follow: undefined };
  const covers = (path: string): boolean =>
    hasJournalName(path) &&
    (isNamed ? path.startsWith(`${stemOf(first)}@`) : dirname(path) === folder);
  return { ...file, covers };
}

/** The journal files of one operand. Those of a folder are one source, which journalctl puts in order. */
export function journalOfFiles(
  files: readonly JournalFile[],
  request: SourceRequest,
  host?: JournalHost,
): StreamedFile[] {
  const folders = new Map<string, JournalFile[]>();
  for (const file of files)
    folders.set(dirname(file.path), [...(folders.get(dirname(file.path)) ?? []), file]);
  return [...folders.values()].map((own) => {
    const file = journalOfFolder(own, request, host);
    // A journal folder is usually named after the machine's id, which tells a reader nothing.
    return own[0].isNamed ? file : { ...file, name: 'journal' };
  });
}
