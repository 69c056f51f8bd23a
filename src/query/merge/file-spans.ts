// The first and last times of a merge's files, which are needed before the merge reaches its end.
import { type TimeSpan, logOf } from '../../log/log';
import { applyTemplates } from '../../log/source-templates';
import { UserError } from '../../system/errors';
import { FileSource } from '../../text/input/file-source';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import type { FileCursor } from './file-cursor';
import type { LogFile } from './log-file';
import type { MergeRequest } from './request';
import type { SeriesCursor } from './series';

/** Takes the span's end from `endsAt`, for a stream that knows its last time before all its text has come. */
function withEndOf({ endsAt }: LogFile, span: TimeSpan): TimeSpan {
  const end = endsAt?.();
  return end === undefined ? span : { ...span, last: end + (span.offset ?? 0) };
}

/** The span of a plain file, or no span if the file would have to be read through. */
function spanOfPlainFile(
  { path, zone, syntax, datedBy, identity, read }: LogFile,
  { templates }: MergeRequest,
): TimeSpan[] {
  if (identity === undefined || read) return [];
  let source: FileSource | undefined;
  try {
    source = applyTemplates(
      new FileSource(path, { zone, syntax, datedBy, ringBytes: BLOCK_SIZE }),
      templates,
    );
    const span = source.isReading ? undefined : logOf(source.document).span();
    return span?.last === undefined ? [] : [span];
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  } finally {
    source?.close();
  }
}

export class FileSpans {
  private readonly saved = new Map<LogFile, TimeSpan>();

  constructor(private readonly request: MergeRequest) {}

  /** Saves the span of an open file. A plain file is cheap to open again, so its span is read on demand. */
  save(cursor: FileCursor): void {
    const { file, log } = cursor;
    if (cursor.open().plainFile === undefined) this.saved.set(file, withEndOf(file, log.span()));
  }

  /** The spans of the oldest and the newest file of each series. */
  of(series: readonly SeriesCursor[]): TimeSpan[] {
    const ends = series.flatMap(({ cursors }) => [
      ...new Set([cursors[0], cursors[cursors.length - 1]]),
    ]);
    return ends.flatMap(({ file }) => this.saved.get(file) ?? spanOfPlainFile(file, this.request));
  }
}
