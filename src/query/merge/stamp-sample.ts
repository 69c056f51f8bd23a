// Reads the stamps near the ends of a file, without opening it as a document.
import { closeSync, fstatSync, openSync, statSync } from 'node:fs';
import { encodeName } from '../../system/file-names';
import { dataOf } from '../../text/input/archive/file-chunks';
import { archiveKindOf } from '../../text/input/archive/sniff';
import { LF, bytesIn, readBytes } from '../../text/core/bytes';
import { byteOrderMark, detectWideEncoding } from '../../text/input/encoding/detect';
import { UTF_8, createDecoder } from '../../text/input/encoding/encodings';
import { compressionOf } from '../../text/input/raw/compression';
import { FINGERPRINT_BYTES } from '../../text/input/raw/file-input';
import { type Chunks, SMALL_CHUNK_BYTES } from '../../text/input/raw/input';
import { unpackedIfNeeded } from '../../text/input/raw/streams';
import { lacksDate, lacksYear } from '../../log/format/calendar';
import { Log } from '../../log/log';
import type { FormatOverrides } from '../../text/core/origins';
import { Document } from '../../text/document';
import { mayHaveStamps } from './stamp-precheck';
import { sampleOf } from '../../text/input/text-sample';
import type { Template } from '../../log/templates/template';

/** Enough text to get past a banner, or past the lines of a boot before the clock was set. */
const SAMPLE_BYTES = 64 * 1024;
const LINES_VOTING = 120;
const FEWER_LINES_VOTING = 24;

interface SampledFile extends FormatOverrides {
  readonly path: string;
  readonly modifiedAt?: number;
  readonly read?: (abort: AbortSignal) => Chunks;
}

export interface StampSample {
  /** The times of a file's first entries. A pipe has none, nor has a file whose stamps lack a date. */
  readonly first: readonly number[];
  /** The times of the file's last entries, if they were asked for and the file is plain. */
  readonly last: readonly number[];
  /** The years were worked back from the file's modification time. */
  readonly lacksYear?: boolean;
  /** The file has stamps, with or without a date. */
  readonly hasStamps?: boolean;
}

export interface SampleOptions {
  readonly encoding?: string;
  readonly templates?: readonly Template[];
  readonly withEnd?: boolean;
  /**
   * Set when thousands of files are sampled. Fewer lines then vote on the format, unless they show no
   * stamps.
   */
  readonly isOneOfMany?: boolean;
}

const NO_STAMPS: StampSample = { first: [], last: [] };

/** The median of the last three times, so that one outlier does not decide when a file ends. */
export function endOf(times: readonly number[]): number | undefined {
  const last = times.slice(-3).sort((a, b) => a - b);
  return last.at(last.length >> 1);
}

/** The last whole lines of a plain file that is longer than a sample. Any other file gives none. */
function tailOf({ path, read }: SampledFile): Buffer | undefined {
  if (read) return undefined;
  let fd: number | undefined;
  try {
    fd = openSync(encodeName(path), 'r');
    const bytes = bytesIn(fd, 0, fstatSync(fd).size);
    if (bytes.size <= SAMPLE_BYTES) return undefined;
    const head = readBytes(bytes, 0, FINGERPRINT_BYTES);
    if (compressionOf(head) ?? archiveKindOf(head)) return undefined;
    const tail = readBytes(bytes, Math.max(SAMPLE_BYTES, bytes.size - SAMPLE_BYTES), bytes.size);
    return tail.subarray(tail.indexOf(LF) + 1);
  } catch {
    return undefined;
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

async function headOf({ path, read }: SampledFile, abort: AbortSignal): Promise<Buffer> {
  const unpacked = async (chunks: Chunks): Promise<Buffer> =>
    (await sampleOf(unpackedIfNeeded(chunks, abort, SMALL_CHUNK_BYTES), SAMPLE_BYTES)).bytes;
  const head = await unpacked(read ? read(abort) : dataOf(path, abort));
  if (read || archiveKindOf(head) !== 'zip') return head;
  const { membersOf } = await import('../../text/input/archive/members');
  const zip = { path, stats: statSync(encodeName(path)), kind: 'zip', isPacked: false } as const;
  for await (const member of membersOf(zip, abort)) return unpacked(member.read(abort));
  return Buffer.alloc(0);
}

function wholeLines(text: Buffer): Buffer {
  return text.subarray(0, text.lastIndexOf(LF) + 1 || text.length);
}

function stampsIn(text: Buffer, file: SampledFile, options: SampleOptions): StampSample {
  const { templates = [], isOneOfMany } = options;
  const document = new Document();
  document.origins.add(file, 0);
  document.update(bytesIn(text, 0, text.length), true);
  const log = new Log(document, isOneOfMany ? FEWER_LINES_VOTING : LINES_VOTING);
  log.setTemplates(templates);
  const hasStamps = log.format.stamps.length > 0;
  if (!hasStamps && isOneOfMany) return stampsIn(text, file, { templates });
  const first: number[] = [];
  if (!lacksDate(log.format)) log.sampleEntries(1, (record) => first.push(record.time()));
  return { first, last: [], lacksYear: lacksYear(log.format), hasStamps };
}

/** The whole lines near a file's start, and those near its end if they are wanted and can be had. */
async function endsOf(
  file: SampledFile,
  { encoding, withEnd }: SampleOptions,
  abort: AbortSignal,
): Promise<{ text: Buffer; tail?: Buffer }> {
  // Errors are ignored here, and reported when the whole file is read.
  const head = await headOf(file, abort).catch(() => Buffer.alloc(0));
  abort.throwIfAborted();
  if (head.length === 0) return { text: head };
  const mark = byteOrderMark(head);
  const known = mark?.encoding ?? encoding ?? detectWideEncoding(head) ?? UTF_8;
  const bytes = head.subarray(mark?.length ?? 0);
  const text = wholeLines(known === UTF_8 ? bytes : createDecoder(known)(bytes));
  const hasMore = withEnd && known === UTF_8 && text.length > 0;
  return { text, tail: hasMore ? tailOf(file) : undefined };
}

/** Whether a file has stamps near either end. */
export async function hasStamps(
  file: SampledFile,
  options: SampleOptions,
  abort: AbortSignal,
): Promise<boolean> {
  const { text, tail } = await endsOf(file, { ...options, withEnd: true }, abort);
  return [text, tail].some(
    (end) => !!end && mayHaveStamps(end) && stampsIn(end, file, options).hasStamps,
  );
}

export async function sampleStamps(
  file: SampledFile,
  options: SampleOptions,
  abort: AbortSignal,
): Promise<StampSample> {
  if (file.modifiedAt === undefined) return NO_STAMPS;
  const { text, tail } = await endsOf(file, options, abort);
  if (text.length === 0) return NO_STAMPS;
  if (!tail) return stampsIn(text, file, options);
  // The two ends are read as one text, since the start may hold a row of names.
  const both = stampsIn(Buffer.concat([text, wholeLines(tail)]), file, options);
  const count = stampsIn(text, file, options).first.length;
  return { ...both, first: both.first.slice(0, count), last: both.first.slice(count) };
}
