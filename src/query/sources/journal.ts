// The systemd journal, as journalctl prints it.
import { dirname } from 'node:path';
import { UserError } from '../../system/errors';
import { startTethered } from '../../system/tethered';
import type { Chunks } from '../../text/input/raw/input';
import type { MemberReader } from '../../text/input/raw/range-input';
import type { SourceRequest, StreamedFile } from './streamed-file';

export interface JournalFile {
  readonly path: string;
  /** A member of an archive has this in place of a path that can be opened. */
  readonly read?: MemberReader;
}

const SIGNATURE = 'LPKSHHRH';

export function isJournal(head: Buffer): boolean {
  return head.toString('latin1', 0, SIGNATURE.length) === SIGNATURE;
}

async function* entriesOf(args: readonly string[], abort: AbortSignal): Chunks {
  const program = startTethered(['journalctl', '--output=json', '--all', ...args], abort);
  yield* program.output;
  const { status, message } = await program.outcome;
  if (status !== 0) throw new UserError(message);
}

function journal(path: string, args: readonly string[], { since }: SourceRequest): StreamedFile {
  const all = since === undefined ? args : [...args, `--since=@${Math.floor(since / 1000)}`];
  const read = (abort: AbortSignal): Chunks => entriesOf(all, abort);
  return { path, name: 'journal', modifiedAt: Date.now(), size: 0, read };
}

/** The journal files of one operand. */
export function journalOfFiles(
  files: readonly JournalFile[],
  request: SourceRequest,
): StreamedFile[] {
  const args = files.map(({ path }) => `--file=${path}`);
  return [journal(dirname(files[0].path), args, request)];
}

export function systemJournal(unit: string, request: SourceRequest): StreamedFile {
  return journal(`journal:${unit}`, unit ? [`--unit=${unit}`] : [], request);
}
