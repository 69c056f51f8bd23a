// Puts a window on a changed log in the place of another, at the entry that was being read.
import { dirname } from 'node:path';
import { chooseFilesToOpen } from '../../kit';
import { type MergeRequest, requestOf } from '../../query';
import { UserError } from '../../system/errors';
import { fullPath } from '../../system/file-names';
import { type OriginFile, lineNumbered } from '../../text';
import type { Host } from './host';
import type { Manner } from './model/navigation';

/** Unlike a line of the merged text, it holds whatever is merged around it. */
interface Place {
  readonly file: OriginFile;
  readonly number: number;
  readonly manner: Manner;
}

function placeIn({ model: { shown }, navigation, view }: Host): Place | undefined {
  const { currentRow, currentLine: line } = navigation;
  if (line === undefined || view.isPinnedToEnd) return undefined;
  const { origins } = shown.rows.document;
  const isFirst = currentRow === view.visibleRows.find(({ kind }) => kind === 'line')?.key;
  const manner = isFirst ? 'quietly' : 'centre';
  return { file: origins.runAt(line).file, number: origins.placeOf(line).line, manner };
}

function isSameFile(a: OriginFile, b: OriginFile): boolean {
  return a.identity && b.identity
    ? a.identity === b.identity
    : fullPath(a.path) === fullPath(b.path);
}

async function returnTo({ model: { shown, jobs }, navigation }: Host, place: Place): Promise<void> {
  function lineNow(): number | undefined {
    const file = shown.source.files.find((each) => isSameFile(each, place.file));
    return file && shown.rows.document.origins.lineOf(file, lineNumbered(file, place.number));
  }
  await jobs.run('Finding the entry', async (abort) => {
    while (lineNow() === undefined && shown.isLoading) await shown.changed.next(abort);
  });
  const line = lineNow();
  if (line !== undefined) await navigation.goToLine(line, place.manner);
}

export function checkReopening({ file: { source } }: Host): void {
  if (!source.canReopen) throw new UserError('A pipe cannot be read again.');
}

/** Other windows may show the old source, so it is left as it is. It returns the new window. */
export async function reopen(host: Host, log: MergeRequest): Promise<Host> {
  const { shown } = host.model;
  const place = placeIn(host);
  const gainsSources = log.merge && !shown.source.hasParts && !shown.columns?.includes('source');
  // As a copy they count as chosen, so nothing rearranges them while the place is looked for.
  const columns = shown.columns?.toSpliced(1, 0, ...(gainsSources ? ['source'] : []));
  const next = host.opener.openLikeThis(log, { columns });
  if (place) returnTo(next, place).catch((error: unknown) => next.window.report(error));
  await host.window.requestClose();
  return next;
}

export function chooseLogs({ window, file: { source } }: Host, title: string): Promise<string[]> {
  const initialdir = source.canReopen ? dirname(fullPath(source.paths[0])) : undefined;
  return chooseFilesToOpen(window, { title, initialdir, multiple: true, folders: 'too' });
}

export async function addFiles(host: Host): Promise<void> {
  const { window, opener, initial } = host;
  const { source, filters } = host.model.shown;
  checkReopening(host);
  const paths = await chooseLogs(host, 'Add files');
  if (paths.length === 0) return;
  const old = requestOf(source);
  const known = source.paths.map(fullPath);
  const added = paths.filter((path) => !known.includes(path)).map((path) => ({ path }));
  const log = { ...old, operands: [...old.operands, ...added], merge: true };
  if (initial.workbench) return void (await reopen(host, log));
  opener.openLog(log, filters, window.app.interp.call('wm', 'geometry', window.app.root.path));
  await window.requestClose();
}
