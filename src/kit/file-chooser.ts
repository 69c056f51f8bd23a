// Asks the user for a file.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { UserError } from '../system/errors';
import { hasStrayBytes } from '../system/file-names';
import { type FileDialogOptions, chooseFiles } from '../tk';
import { chooseOnDesktop, desktopAsksToReplace, desktopLacksTypes } from './desktop-chooser';
import { type DialogOwner, ask, pick } from './dialogs';

/** The windows whose chooser is open. */
const choosing = new WeakSet<object>();

async function choose(
  { app: { root } }: DialogOwner,
  purpose: 'open' | 'save',
  options: FileDialogOptions,
): Promise<{ paths: string[]; isFromDesktop?: boolean }> {
  if (choosing.has(root)) return { paths: [] };
  choosing.add(root);
  try {
    const paths = await chooseOnDesktop(root, purpose, options);
    return paths
      ? { paths, isFromDesktop: true }
      : { paths: await chooseFiles(root, purpose, options) };
  } finally {
    choosing.delete(root);
  }
}

/** Returns full paths: none if the user cancels, and several only with `multiple`. */
export async function chooseFilesToOpen(
  window: DialogOwner,
  options: FileDialogOptions,
): Promise<string[]> {
  return (await choose(window, 'open', options)).paths;
}

/** Asks for the file's type first, if the chooser cannot. Returns undefined if the user cancels. */
async function withTypeChosen(
  window: DialogOwner,
  options: FileDialogOptions,
): Promise<FileDialogOptions | undefined> {
  const { types, title, initialfile = '' } = options;
  if (!types || !desktopLacksTypes()) return options;
  const choices = types.map(({ name }) => name);
  const message = "Choose the file's type. The next dialog asks for its name.";
  const chosen = await pick(
    window,
    { name: 'toptype', title, message, choices },
    { label: 'Type:', initial: choices[0] },
  );
  const extension = types.find(({ name }) => name === chosen)?.extension;
  if (extension === undefined) return undefined;
  const stem = initialfile.slice(0, initialfile.length - extname(initialfile).length);
  return {
    ...options,
    types: undefined,
    initialfile: stem + extension,
    defaultextension: extension,
  };
}

/**
 * Asks for a file to write, and for consent if it exists. Resolves to the path to write,
 * or to undefined if the user cancels. `check` may throw to refuse the path.
 */
export async function chooseFileToWrite(
  window: DialogOwner,
  wanted: Omit<FileDialogOptions, 'multiple'>,
  check?: (path: string) => void,
): Promise<string | undefined> {
  const options = await withTypeChosen(window, wanted);
  if (!options) return undefined;
  const {
    paths: [chosen],
    isFromDesktop,
  } = await choose(window, 'save', options);
  if (chosen === undefined) return undefined;
  if (hasStrayBytes(chosen))
    throw new UserError(`Nothing was saved: the name ${chosen} is not UTF-8.`);
  const needsExtension = extname(chosen) === '' && !existsSync(chosen);
  const path = needsExtension ? chosen + (options.defaultextension ?? '') : chosen;
  check?.(path);
  if (!existsSync(path)) return path;
  if (!statSync(path).isFile())
    throw new UserError(`Nothing was saved: ${path} is not an ordinary file.`);
  if (isFromDesktop && path === chosen && desktopAsksToReplace()) return realpathSync(path);
  const message = `${path}\nexists already. Replace it?`;
  const answer = await ask(window, {
    name: 'topreplace',
    title: 'Save',
    message,
    choices: ['Replace', 'Cancel'],
  });
  return answer === 'Replace' ? realpathSync(path) : undefined;
}
