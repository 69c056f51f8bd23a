// Asks the user for a file.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { UserError } from '../system/errors';
import type { FileDialogOptions } from '../tk';
import { chooseFile } from '../tk';
import type { DialogOwner } from './dialogs';
import { ask } from './dialogs';

/** It gives no path if the user cancels. */
export async function chooseFilesToOpen(
  window: DialogOwner,
  options: FileDialogOptions,
): Promise<string[]> {
  const path = await chooseFile(window.app.root, 'open', options);
  return path === undefined ? [] : [path];
}

/**
 * Asks for a file to write, and for consent if it exists. Resolves to the path to write,
 * or to undefined if the user cancels. `check` may throw to refuse the path.
 */
export async function chooseFileToWrite(
  window: DialogOwner,
  options: FileDialogOptions,
  check?: (path: string) => void,
): Promise<string | undefined> {
  const path = await chooseFile(window.app.root, 'save', options);
  if (path === undefined) return undefined;
  check?.(path);
  if (!existsSync(path)) return path;
  if (!statSync(path).isFile())
    throw new UserError(`Nothing was saved: ${path} is not an ordinary file.`);
  const message = `${path}\nexists already. Replace it?`;
  const answer = await ask(window, {
    name: 'topreplace',
    title: 'Save',
    message,
    choices: ['Replace', 'Cancel'],
  });
  return answer === 'Replace' ? realpathSync(path) : undefined;
}
