// How a command that opens windows says what went wrong, and how it ends.
import { reasonOf } from '../system/errors';
import { exitAtOnce } from '../system/libc';
import { complain, hasTerminal } from './terminal';

/** A variable that is meant for this process alone, and not for the programs that it runs. */
export function takeVariable(name: 'XPG_DETACHED' | 'XPG_MESSAGE'): string | undefined {
  const value = process.env[name];
  delete process.env[name];
  return value;
}

/** Started from an icon, nobody would see standard error, so a dialog says it too. */
export async function showWithoutTerminal(
  message: string,
  display: string | undefined = process.env.DISPLAY,
): Promise<void> {
  if (display && !hasTerminal()) (await import('./background')).showInBackground(message, display);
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
