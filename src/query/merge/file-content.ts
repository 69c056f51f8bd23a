// Tells from a file's first bytes whether it is text, an archive or a journal.
import type { Archive } from '../../text/input/archive/members';
import { archiveKindOf } from '../../text/input/archive/sniff';
import { compressionOf } from '../../text/input/raw/compression';
import { type Chunks, SMALL_CHUNK_BYTES } from '../../text/input/raw/input';
import { unpackedIfNeeded } from '../../text/input/raw/streams';
import { isText, sampleOf } from '../../text/input/text-sample';
import { isJournal } from '../sources/journal-file';

export type Content = Archive['kind'] | 'journal' | 'text' | 'binary';

export function isArchive(content: Content): content is Archive['kind'] {
  return content !== 'journal' && content !== 'text' && content !== 'binary';
}

/** Looks inside a compressed file. If the user names an `encoding`, no file counts as binary. */
export async function contentOf(
  bytes: Chunks,
  encoding: string | undefined,
  abort: AbortSignal,
): Promise<Content> {
  const sample = await sampleOf(unpackedIfNeeded(bytes, abort, SMALL_CHUNK_BYTES));
  if (isJournal(sample.bytes)) return 'journal';
  const archive = sample.holeBytes === 0 ? archiveKindOf(sample.bytes) : undefined;
  return archive ?? (encoding !== undefined || isText(sample) ? 'text' : 'binary');
}

export async function isCompressed(bytes: Chunks): Promise<boolean> {
  return !!compressionOf((await sampleOf(bytes)).bytes);
}
