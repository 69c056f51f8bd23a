// Says what xpg has guessed, but only to a person: Tcl's `exec` takes standard error for a failure.
import { printable } from '../system/file-names';
import type { Source } from '../text';
import { cautionsOn } from '../log';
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
  const { doubt, misfitNote } = cautionsOn(document);
  // This one changes the answer, so a script must hear of it too.
  if (misfitNote) complain(`${printable(paths.join(' '))}: ${misfitNote}`);
  if (doubt && isTerminal(2)) complain(`${printable(paths.join(' '))}: ${doubt}`);
}
