// How a command that opens windows says what went wrong, and how it ends.
import { reasonOf } from '../system/errors';
import { exitAtOnce } from '../system/libc';
import { complain, hasTerminal } from './terminal';

/** Reads and removes an environment variable, so that the programs that xpg runs do not inherit it. */
export function takeVariable(name: 'XPG_DETACHED' | 'XPG_MESSAGE'): string | undefined {
  const value = process.env[name];
  delete process.env[name];
  return value;
}

/** With no terminal, as when started from an icon, nobody sees standard error, so a dialog is shown. */
export async function showWithoutTerminal(
  message: string,
  display: string | undefined = process.env.DISPLAY,
): Promise<void> {
  if (display && !hasTerminal())
    (await import('./background')).showMessageInBackground(message, display);
}

/** Returns the exit status. */
export async function fail(problem: unknown, display?: string): Promise<number> {
  complain(problem);
  await showWithoutTerminal(reasonOf(problem), display);
  return 2;
}

export async function exitWithLastWindow(status: number): Promise<never> {
  await (await import('../kit')).allFinished();
  return exitAtOnce(status);
}
