// Reads the stamps near the start of a file, without opening it as a document.
import { statSync } from 'node:fs';
import { encodeName } from '../../system/file-names';
import { dataOf } from '../../text/input/archive/file-chunks';
import { archiveKindOf } from '../../text/input/archive/sniff';
import { LF, bytesIn } from '../../text/core/bytes';
import { byteOrderMark, detectWideEncoding } from '../../text/input/encoding/detect';
import { UTF_8, createDecoder } from '../../text/input/encoding/encodings';
import { type Chunks, SMALL_CHUNK_BYTES } from '../../text/input/raw/input';
import { unpackedIfNeeded } from '../../text/input/raw/streams';
import { lacksDate } from '../../log/format/calendar';
import { Log } from '../../log/log';
import type { ReadingChoices } from '../../text/core/origins';
import { Document } from '../../text/document';
import { sampleOf } from './text-sample';
import type { Template } from '../../log/templates/template';

/** This is enough to get past a banner, or past the lines of a boot before the clock was set. */
const SAMPLE_BYTES = 64 * 1024;
const LINES_VOTING = 120;

interface Stored extends ReadingChoices {
  readonly path: string;
  readonly modifiedAt?: number;
  readonly read?: (abort: AbortSignal) => Chunks;
}

async function headOf({ path, read }: Stored, abort: AbortSignal): Promise<Buffer> {
  const unpacked = async (chunks: Chunks): Promise<Buffer> =>
    (await sampleOf(unpackedIfNeeded(chunks, abort, SMALL_CHUNK_BYTES), SAMPLE_BYTES)).bytes;
  const head = await unpacked(read ? read(abort) : dataOf(path, abort));
  if (read || archiveKindOf(head) !== 'zip') return head;
  const { membersOf } = await import('../../text/input/archive/members');
  const zip = { path, stats: statSync(encodeName(path)), kind: 'zip', isPacked: false } as const;
  for await (const member of membersOf(zip, abort)) return unpacked(member.read(abort));
  return Buffer.alloc(0);
}

function timesIn(head: Buffer, file: Stored, templates: readonly Template[]): number[] {
  const document = new Document();
  document.origins.add(file, 0);
  document.update(bytesIn(head, 0, head.lastIndexOf(LF) + 1 || head.length), true);
  const log = new Log(document, LINES_VOTING);
  log.setTemplates(templates);
  const times: number[] = [];
  if (!lacksDate(log.format)) log.sampleEntries(1, (record) => times.push(record.time()));
  return times;
}

/** The times of a file's first entries. A pipe has none, nor has a file whose stamps lack a date. */
export async function firstTimes(
  file: Stored,
  encoding: string | undefined,
  abort: AbortSignal,
  templates: readonly Template[] = [],
): Promise<number[]> {
  if (file.modifiedAt === undefined) return [];
  // Whoever reads the whole file reports what is wrong with it.
  const head = await headOf(file, abort).catch(() => Buffer.alloc(0));
  abort.throwIfAborted();
  if (head.length === 0) return [];
  const mark = byteOrderMark(head);
  const known = mark?.encoding ?? encoding ?? detectWideEncoding(head) ?? UTF_8;
  const bytes = head.subarray(mark?.length ?? 0);
  const text = known === UTF_8 ? bytes : createDecoder(known)(bytes);
  return text.length > 0 ? timesIn(text, file, templates) : [];
}
