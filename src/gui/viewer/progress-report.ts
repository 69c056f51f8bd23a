// Keeps the line count and the status label in step with the file and its scans.
import type { FileState, Source } from '../../text';
import { FileChangedError } from '../../text';
import type { Content } from './content';
import { percent } from './jobs';
import type { Viewer } from './viewer';

const FILE_STATES: Readonly<Record<FileState, string | undefined>> = {
  same: undefined,
  grown: 'The file has grown. F5 reloads it; F follows it.',
  touched: 'The file has been written to. F5 reloads it.',
  rewritten: 'The file has CHANGED, so lines shown here may be wrong. F5 reloads it.',
  replaced: 'Another file now has this name. F5 loads it.',
  deleted: 'The file has been deleted or renamed.',
};

/** A scan that is done sooner is not worth reading about. */
const QUIET_MS = 200;

function describeScan({ rows, extract, source }: Content): string | undefined {
  const { index, text } = rows.document;
  if (source.isReading) return `Reading... ${Math.floor(text.size / 1e6)} MB`;
  const done = extract?.progress ?? index.countedBytes / text.size;
  return `${extract ? 'Extracting' : 'Counting lines'}... ${percent(done)}  (Escape stops)`;
}

function describeReading({ encodingName, guessedEncoding, skippedNuls }: Source): string {
  const parts = [
    encodingName !== 'utf-8' && `Read as ${encodingName}.`,
    guessedEncoding && 'That is a guess: Encoding, in the Menu (F10), changes it.',
    skippedNuls > 0 && `${skippedNuls} NUL bytes before the text are not shown.`,
  ];
  return parts.filter(Boolean).join(' ');
}

/** Returns the function to call when anything may have changed. */
export function progressReporter({ content, status, searchBar, window }: Viewer): () => void {
  const { source } = content;
  let toldFailure: unknown;
  let toldReading = '';
  let busySince: number | undefined;
  return function report(): void {
    if (!window.isOpen) return;
    if (!content.isLoading) busySince = undefined;
    else if (busySince === undefined) {
      busySince = Date.now();
      // A scan that is stuck in a regular expression sends no news of its own.
      setTimeout(report, QUIET_MS + 10);
    }
    const isSlow = busySince !== undefined && Date.now() - busySince >= QUIET_MS;
    searchBar.showLineCount(
      content.lineCount,
      content.isLoading ? source.isFollowing && !isSlow : content.isComplete,
    );
    status.set('scan', isSlow ? describeScan(content) : undefined);
    status.set('file', source.problem ?? FILE_STATES[source.fileState]);
    const reading = describeReading(source);
    if (reading !== toldReading && reading !== '') status.flash(reading);
    toldReading = reading;
    const { failure } = content;
    if (failure === toldFailure) return;
    toldFailure = failure;
    if (failure instanceof FileChangedError) source.checkFile();
    else if (failure !== undefined) window.report(failure);
  };
}
