// Recognizes archives by their first bytes. An ordinary launch loads no other archive code.

export type ArchiveKind = 'tar' | 'zip';

export const TAR_BLOCK_BYTES = 512;

function isTarHeader(head: Buffer): boolean {
  if (head.length < TAR_BLOCK_BYTES) return false;
  const stated = /^ *([0-7]+)[\0 ]/.exec(head.toString('latin1', 148, 156));
  if (!stated || !head.subarray(0, TAR_BLOCK_BYTES).includes(0)) return false;
  // The checksum is computed as if its own field held spaces.
  const sum = head
    .subarray(0, TAR_BLOCK_BYTES)
    .reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 0x20 : byte), 0);
  return sum === parseInt(stated[1], 8);
}

export function archiveKindOf(head: Buffer): ArchiveKind | undefined {
  if (isTarHeader(head)) return 'tar';
  return /^504b(0304|0506)/.test(head.toString('hex', 0, 4)) ? 'zip' : undefined;
}

/** Whether a stream's first bytes are too few to tell. Text need not wait: a tar pads with NULs. */
export function mayBeArchive(head: Buffer): boolean {
  return head.length < TAR_BLOCK_BYTES && head[98] === 0 && head[99] === 0 && !head.includes(0x0a);
}
