// Saving and printing. Both stream, so an extract of any size takes the same memory.
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { chooseFileToWrite, keepAlive } from '../../kit';
import { UserError, errorCode, reasonOf } from '../../system/errors';
import { hasStrayBytes } from '../../system/file-names';
import { writeAll, writeAtomically } from '../../system/files';
import { pacer } from '../../system/pacing';
import { commandWords, runProgram } from '../../system/programs';
import type { Range } from '../../text';
import { FileChangedError, allChunks, rangeChunks } from '../../text';
import type { Content } from './content';
import type { Work } from './jobs';
import { isBeingViewed } from './open-file';
import type { Viewer } from './viewer';

const USUAL_PRINT_COMMAND = 'lp';

/** All the rows once they are there, or a range of them. */
async function writeRows(
  fd: number,
  content: Content,
  range: Range | undefined,
  ...[abort, onProgress]: Parameters<Work<void>>
): Promise<void> {
  const { rows, source } = content;
  while (
    content.isLoading &&
    (content.extract || source.isReading) &&
    (!range || range.to.row === Infinity)
  ) {
    await content.changed.next(abort);
  }
  const pace = pacer(abort);
  let written = 0;
  for (const chunk of range ? rangeChunks(rows, range) : allChunks(rows)) {
    writeAll(fd, chunk);
    onProgress(`${Math.floor((written += chunk.length) / 1e6)} MB`);
    await pace();
  }
  source.checkFile();
  if (source.fileState === 'rewritten' || rows !== content.rows) throw new FileChangedError();
}

function refuseViewedFile(path: string): void {
  if (isBeingViewed(path))
    throw new UserError(
      `Nothing was saved: ${path}\nis a file that xpg is showing, and xpg never changes those.`,
    );
}

export async function save(viewer: Viewer, what: 'all' | 'selection'): Promise<void> {
  const { content, selection, window, file, jobs, status } = viewer;
  const [rows, range] = [content.rows, what === 'selection' ? selection.latest : undefined];
  if (what === 'selection' && !range) throw new UserError('Nothing is selected.');
  const kind = range ? 'selection' : content.extract ? 'extract' : 'text';
  const initialfile = `${parse(file.shortName).name}-${kind}.txt`;
  const path = await chooseFileToWrite(
    window,
    { title: `Save the ${kind} as`, initialfile },
    refuseViewedFile,
  );
  if (path === undefined) return;
  try {
    if (range && rows !== content.rows) throw new FileChangedError();
    const write: Work<void> = (...job: Parameters<Work<void>>) =>
      writeAtomically(path, async (fd: number) => {
        await writeRows(fd, content, range, ...job);
        refuseViewedFile(path);
      });
    await keepAlive(jobs.run('Saving', write));
    status.flash(`Saved ${path}`);
  } catch (error) {
    if (typeof errorCode(error) !== 'string' && !(error instanceof FileChangedError)) throw error;
    throw new UserError(`Cannot save ${path}: ${reasonOf(error)}`);
  }
}

/** A file that is the very text is printed as it is. Anything else gets a private copy for a while. */
export async function print({ content, window, file, jobs, status }: Viewer): Promise<void> {
  const configured = commandWords(window.settings.fePRINTcmd ?? '');
  const command = configured.length > 0 ? configured : [USUAL_PRINT_COMMAND];
  const printCopy = async (): Promise<void> => {
    const folder = mkdtempSync(join(tmpdir(), 'xpg-'));
    try {
      const path = join(folder, 'report.txt');
      const fd = openSync(path, 'wx', 0o600);
      await jobs
        .run('Printing', (...job: Parameters<Work<void>>) =>
          writeRows(fd, content, undefined, ...job),
        )
        .finally(() => closeSync(fd));
      await runProgram([...command, path]);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  };
  const isAsOnDisk =
    !content.extract &&
    content.source.isPlainFile &&
    content.source.isAt(file.name) &&
    !hasStrayBytes(content.source.path);
  try {
    await keepAlive(isAsOnDisk ? runProgram([...command, file.name]) : printCopy());
  } catch (error) {
    if (error instanceof Error && error.name === 'AbortError') throw error;
    throw new UserError(
      `Printing failed. ${reasonOf(error)}\n\nFE_PRINT_CMD, or fePRINTcmd under EditVars, sets the command.`,
    );
  }
  status.flash(`Sent to ${command[0]}.`);
}
