// Shows how a source is read and why, and lets the user name another syntax.
import { type AppWindow, pick } from '../../../../kit';
import { SYNTAX_NAMES, explain, explanationLines } from '../../../../log';
import { AUTO_SYNTAX } from '../../../../query';
import { printable } from '../../../../system/file-names';
import type { ListedSource } from './listed-sources';

/** Resolves to the syntax's name, or to undefined if the user cancels. */
export function askSyntax(
  window: AppWindow,
  { name, newest, reading }: ListedSource,
): Promise<string | undefined> {
  const { zone, syntax = AUTO_SYNTAX } = newest;
  const message = reading
    ? window.reword(explanationLines(explain(reading.detection, { zone })).join('\n'))
    : 'Nothing has been read from this source yet.';
  const title = `How ${printable(name)} is read`;
  const choices = [AUTO_SYNTAX, ...SYNTAX_NAMES];
  return pick(
    window,
    { name: 'topsyntax', title, message, choices },
    { label: 'Read it as:', initial: syntax },
  );
}
