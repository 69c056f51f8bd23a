// Finds the user's editor. xpg cannot edit, so any setting that names xpg as the editor is ignored.
import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { commandOfEntry, defaultApplications } from '../system/default-applications';
import { UserError } from '../system/errors';
import { programOutput, commandWords, findProgram } from '../system/programs';

const VARIABLES = ['VISUAL', 'EDITOR'];
const VIEWER = /^(xpg|shofil|shofil\.tk)$/;
const TERMINAL_EDITORS =
  /^(vi|vim|vim\..*|view|nvim|nano|pico|joe|jed|ne|mg|mcedit|micro|hx|kak|ed|editor|sensible-editor)$/;
const TERMINALS: readonly (readonly string[])[] = [
  ['x-terminal-emulator', '-e'],
  ['gnome-terminal', '--'],
  ['konsole', '-e'],
  ['xfce4-terminal', '-x'],
  ['xterm', '-e'],
];

/** Whether a command runs xpg. Every word is checked, as after `env` or `node`, and links are resolved. */
function runsViewer(command: readonly string[]): boolean {
  return command.some((word) => {
    const program = findProgram(word);
    return (
      VIEWER.test(basename(word)) || (!!program && VIEWER.test(basename(realpathSync(program))))
    );
  });
}

function desktopOpensViewer(file: string): boolean {
  const types = new Set([
    programOutput(['xdg-mime', 'query', 'filetype', file]) || 'text/plain',
    'text/plain',
  ]);
  return [...types]
    .flatMap(defaultApplications)
    .some((name) => name === 'xpg.desktop' || runsViewer(commandOfEntry(name)));
}

/**
 * Returns the environment without VISUAL or EDITOR where they name xpg, since sensible-editor would use
 * them.
 */
export function editorEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(
    Object.entries(process.env).filter(
      ([name, value = '']) => !VARIABLES.includes(name) || !runsViewer(commandWords(value)),
    ),
  );
}

/** `files` are full paths, and all of one type. */
export function editorCommands(files: readonly string[]): string[][] {
  const { VISUAL, EDITOR } = editorEnvironment();
  let editor = commandWords(VISUAL || EDITOR || '');
  if (editor.length === 0) {
    if (findProgram('xdg-open') && !desktopOpensViewer(files[0]))
      return files.map((file: string) => ['xdg-open', file]);
    editor = ['sensible-editor', 'nano', 'vi'].filter(findProgram).slice(0, 1);
  }
  if (editor.length > 0 && !TERMINAL_EDITORS.test(basename(editor[0])))
    return [[...editor, ...files]];
  const terminal = TERMINALS.find(([name]: readonly string[]) => findProgram(name));
  if (editor.length > 0 && terminal) return [[...terminal, ...editor, ...files]];
  throw new UserError('No editor with a window was found. Set VISUAL to one.');
}
