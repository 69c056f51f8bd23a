// Runs other programs, never through a shell.
import type * as Children from 'node:child_process';
import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { UserError, reasonOf } from './errors';
import { encodeName, printable } from './file-names';
import { loadLate } from './load-late';

const LONGEST_MESSAGE = 2000;
const LONGEST_QUERY_MS = 5000;

function children(): typeof Children {
  return loadLate('node:child_process');
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findProgram(name: string): string | undefined {
  if (name.includes('/')) return isProgram(name) ? name : undefined;
  const folders = (process.env.PATH || '/usr/local/bin:/usr/bin:/bin').split(delimiter);
  return folders.map((folder: string) => resolve(folder, name)).find(isProgram);
}

/** Like `findProgram`, but throws a UserError if the program is not installed. */
export function requireProgram(name: string): string {
  const path = findProgram(name);
  if (path === undefined) throw new UserError(`The program "${name}" is not installed.`);
  return path;
}

export interface ProgramExit {
  readonly status: number | NodeJS.Signals;
  /** The start of what the program wrote to standard error. */
  readonly message: string;
}

/** `outcome` rejects only if the program cannot be started. Aborting ends the program. */
export function startProgram(
  [name, ...args]: readonly string[],
  options: SpawnOptions = {},
  abort?: AbortSignal,
): { child: ChildProcess; outcome: Promise<ProgramExit> } {
  const path = requireProgram(name);
  const child = children().spawn(path, args, {
    stdio: ['ignore', 'ignore', 'pipe'],
    argv0: name,
    ...options,
  });
  const stop = (): void => void child.kill();
  abort?.addEventListener('abort', stop);
  let message = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    message = (message + text).slice(0, LONGEST_MESSAGE);
  });
  const outcome = new Promise<ProgramExit>(
    (settle: (outcome: ProgramExit) => void, fail: (error: Error) => void) => {
      child.on('error', (error: Error) => {
        fail(new UserError(`Cannot run "${name}": ${reasonOf(error)}.`));
      });
      child.on('close', (code: number | null, signal: NodeJS.Signals) => {
        abort?.removeEventListener('abort', stop);
        settle({ status: code ?? signal, message: message.trim() });
      });
    },
  );
  return { child, outcome };
}

/** Throws a UserError with the program's own message unless it succeeds. */
export async function runProgram(
  command: readonly string[],
  options?: SpawnOptions,
): Promise<void> {
  const { status, message } = await startProgram(command, options).outcome;
  if (status === 0) return;
  const how = typeof status === 'number' ? `failed with status ${status}` : `ended on ${status}`;
  throw new UserError(`"${command[0]}" ${how}.${message && `\n${message}`}`);
}

/** Runs a quick program in the C locale, and returns its output, or undefined if it is missing or fails. */
export function programOutput(
  [name, ...args]: readonly string[],
  timeout: number = LONGEST_QUERY_MS,
): string | undefined {
  const { status, stdout } = children().spawnSync(name, args, {
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C' },
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout,
    killSignal: 'SIGKILL',
  });
  return status === 0 ? stdout.trim() : undefined;
}

/** Quotes a word for a POSIX shell, where it needs that. */
export function shellWord(word: string): string {
  return /^[\w/.,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

const UNPRINTABLE = /[\p{Cc}\udc80-\udcff]/u;
/** The unprintable characters, and those that are special to printf or to a shell inside double quotes. */
const ESCAPED_FOR_PRINTF = /[\p{Cc}\udc80-\udcff'"`$!%\\]|^-/gu;

function printfEscape(character: string): string {
  if (character === '\t' || character === '\n') return printable(character);
  return [...encodeName(character)]
    .map((byte) => `\\${byte.toString(8).padStart(3, '0')}`)
    .join('');
}

/**
 * Quotes a word so that it can be pasted into any POSIX shell. Control characters and stray bytes are
 * written with printf. Trailing line feeds stay literal, since `$(…)` would drop them.
 */
export function pastableWord(word: string): string {
  const body = word.replace(/(?<!\n)\n+$/, '');
  if (!UNPRINTABLE.test(body)) return shellWord(word);
  const escaped = `"$(printf '${body.replace(ESCAPED_FOR_PRINTF, printfEscape)}')"`;
  return body === word ? escaped : escaped + shellWord(word.slice(body.length));
}

/** Quotes a path for a shell, adding `./` if a program would take it for an option. */
export function pastablePath(path: string): string {
  return pastableWord(nonOptionPath(path));
}

/** Adds `./` to a path that a program would take for an option. */
export function nonOptionPath(path: string): string {
  return path.startsWith('-') ? `./${path}` : path;
}

/** Splits a configured command into words. Quotes and braces group; nothing is expanded. */
export function commandWords(command: string): string[] {
  const word = /\{([^{}]*)\}(?=\s|$)|(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|\S)+/gs;
  const quoted = /"((?:\\.|[^"\\])*)"|'([^']*)'|\\(.)/gs;
  const unquote = (_all: string, double?: string, single?: string, escaped?: string): string =>
    double?.replace(/\\(["\\])/g, '$1') ?? single ?? escaped ?? '';
  return [...command.matchAll(word)].map(
    (found: RegExpExecArray) => found[1] ?? found[0].replace(quoted, unquote),
  );
}
