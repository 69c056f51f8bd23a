// Tells the files of the systemd journal from others.
import { storedHeadOf } from '../../text/input/follow/file-head';
import { compressionOf } from '../../text/input/raw/compression';
import { statsOf } from '../../text/input/raw/file-input';

const SIGNATURE = 'LPKSHHRH';

export function isJournal(head: Buffer): boolean {
  return head.toString('latin1', 0, SIGNATURE.length) === SIGNATURE;
}

export function hasJournalName(path: string): boolean {
  return /\.journal~?(\.(gz|xz|zst|bz2))?$/.test(path);
}

/**
 * A quick test of a file's name and first bytes. The name is not enough: accounting ledgers end in .journal
 * too.
 */
export function isJournalFile(path: string): boolean {
  const stats = hasJournalName(path) ? statsOf(path) : undefined;
  if (!stats?.isFile()) return false;
  const head = storedHeadOf(path);
  return !head || isJournal(head) || !!compressionOf(head);
}
