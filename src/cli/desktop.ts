// --install-desktop and --uninstall-desktop, for the current user.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError, reasonOf } from '../system/errors';
import { writeAtomically, xdgHome } from '../system/files';
import { packageFile } from '../system/package';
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

function shellWord(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

function desktopFiles(): DesktopFile[] {
  const data = xdgHome('DATA');
  // Full paths, since a desktop's PATH may hold neither Node nor xpg.
  const command = [process.execPath, packageFile('scripts/xpg'), '--'];
  const entry = [
    `# ${SIGNATURE}`,
    '[Desktop Entry]',
    'Type=Application',
    'Name=xpg',
    'GenericName=Log viewer',
    'Comment=Read, search and filter text files of any size',
    `Exec=${command.map(desktopWord).join(' ')} %F`,
    'Icon=xpg',
    'Terminal=false',
    'Categories=Utility;TextTools;',
    `MimeType=${MIME_TYPES.join(';')};`,
    'StartupWMClass=Shofil.tk',
  ];
  const icon = `${readFileSync(packageFile('share/xpg.svg'), 'utf8')}<!-- ${SIGNATURE} -->\n`;
  const script = `#!/bin/sh\n# ${SIGNATURE}\nexec ${command.map(shellWord).join(' ')} "$@" </dev/null\n`;
  const scriptFolders = [
    join(data, 'nautilus/scripts'),
    join(data, 'nemo/scripts'),
    join(xdgHome('CONFIG'), 'caja/scripts'),
  ];
  return [
    { path: join(data, 'applications/xpg.desktop'), content: `${entry.join('\n')}\n`, mode: 0o644 },
    { path: join(data, 'icons/hicolor/scalable/apps/xpg.svg'), content: icon, mode: 0o644 },
    // Nautilus always, and the other file managers where the user has run them.
    ...scriptFolders
      .filter((folder: string, index: number) => index === 0 || existsSync(dirname(folder)))
      .map((folder: string) => ({ path: join(folder, 'xpg'), content: script, mode: 0o755 })),
  ];
}

function isForeign(path: string): boolean {
  return existsSync(path) && !readFileSync(path, 'utf8').includes(SIGNATURE);
}

async function changeEach(change: (file: DesktopFile) => Promise<void> | void): Promise<number> {
  for (const file of desktopFiles()) {
    try {
      if (isForeign(file.path)) print(`Left alone, since xpg did not make it: ${file.path}\n`);
      else await change(file);
    } catch (error) {
      throw new UserError(`Cannot change ${file.path}: ${reasonOf(error)}.`);
    }
  }
  // It keeps the "Open with" lists. Desktops that lack it do without.
  spawnSync('update-desktop-database', [join(xdgHome('DATA'), 'applications')], {
    stdio: 'ignore',
  });
  return 0;
}

export function install(): Promise<number> {
  return changeEach(async ({ path, content, mode }: DesktopFile) => {
    mkdirSync(dirname(path), { recursive: true });
    await writeAtomically(path, content, mode);
    print(`Installed ${path}\n`);
  });
}

export function uninstall(): Promise<number> {
  return changeEach(({ path }: DesktopFile) => {
    if (!existsSync(path)) return;
    rmSync(path);
    print(`Removed ${path}\n`);
  });
}
