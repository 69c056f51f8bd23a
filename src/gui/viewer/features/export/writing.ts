// Saving and printing. Both stream, so an extract of any size takes the same memory.
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { keepAliveUntilLogOut } from '../../../../kit';
import { UserError, reasonOf } from '../../../../system/errors';
import { fullPath, hasStrayBytes } from '../../../../system/file-names';
import { writeAll } from '../../../../system/files';
import { pacer } from '../../../../system/pacing';
import { commandWords, runProgram } from '../../../../system/programs';
import { allChunks, rangeChunks } from '../../../../query';
import { FileChangedError } from '../../../../text';
import type { FeatureHost } from '../../host';
import type { Work } from '../../model/jobs';
import type { ShownRows } from '../../model/shown-rows';
import { chooseFileToSave, formatOfName, offeredTypes, saveFile } from '../../saving';
import { type EntryRequest, withEntryChunks } from './entries';

const USUAL_PRINT_COMMAND = 'lp';

/** Writes a range of the rows, or waits for all the rows and writes those. With no format, writes plain text. */
async function writeRows(
  fd: number,
  shown: ShownRows,
  { range, format, spreadsFields }: Partial<EntryRequest>,
  ...[abort, onProgress]: Parameters<Work<void>>
): Promise<void> {
  const { rows, source } = shown;
  while (
    shown.isLoading &&
    (shown.rows.extract || source.isReading) &&
    (!range || range.to.row === Infinity)
  ) {
    await shown.changed.next(abort);
  }
  const pace = pacer(abort);
  let written = 0;
  async function write(chunks: Iterable<Uint8Array>): Promise<void> {
    for (const chunk of chunks) {
      writeAll(fd, chunk);
      onProgress(`${Math.floor((written += chunk.length) / 1e6)} MB`);
      await pace();
    }
  }
  if (format) await withEntryChunks(shown, { format, range, spreadsFields }, abort, write);
  else await write(range ? rangeChunks(rows, range) : allChunks(rows));
  source.checkFile();
  if (source.fileState === 'rewritten' || rows !== shown.rows) throw new FileChangedError();
}

export async function save(host: FeatureHost, what: 'all' | 'selection'): Promise<void> {
  const { model, file, layout } = host;
  const { shown, selection } = model;
  const { rows } = shown;
  const range = what === 'selection' ? selection.latest : undefined;
  if (what === 'selection' && !range) throw new UserError('Nothing is selected.');
  const kind = range ? 'selection' : shown.rows.extract ? 'extract' : 'text';
  const initialfile = `${file.names.stem}-${kind}.txt`;
  const path = await chooseFileToSave(host, {
    title: `Save the ${kind} as`,
    initialfile,
    ...offeredTypes(host),
  });
  if (path === undefined) return;
  await saveFile(host, path, async (fd: number, ...job: Parameters<Work<void>>) => {
    if (range && rows !== shown.rows) throw new FileChangedError();
    await writeRows(
      fd,
      shown,
      { range, format: formatOfName(path), spreadsFields: layout.savesTables },
      ...job,
    );
  });
}

/** A plain, unfiltered file is printed directly. Anything else is first written to a private temporary file. */
export async function print({ model, window, notices }: FeatureHost): Promise<void> {
  const { shown, jobs } = model;
  const configured = commandWords(window.settings.fePRINTcmd ?? '');
  const command = configured.length > 0 ? configured : [USUAL_PRINT_COMMAND];
  const printCopy = async (): Promise<void> => {
    const folder = mkdtempSync(join(tmpdir(), 'xpg-'));
    try {
      const path = join(folder, 'report.txt');
      const fd = openSync(path, 'wx', 0o600);
      await jobs
        .run('Printing', (...job: Parameters<Work<void>>) => writeRows(fd, shown, {}, ...job))
        .finally(() => closeSync(fd));
      await runProgram([...command, path]);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  };
  const { plainFile } = shown.source;
  // Node cannot give another program a name that is not UTF-8.
  const path = plainFile === undefined || shown.rows.extract ? undefined : fullPath(plainFile);
  try {
    await keepAliveUntilLogOut(
      path && !hasStrayBytes(path) ? runProgram([...command, path]) : printCopy(),
    );
  } catch (error) {
    if (error instanceof Error && error.name === 'AbortError') throw error;
    throw new UserError(
      `Printing failed. ${reasonOf(error)}\n\nFE_PRINT_CMD, or fePRINTcmd in the settings, sets the command.`,
    );
  }
  notices.flash(`Sent to ${command[0]}.`);
}
