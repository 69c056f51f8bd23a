// The desktop's own file chooser: zenity or kdialog.
import { join, resolve } from 'node:path';
import { UserError } from '../system/errors';
import { decodeName } from '../system/file-names';
import { programOutput, findProgram, startProgram } from '../system/programs';
import { type FileDialogOptions, type Toplevel, attachWindowsOf, managedWindowId } from '../tk';

type Purpose = 'open' | 'save';

const CANCELLED = 1;
const POLL_INTERVAL_MS = 50;
const MOST_POLLS = 200;

/** GTK exits with the status of Cancel when it cannot start. */
const NO_DISPLAY = /(cannot|failed to) open display/i;

function chooserProgram(): string | undefined {
  const { XPG_CHOOSER: named, XDG_CURRENT_DESKTOP: desktops = '' } = process.env;
  if (named === 'tk') return undefined;
  if (named && named !== 'zenity' && named !== 'kdialog')
    throw new UserError(`XPG_CHOOSER must be one of tk, zenity, kdialog, not "${named}".`);
  const usual = desktops.split(':').includes('KDE') ? ['kdialog', 'zenity'] : ['zenity', 'kdialog'];
  return (named ? [named] : usual).find(findProgram);
}

/**
 * Every value is either part of `--option=value` or an absolute path, so none can be mistaken for an option.
 */
function chooserArguments(
  program: string,
  purpose: Purpose,
  { title, initialdir = '.', initialfile = '', multiple, folders, types = [] }: FileDialogOptions,
): string[] {
  const start = join(resolve(initialdir), '/', initialfile);
  if (program === 'kdialog') {
    const several = multiple ? ['--multiple', '--separate-output'] : [];
    const mode = folders === 'only' ? '--getexistingdirectory' : `--get${purpose}filename`;
    const filter = types.map(({ name, extension }) => `${name} (*${extension})`).join('\n');
    return [`--title=${title}`, ...several, mode, start, ...(filter ? [filter] : [])];
  }
  return [
    '--file-selection',
    `--title=${title}`,
    `--filename=${start}`,
    ...(purpose === 'save' ? ['--save'] : []),
    ...(folders === 'only' ? ['--directory'] : []),
    ...(multiple ? ['--multiple', '--separator=\n'] : []),
  ];
}

/** From these major versions on, the choosers always ask before overwriting a file. */
const ASKS_FROM_VERSION: Readonly<Record<string, number>> = { kdialog: 19, zenity: 4 };

export function desktopAsksToReplace(): boolean {
  const program = chooserProgram();
  const version =
    program && /^(?:\w+ )?(\d+)\.\d/.exec(programOutput([program, '--version']) ?? '');
  return !!version && Number(version[1]) >= ASKS_FROM_VERSION[program];
}

/** zenity neither changes the extension to match the chosen type, nor reports which type was chosen. */
export function desktopLacksTypes(): boolean {
  return chooserProgram() === 'zenity';
}

/** zenity takes --attach but ignores it for files, so its window is attached once it is up. */
function attachWhenShown(parent: Toplevel, pid: number): NodeJS.Timeout {
  let polls = 0;
  const timer = setInterval(() => {
    if (attachWindowsOf(parent, pid) || ++polls === MOST_POLLS) clearInterval(timer);
  }, POLL_INTERVAL_MS);
  return timer;
}

/** Returns the chosen paths: none if the user cancels, and undefined if no chooser works. */
export async function chooseOnDesktop(
  parent: Toplevel,
  purpose: Purpose,
  options: FileDialogOptions,
): Promise<string[] | undefined> {
  const program = chooserProgram();
  if (!program) return undefined;
  const id = managedWindowId(parent);
  const attach = id === undefined ? [] : [`--attach=${id}`];
  // Only a window of the same X display can be attached, so the chooser must not use Wayland.
  const DISPLAY = parent.interp.call('winfo', 'screen', parent.path);
  const env = { ...process.env, DISPLAY, GDK_BACKEND: 'x11', QT_QPA_PLATFORM: 'xcb' };
  const closed = new AbortController();
  parent.onDestroy(() => closed.abort());
  const chunks: Buffer[] = [];
  const { child, outcome } = startProgram(
    [program, ...attach, ...chooserArguments(program, purpose, options)],
    { env, stdio: ['ignore', 'pipe', 'pipe'] },
    closed.signal,
  );
  child.stdout?.on('data', (chunk: Buffer) => chunks.push(chunk));
  const attaching = id && child.pid ? attachWhenShown(parent, child.pid) : undefined;
  const ended = await outcome.catch(() => undefined);
  clearInterval(attaching);
  if (!parent.exists) return [];
  if (ended?.status === CANCELLED && !NO_DISPLAY.test(ended.message)) return [];
  const answer = decodeName(Buffer.concat(chunks)).replace(/\n$/, '');
  if (ended?.status !== 0 || !answer.startsWith('/')) return undefined;
  // A name may hold a newline, but only a path starts with a slash.
  return options.multiple ? answer.split(/\n(?=\/)/) : [answer];
}
