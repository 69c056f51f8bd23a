// --install-desktop and --uninstall-desktop, for the current user.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { defaultApplications } from '../system/default-applications';
import { UserError, reasonOf } from '../system/errors';
import { writeAtomically, xdgHome } from '../system/files';
import { packageFile } from '../system/package';
import { shellWord } from '../system/programs';
import { completionFiles, zshAdvice } from './completion-files';
import { print } from './terminal';

/** A file of the same name without this line is the user's own, and is left alone. */
const SIGNATURE = 'Installed by xpg.';

const MIME_TYPES = [
  'text/plain',
  'text/x-log',
  'text/csv',
  'application/json',
  'application/x-ndjson',
];

interface DesktopFile {
  readonly path: string;
  readonly content: string;
  readonly mode: number;
}

/** The Desktop Entry Specification quotes an argument, and then escapes the whole value. */
function desktopWord(word: string): string {
  const quoted = /^[\w/.+-]+$/.test(word) ? word : `"${word.replace(/["`$\\]/g, '\\$&')}"`;
  return quoted.replaceAll('\\', '\\\\').replaceAll('%', '%%').replaceAll('\n', '\\n');
}

/** Full paths, since a desktop's PATH may hold neither Node nor xpg. */
function launchCommand(): string[] {
  return [process.execPath, packageFile('scripts/xpg'), '--'];
}

/** File managers offer xpg for the files of these `types`. */
function menuEntry(types: readonly string[]): DesktopFile {
  const entry = [
    `# ${SIGNATURE}`,
    '[Desktop Entry]',
    'Type=Application',
    'Name=xpg',
    'GenericName=Log viewer',
    'Comment=Read, search and filter text files of any size',
    `Exec=${launchCommand().map(desktopWord).join(' ')} %F`,
    'Icon=xpg',
    'Terminal=false',
    'Categories=Utility;TextTools;',
    ...(types.length > 0 ? [`MimeType=${types.join(';')};`] : []),
    'StartupWMClass=Shofil.tk',
  ];
  const path = join(xdgHome('DATA'), 'applications/xpg.desktop');
  return { path, content: `${entry.join('\n')}\n`, mode: 0o644 };
}

/** defaults.list outranks the menu entries, but not the user's own choices in mimeapps.list. */
function defaultsList(lines: readonly string[]): DesktopFile {
  const content = [`# ${SIGNATURE}`, '[Default Applications]', ...lines, ''].join('\n');
  return { path: join(xdgHome('DATA'), 'applications/defaults.list'), content, mode: 0o644 };
}

function desktopFiles(purpose: 'install' | 'uninstall'): DesktopFile[] {
  const data = xdgHome('DATA');
  const icon = `${readFileSync(packageFile('share/xpg.svg'), 'utf8')}<!-- ${SIGNATURE} -->\n`;
  const script = `#!/bin/sh\n# ${SIGNATURE}\nexec ${launchCommand().map(shellWord).join(' ')} "$@" </dev/null\n`;
  const scriptFolders = [
    join(data, 'nautilus/scripts'),
    join(data, 'nemo/scripts'),
    join(xdgHome('CONFIG'), 'caja/scripts'),
  ];
  return [
    menuEntry([]),
    { path: join(data, 'icons/hicolor/scalable/apps/xpg.svg'), content: icon, mode: 0o644 },
    // Nautilus always gets a script. Another file manager gets one only if the user has run it.
    ...scriptFolders
      .filter((folder: string, index: number) => index === 0 || existsSync(dirname(folder)))
      .map((folder: string) => ({ path: join(folder, 'xpg'), content: script, mode: 0o755 })),
    ...completionFiles(purpose).map(({ path, content }) => ({
      path,
      content: `${content}# ${SIGNATURE}\n`,
      mode: 0o644,
    })),
  ];
}

function isForeign(path: string): boolean {
  return existsSync(path) && !readFileSync(path, 'utf8').includes(SIGNATURE);
}

/** Returns false, and changes nothing, if the file is the user's own. */
async function change(file: DesktopFile, how: 'write' | 'remove'): Promise<boolean> {
  const { path, content, mode } = file;
  try {
    if (isForeign(path)) return false;
    if (how === 'remove') {
      rmSync(path, { force: true });
    } else {
      mkdirSync(dirname(path), { recursive: true });
      await writeAtomically(path, content, mode);
    }
    return true;
  } catch (error) {
    throw new UserError(`Cannot change ${path}: ${reasonOf(error)}.`);
  }
}

/** Refreshes the "Open with" lists. A desktop may lack the program, which is not an error. */
function updateLists(): void {
  spawnSync('update-desktop-database', [join(xdgHome('DATA'), 'applications')], {
    stdio: 'ignore',
  });
}

/**
 * Adds xpg to "Open with" without making it the default, as a user's own menu entry could. Only types that
 * have a default are listed, and defaults.list pins any default that would change. The entry must list no
 * type when this starts. Returns whether it lists any now.
 */
async function offerForTypes(): Promise<boolean> {
  const currentDefaults = (): Map<string, string[]> => {
    updateLists();
    return new Map(MIME_TYPES.map((type) => [type, defaultApplications(type)]));
  };
  await change(defaultsList([]), 'remove');
  const before = currentDefaults();
  const changedTypes = (): string[] =>
    [...currentDefaults()]
      .filter(([type, now]) => String(now) !== String(before.get(type)))
      .map(([type]) => type);
  const settled = [...before].filter(([, names]) => names[0] && new Set(names).size === 1);
  if (settled.length === 0) return false;
  if (!(await change(menuEntry(settled.map(([type]) => type)), 'write'))) return false;
  const changed = changedTypes();
  if (changed.length === 0) return true;
  const held = settled.filter(([type]) => changed.includes(type));
  const list = defaultsList(held.map(([type, [name]]) => `${type}=${name}`));
  if ((await change(list, 'write')) && changedTypes().length === 0) {
    print(`Installed ${list.path}, which keeps your default applications\n`);
    return true;
  }
  await change(list, 'remove');
  await change(menuEntry([]), 'write');
  updateLists();
  return false;
}

function report(isChanged: boolean, verb: string, { path }: DesktopFile): void {
  print(isChanged ? `${verb} ${path}\n` : `Left alone, since xpg did not make it: ${path}\n`);
}

export async function install(): Promise<number> {
  for (const file of desktopFiles('install'))
    report(await change(file, 'write'), 'Installed', file);
  if (!(await offerForTypes()))
    print('xpg is not added to "Open with", where it could become the default for text files.\n');
  print(zshAdvice());
  return 0;
}

export async function uninstall(): Promise<number> {
  for (const file of [...desktopFiles('uninstall'), defaultsList([])])
    if (existsSync(file.path)) report(await change(file, 'remove'), 'Removed', file);
  updateLists();
  return 0;
}
