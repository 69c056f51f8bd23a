// Lists and reads the files of a host.
import { dirname } from 'node:path';
import { UserError } from '../../../system/errors';
import { decodeName } from '../../../system/file-names';
import { plainName, stemOf } from '../../../text/input/follow/rotated-copies';
import type { Chunks } from '../../../text/input/raw/input';
import { byPath } from '../path-order';
import type { RemoteHost } from './host';
import { Sections, bytesOf } from './sections';

/** Requests are kept short, since a shell takes time in proportion to the square of their words. */
const FILES_PER_REQUEST = 100;
/** The timeout for a listing or a transfer, during which a slow disk may keep the host silent. */
export const SLOW_DISK_MS = 60_000;
/** The size that is assumed for a listing when choosing how to compress it. */
const LISTING_BYTES = 1 << 16;

export interface RemoteFile {
  readonly path: string;
  readonly inode: string;
  readonly size: number;
  readonly modifiedAt: number;
}

export interface RemoteListing {
  readonly files: readonly RemoteFile[];
  /** The paths that could not be listed, and why. */
  readonly denied: readonly { readonly path: string; readonly reason: string }[];
}

export interface FileRange {
  readonly file: RemoteFile;
  readonly from: number;
  readonly size: number;
}

/** `moved` means that the path led to another file by the end, so the bytes may be that one's. */
export type Received<Result> =
  | { readonly result: Result; readonly problem?: undefined; readonly moved: boolean }
  | { readonly problem: string; readonly moved: boolean };

/** The shell starts in the user's home. A leading `./` keeps a name from being an option. */
export function remotePath(typed: string): string {
  const path = typed.replace(/^~(\/+|$)/, '').replace(/(?<=.)\/+$/, '');
  return /^(\/|\.\/|\.$)/.test(path) ? path : path === '' ? '.' : `./${path}`;
}

export function isPacked({ path }: RemoteFile): boolean {
  return plainName(path) !== path || path.endsWith('.tgz');
}

/** The reason at the end of a tool's error message, such as "permission denied". */
function reasonIn(message: string): string {
  return message.replace(/^.*: /s, '').trim().toLowerCase();
}

async function filesIn(output: Chunks, mark: string): Promise<RemoteFile[]> {
  const records = decodeName(await bytesOf(output)).split(mark);
  return records.flatMap((record) => {
    const [, inode, size, seconds, path] = /^(\d+) (\d+) (-?\d+) (.*)\n$/s.exec(record) ?? [];
    // A host that lacks `stat` reports no modification times.
    return path
      ? { path, inode, size: Number(size), modifiedAt: +seconds * 1000 || Date.now() }
      : [];
  });
}

/** Throws a UserError for a path that is neither a folder nor a regular file. */
export async function askIfFolder(
  host: RemoteHost,
  path: string,
  abort: AbortSignal,
): Promise<boolean> {
  const { result, message } = await host.ask({ words: ['kind', path] }, abort, bytesOf);
  const kind = result.toString().trim();
  if (kind === 'folder' || kind === 'file') return kind === 'folder';
  const hint = /[*?]/.test(path)
    ? '. Wildcards are not expanded on a host, so name the folder'
    : '';
  throw new UserError(`${reasonIn(message) || 'not a regular file'}${hint}`);
}

/** All the files under a folder, or those beside a file that could be its rotated copies. */
export async function list(
  host: RemoteHost,
  { path, isFolder }: { readonly path: string; readonly isFolder: boolean },
  abort: AbortSignal,
  silenceMs?: number,
): Promise<RemoteListing> {
  const words = isFolder ? ['tree', path] : ['beside', path, `${dirname(path)}/${stemOf(path)}`];
  const packedBytes = isFolder ? LISTING_BYTES : 0;
  const { result, message } = await host.ask({ words, packedBytes, silenceMs }, abort, filesIn);
  const denied = [...message.matchAll(/^find: ['‘]?(.*?)['’]?: (Permission denied)$/gm)];
  return {
    files: result.sort(byPath),
    denied: denied.map(([, own, reason]) => ({ path: own, reason: reasonIn(reason) })),
  };
}

async function receiveBatch<Result>(
  host: RemoteHost,
  ranges: readonly FileRange[],
  abort: AbortSignal,
  read: (bytes: Chunks, range: FileRange) => Promise<Result>,
): Promise<Received<Result>[]> {
  const words = [
    'send',
    ...ranges.flatMap(({ file, from, size }) => [file.path, `${from}`, `${size}`]),
  ];
  const packedBytes = isPacked(ranges[0].file)
    ? 0
    : ranges.reduce((sum, { size }) => sum + size, 0);
  const cutShort = (): Promise<Error> => Promise.resolve(new UserError('the host sent too little'));
  const sent = await host.ask(
    { words, packedBytes, silenceMs: SLOW_DISK_MS },
    abort,
    async (output, mark) => {
      const sections = new Sections(output, mark, cutShort);
      const all = [];
      for (const range of ranges)
        all.push({ result: await read(sections.next(), range), said: await sections.nextText() });
      await sections.skipToEnd();
      return all;
    },
  );
  const paths = ranges.map(({ file }) => file.path);
  const { result: after } = await host.ask({ words: ['describe', ...paths] }, abort, filesIn);
  return ranges.map(({ file }, index) => {
    const { result, said } = sent.result[index];
    const now = after.find(({ path }) => path === file.path);
    const moved = now?.inode !== file.inode || now.size < file.size;
    // "Broken pipe" from tail only means that head has read enough.
    const problem = /^(?!.*Broken pipe).+/m.exec(said)?.[0];
    return problem ? { problem: reasonIn(problem), moved } : { result, moved };
  });
}

/** Fetches ranges of files. `read` is called for each range in turn, and must consume all its bytes. */
export async function receive<Result>(
  host: RemoteHost,
  ranges: readonly FileRange[],
  abort: AbortSignal,
  read: (bytes: Chunks, range: FileRange) => Promise<Result>,
): Promise<Map<FileRange, Received<Result>>> {
  const all = new Map<FileRange, Received<Result>>();
  for (const packed of [false, true]) {
    const alike = ranges.filter(({ file }) => isPacked(file) === packed);
    for (let at = 0; at < alike.length; at += FILES_PER_REQUEST) {
      const batch = alike.slice(at, at + FILES_PER_REQUEST);
      const received = await receiveBatch(host, batch, abort, read);
      batch.forEach((range, index) => all.set(range, received[index]));
    }
  }
  return all;
}
