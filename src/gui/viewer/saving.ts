// Saves a file under a name that the user chooses, but never over one that is shown.
import { chooseFileToWrite, keepAlive } from '../../kit';
import { UserError, errorCode, reasonOf } from '../../system/errors';
import { writeAtomically } from '../../system/files';
import { FileChangedError } from '../../text';
import type { FileType } from '../../tk';
import type { FeatureHost } from './host';
import type { Work } from './model/jobs';
import { isBeingViewed } from './viewed-file';

const SAVED_FORMATS = ['json', 'jsonl', 'csv', 'tsv'] as const;
export type SavedFormat = (typeof SAVED_FORMATS)[number];

const FILE_TYPES: readonly FileType[] = [
  { name: 'Text', extension: '.txt' },
  { name: 'CSV', extension: '.csv' },
  { name: 'Tab-separated', extension: '.tsv' },
  { name: 'JSON', extension: '.json' },
  { name: 'JSON Lines', extension: '.jsonl' },
];

/** The chooser's option for the types that `formatOfName` knows, if the layout offers them. */
export function offeredTypes({ layout }: FeatureHost): { types?: readonly FileType[] } {
  return layout.savesTables ? { types: FILE_TYPES } : {};
}

/** The format that a file name's extension implies, or undefined for plain text. */
export function formatOfName(path: string): SavedFormat | undefined {
  return SAVED_FORMATS.find((format) => path.toLowerCase().endsWith(`.${format}`));
}

function refuseViewedFile(path: string): void {
  if (isBeingViewed(path))
    throw new UserError(
      `Nothing was saved: ${path}\nis a file that xpg is showing, and xpg never changes those.`,
    );
}

/** Gives undefined if the user cancels. */
export function chooseFileToSave(
  { window }: FeatureHost,
  options: Parameters<typeof chooseFileToWrite>[1],
): Promise<string | undefined> {
  return chooseFileToWrite(window, options, refuseViewedFile);
}

/** Runs `write` as the job of saving. The file appears whole or not at all. */
export async function saveFile(
  { model, notices }: FeatureHost,
  path: string,
  write: (fd: number, ...job: Parameters<Work<void>>) => Promise<void>,
): Promise<void> {
  const work: Work<void> = (...job: Parameters<Work<void>>) =>
    writeAtomically(path, async (fd: number) => {
      await write(fd, ...job);
      refuseViewedFile(path);
    });
  try {
    await keepAlive(model.jobs.run('Saving', work));
    notices.flash(`Saved ${path}`);
  } catch (error) {
    if (typeof errorCode(error) !== 'string' && !(error instanceof FileChangedError)) throw error;
    throw new UserError(`Cannot save ${path}: ${reasonOf(error)}`);
  }
}
