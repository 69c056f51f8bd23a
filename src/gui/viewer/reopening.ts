// Replaces a window with one on a changed set of sources, at the entry that was being read.
import { dirname } from 'node:path';
import { chooseFilesToOpen } from '../../kit';
import {
  type MergeRequest,
  type Operand,
  isLocal,
  isPipe,
  requestOf,
  withFullPath,
} from '../../query';
import { UserError } from '../../system/errors';
import { fullPath } from '../../system/file-names';
import { type OriginFile, lineNumbered } from '../../text';
import type { FeatureHost } from './host';
import type { JumpMode } from './model/navigation';
import { isSameSource } from './state/recent-sources';

/** A file and a line number in it. Unlike a line of the merged text, these survive a change of sources. */
interface Place {
  readonly file: OriginFile;
  readonly number: number;
  readonly mode: JumpMode;
}

function placeIn({ model: { shown }, navigation, view }: FeatureHost): Place | undefined {
  const { currentRow, currentLine: line } = navigation;
  if (line === undefined || view.isPinnedToEnd) return undefined;
  const { origins } = shown.rows.document;
  const isFirst = currentRow === view.visibleRows.find(({ kind }) => kind === 'line')?.key;
  const mode = isFirst ? 'quietly' : 'centre';
  return { file: origins.runAt(line).file, number: origins.placeOf(line).line, mode };
}

function isSameFile(a: OriginFile, b: OriginFile): boolean {
  return a.identity && b.identity
    ? a.identity === b.identity
    : fullPath(a.path) === fullPath(b.path);
}

async function returnTo(
  { model: { shown, jobs }, navigation }: FeatureHost,
  place: Place,
): Promise<void> {
  function lineNow(): number | undefined {
    const file = shown.source.files.find((each) => isSameFile(each, place.file));
    return file && shown.rows.document.origins.lineOf(file, lineNumbered(file, place.number));
  }
  await jobs.run('Finding the entry', async (abort) => {
    while (lineNow() === undefined && shown.isLoading) await shown.changed.next(abort);
  });
  const line = lineNow();
  if (line !== undefined) await navigation.goToLine(line, place.mode);
}

export function checkReopening({ file: { source } }: FeatureHost): void {
  if (!source.canReopen) throw new UserError('A pipe cannot be read again.');
}

/** Returns the new window. The old source is not changed, since other windows may show it. */
export async function reopen(host: FeatureHost, log: MergeRequest): Promise<FeatureHost> {
  const { shown } = host.model;
  const place = placeIn(host);
  const gainsSources = log.merge && !shown.source.hasParts && !shown.columns?.includes('source');
  // A copied array counts as the user's choice, so the columns are not rearranged while the place is sought.
  const columns = shown.columns?.toSpliced(1, 0, ...(gainsSources ? ['source'] : []));
  const next = host.opener.openLikeThis(log, { columns });
  if (place) returnTo(next, place).catch((error: unknown) => next.window.report(error));
  await host.window.requestClose();
  return next;
}

export function chooseLogs(
  { window, file: { source } }: FeatureHost,
  title: string,
): Promise<string[]> {
  const first = requestOf(source).operands.find((each) => isLocal(each) && !isPipe(each.path));
  const initialdir = first && dirname(fullPath(first.path));
  return chooseFilesToOpen(window, { title, initialdir, multiple: true, folders: 'too' });
}

/** Adds sources to a request. A source that is already there is not repeated, but takes any new label. */
export function withOperands(log: MergeRequest, added: readonly Operand[]): MergeRequest {
  const operands = [...log.operands];
  for (const operand of added) {
    const at = operands.findIndex((old) => isSameSource(withFullPath(old), operand));
    if (at < 0) operands.push(operand);
    else if (operand.label) operands[at] = { ...operands[at], label: operand.label };
  }
  return { ...log, operands, merge: true };
}

/** Reopens the workbench with more sources, and returns the new window. */
export function addSources(host: FeatureHost, added: readonly Operand[]): Promise<FeatureHost> {
  return reopen(host, withOperands(requestOf(host.file.source), added));
}

/** Asks for more files, and reopens the classic window with them. */
export async function addFiles(host: FeatureHost): Promise<void> {
  const { window, opener } = host;
  const { source, filters } = host.model.shown;
  checkReopening(host);
  const added = (await chooseLogs(host, 'Add files')).map((path) => ({ path }));
  if (added.length === 0) return;
  opener.openLog(withOperands(requestOf(source), added), filters, window.app.root.geometry);
  await window.requestClose();
}
