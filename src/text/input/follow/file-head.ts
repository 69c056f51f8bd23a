// Reads the first bytes of a file, which identify its text after a rename or compression.
import { closeSync, openSync, readSync } from 'node:fs';
import type * as Zlib from 'node:zlib';
import { encodeName } from '../../../system/file-names';
import { loadLate } from '../../../system/load-late';
import { archiveKindOf } from '../archive/sniff';
import { compressionOf } from '../raw/compression';
import { FINGERPRINT_BYTES } from '../raw/file-input';

/** Enough of a gzip file to hold the fingerprint of its text. */
const PACKED_HEAD_BYTES = 2 * FINGERPRINT_BYTES;

/** A zip starts with the header of its first member, which gives the method and two lengths. */
function headInZip(zip: Buffer): Buffer {
  const data = zip.subarray(30 + zip.readUInt16LE(26) + zip.readUInt16LE(28));
  if (zip.readUInt16LE(8) === 0) return data.subarray(0, zip.readUInt32LE(18) || undefined);
  const { constants, inflateRawSync } = loadLate<typeof Zlib>('node:zlib');
  return inflateRawSync(data, { finishFlush: constants.Z_SYNC_FLUSH });
}

/** Returns a file's first bytes without unpacking them, or undefined if it cannot be read. */
export function storedHeadOf(path: string, length: number = FINGERPRINT_BYTES): Buffer | undefined {
  let fd: number | undefined;
  try {
    fd = openSync(encodeName(path), 'r');
    const buffer = Buffer.alloc(length);
    return buffer.subarray(0, readSync(fd, buffer, 0, length, 0));
  } catch {
    return undefined;
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

/**
 * Returns the first bytes of a file's text, unpacking gzip and zip. Undefined for other compression, or on
 * error.
 */
export function headOf(path: string): Buffer | undefined {
  const head = storedHeadOf(path, PACKED_HEAD_BYTES);
  if (!head) return undefined;
  try {
    if (archiveKindOf(head) === 'zip') return headInZip(head);
    if (!compressionOf(head)) return head;
    const { constants, gunzipSync } = loadLate<typeof Zlib>('node:zlib');
    return gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return undefined;
  }
}
