// Jumps to a line, a percentage or a time, and the line that a window starts at.
import { prompt } from '../../../kit';
import { UserError } from '../../../system/errors';
import { logOf } from '../../../log';
import { ROW_START, endsAfter, findTime } from '../../../query';
import { type OriginFile, type Source, lineNumbered, nameOf, numberOfLine } from '../../../text';
import type { Contribution, FeatureHost } from '../host';
import { percentDone } from '../model/jobs';
import { waitingFor } from '../model/navigation';
import { Tag } from '../pane/page';

const BYTES_MERGED_PER_LOOK = 8 << 20;

/** Whether a file whose lines hold several entries has yet to be split as far as line `number`. */
function isBeingSplit(source: Source, number: number): boolean {
  const { currentFile, splitsEntries, isReading, document } = source;
  if (!currentFile || !splitsEntries || !isReading) return false;
  return document.text.size === 0 || (currentFile.sharedLines?.line ?? Infinity) < number - 1;
}

async function goToLineOf(
  { model: { shown, jobs }, navigation }: FeatureHost,
  file: OriginFile,
  number: number,
): Promise<void> {
  const lineOf = (): number | undefined =>
    shown.rows.document.origins.lineOf(file, lineNumbered(file, number));
  await jobs.run('Finding the line', async (abort, onProgress) => {
    if (shown.isMerging) onProgress(waitingFor(`${nameOf(file)}:${number}`));
    while (lineOf() === undefined && shown.isLoading) await shown.changed.next(abort);
  });
  const line = lineOf();
  if (line === undefined) throw new UserError(`This log has no line ${number} of ${nameOf(file)}.`);
  await navigation.goToLine(line, 'top');
}

/** During a merge, waits until the merge has passed the time. */
function seekTime(
  { model: { shown, jobs } }: FeatureHost,
  text: string,
): ReturnType<typeof findTime> {
  const { source } = shown;
  const { document } = shown.rows;
  return jobs.run('Finding the time', async (abort, onProgress) => {
    for (let lookAt = 0; shown.isMerging; await source.changed.next(abort)) {
      onProgress(waitingFor(text));
      if (document.text.size <= lookAt) continue;
      lookAt = document.text.size + BYTES_MERGED_PER_LOOK;
      if (await endsAfter(document, text, abort)) break;
    }
    return findTime(document, text, abort, (fraction) => onProgress(percentDone(fraction)));
  });
}

async function goToText(host: FeatureHost, text: string): Promise<void> {
  const { model, navigation, notices } = host;
  const { shown } = model;
  const { rows } = shown;
  const [, name, lineInFile] = /^(.+):(\d+)$/.exec(text) ?? [];
  const file = shown.source.files.findLast((each) => nameOf(each) === name);
  if (file) return goToLineOf(host, file, Math.max(1, Number(lineInFile)));
  // A number of 10 or more digits is an epoch time, unless the file has that many lines.
  if (/^\d+$/.test(text) && (text.length < 10 || Number(text) <= rows.document.index.lineCount)) {
    const number = Math.max(1, Number(text));
    const { source } = shown;
    if (isBeingSplit(source, number))
      await model.jobs.run('Finding the line', async (abort) => {
        while (isBeingSplit(source, number) && shown.isLoading) await shown.changed.next(abort);
      });
    const line = shown.firstLineOfFile + lineNumbered(source.currentFile, number);
    if (!(await navigation.goToLine(line, 'top')))
      notices.flash(`There is no line ${number} here. This is the last.`);
    return;
  }
  const percentage = Number(/^(\d+(?:\.\d+)?) *%$/.exec(text)?.[1]);
  if (percentage <= 100)
    return navigation.afterMerge(() =>
      navigation.goToRow(rows.keyAtFraction(percentage / 100), 'top'),
    );
  if (Number.isFinite(percentage)) throw new UserError(`${text} is past the end, which is 100%.`);
  const { offset, isPastEnd } = await seekTime(host, text);
  const { doubt } = logOf(rows.document);
  if (doubt) notices.flash(doubt);
  if (isPastEnd) notices.flash(`The file ends before ${text}.`);
  if (!(await navigation.goToOffset(offset)))
    notices.flash(`No row here is as late as ${text}. This is the last.`);
}

async function ask(host: FeatureHost): Promise<void> {
  const { files, document } = host.model.shown.source;
  const line = document.origins.hasLabels
    ? `a file's line (${nameOf(files[0])}:12),\na line of the whole log (1200)`
    : 'a line (1200)';
  const message = `Go to ${line}, a percentage (50%)\nor a time (14:05, 2026-03-01 14:05:30, -2h):`;
  const answer = (await prompt(host.window, { name: 'topgoto', title: 'Go to', message }))?.trim();
  if (answer) await goToText(host, answer);
}

/** Unlike Home and End, g and G also set where the next search starts. */
function goToEdge({ model: { shown, cursor }, view }: FeatureHost, edge: 'first' | 'last'): void {
  const row = shown.rows[edge]();
  if (edge === 'first') view.toStart();
  else view.toEnd();
  if (row !== undefined)
    cursor.moveTo({ row, at: edge === 'first' ? ROW_START : shown.rows.row(row).length });
}

/** The top line to save with the session, or undefined if a restored window would start there anyway. */
function lineToSave({
  model: { shown },
  navigation: { topLine },
  view,
}: FeatureHost): number | undefined {
  const { isFollowing, currentFile } = shown.source;
  if (topLine === undefined || (isFollowing && view.isPinnedToEnd)) return undefined;
  if (topLine === 0 && !shown.rows.extract && !isFollowing) return undefined;
  const line = Math.max(0, topLine - shown.firstLineOfFile);
  return currentFile ? numberOfLine(currentFile, line) : line + 1;
}

async function startAt(
  { model: { shown }, navigation }: FeatureHost,
  number: number,
): Promise<void> {
  while (isBeingSplit(shown.source, number)) await shown.changed.next();
  navigation.returnToLine(lineNumbered(shown.source.currentFile, number));
}

export function goTo(host: FeatureHost): Contribution {
  const { initial, model, navigation } = host;
  if (initial.line !== undefined) void startAt(host, initial.line);
  return {
    commands: [
      {
        label: 'Go to line, % or time...',
        menu: 'Go/jump',
        keys: ['Ctrl+G'],
        run: () => ask(host),
      },
      { label: 'Top', menu: 'Go/page', keys: ['g'], run: () => goToEdge(host, 'first') },
      {
        label: 'Bottom',
        menu: 'Go/page',
        keys: ['G'],
        run: () => navigation.afterMerge(() => goToEdge(host, 'last')),
      },
    ],
    highlights: () => ({ rowTag: (key) => (key === model.cursor.target ? Tag.target : undefined) }),
    saved: () => ({ line: lineToSave(host) }),
  };
}
