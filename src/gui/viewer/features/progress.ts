// Keeps the line count and the status label in step with the file and its scans.
import { formatWarningsOf } from '../../../log';
import { throttled } from '../../../system/pacing';
import { type FileState, type Source, FileChangedError } from '../../../text';
import type { Contribution, FeatureHost } from '../host';
import { percentDone } from '../model/jobs';
import type { ShownRows } from '../model/shown-rows';

const FILE_STATES: Readonly<Record<FileState, string | undefined>> = {
  same: undefined,
  grown: 'The file has grown. F5 reloads it; F follows it.',
  touched: 'The file has been written to. F5 reloads it.',
  rewritten: 'The file has CHANGED, so lines shown here may be wrong. F5 reloads it.',
  replaced: 'Another file now has this name. F5 loads it.',
  deleted: 'The file has been deleted or renamed.',
};

const NO_ROWS_YET = 'Waiting for the merge to reach entries that pass the filters.';

/** A scan shows its progress only after this time. */
const QUIET_MS = 200;

const NOTE_MS = 8000;
const REPORT_INTERVAL_MS = 40;

function describeScan({ rows, source }: ShownRows, filtering: string): string | undefined {
  if (source.progress !== undefined) {
    const isEmpty = rows.extract?.result.matched.size === 0;
    return `${isEmpty ? `${NO_ROWS_YET}\n` : ''}Merging... ${percentDone(source.progress)}  (Escape stops)`;
  }
  if (source.isReading) return `Reading... ${Math.floor(rows.document.text.size / 1e6)} MB`;
  return `${rows.extract ? filtering : 'Counting lines'}... ${percentDone(rows.progress)}  (Escape stops)`;
}

function describeReading({ encodingName, guessedEncoding, skippedNuls }: Source): string {
  const parts = [
    encodingName !== 'utf-8' && `Read as ${encodingName}.`,
    guessedEncoding && 'That is a guess: Encoding, in the File menu (F10), changes it.',
    skippedNuls > 0 && `${skippedNuls} NUL bytes before the text are not shown.`,
  ];
  return parts.filter(Boolean).join(' ');
}

export function progress({ model, notices, layout, window }: FeatureHost): Contribution {
  const { shown, jobs } = model;
  const { source } = shown;
  let reportedFailure: unknown;
  let reportedReading = '';
  let hasReportedUnparsed = false;
  let busySince: number | undefined;
  function report(): void {
    if (!window.isOpen) return;
    if (!shown.isLoading) busySince = undefined;
    else if (busySince === undefined) {
      busySince = Date.now();
      // A scan that is stuck in a regular expression fires no events, so a timer reports it.
      setTimeout(report, QUIET_MS + 10);
    }
    const isSlow = busySince !== undefined && Date.now() - busySince >= QUIET_MS;
    layout.showLineCount(
      shown.rows.lineCount,
      shown.isLoading ? source.isFollowing && !isSlow : shown.rows.isComplete,
    );
    notices.set('scan', isSlow ? describeScan(shown, layout.wording.filtering) : undefined);
    notices.set('file', source.problem ?? FILE_STATES[source.fileState]);
    const reading = describeReading(source);
    if (reading !== reportedReading && reading !== '') notices.flash(reading);
    reportedReading = reading;
    const { unparsedNote } = formatWarningsOf(source.document);
    if (unparsedNote && !hasReportedUnparsed) notices.flash(unparsedNote, NOTE_MS);
    hasReportedUnparsed ||= !!unparsedNote;
    const { failure } = shown.rows;
    if (failure === reportedFailure) return;
    reportedFailure = failure;
    if (failure instanceof FileChangedError) source.checkFile();
    else if (failure !== undefined) window.report(failure);
  }
  const reportSoon = throttled(REPORT_INTERVAL_MS, report);
  report();
  shown.changed.listen(reportSoon);
  shown.replaced.listen(reportSoon);
  jobs.reported.listen((message) => notices.set('job', message));
  return {};
}
