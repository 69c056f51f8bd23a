// Reports xpg's guesses. Most go only to a terminal, since Tcl's `exec` takes standard error for a failure.
import { printable } from '../system/file-names';
import type { Source } from '../text';
import { formatWarningsOf, logOf } from '../log';
import { type MergeRequest, namesSource } from '../query';
import { complain, isTerminal } from './terminal';

/** `isRead` says whether anyone reads standard error. It is asked only once there is a guess. */
export function mentionGuess(source: Source, isRead: () => boolean = () => isTerminal(2)): void {
  const stop = source.changed.listen(mention);
  function mention(): void {
    const { guessedEncoding, paths } = source;
    if (guessedEncoding === undefined) return;
    stop();
    if (isRead())
      complain(
        `${printable(paths.join(' '))}: read as ${guessedEncoding}, which is a guess. --encoding NAME changes it.`,
      );
  }
  mention();
}

/** Says which order of day and month was taken, if the log's times were read and that is a guess. */
export function mentionDoubt({ document, paths }: Source): void {
  const warnings = formatWarningsOf(document);
  // A text that was only searched has no log, and asking for one would load its code.
  if (!('doubt' in warnings)) return;
  const { doubt, unparsedNote, earlyDoubt } = logOf(document);
  // Lines that fit no format change the answer, so a script must be warned too.
  if (unparsedNote) complain(`${printable(paths.join(' '))}: ${unparsedNote}`);
  // A script is also warned of a guess that was made on only the start of a stream.
  const said = doubt && isTerminal(2) ? doubt : earlyDoubt;
  if (said) complain(`${printable(paths.join(' '))}: ${said}`);
}

/** Warns of a `--zone-of` or `--syntax-of` that matches no file. A merge gives that warning itself. */
export function mentionUnusedChoices(logs: readonly MergeRequest[]): void {
  if (logs.length === 0 || logs.some(({ merge, rotated }) => merge || rotated)) return;
  for (const choice of logs[0].sourceChoices ?? [])
    if (!logs.some(({ operands }) => namesSource(choice, operands[0].path)))
      complain(
        `--${choice.kind}-of names ${printable(choice.source)}, which is none of these files.`,
      );
}
