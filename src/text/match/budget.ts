// Matching is synchronous, and a native call cannot be interrupted. So it goes in short steps, and
// asks its budget between them whether to go on.
import { now } from '../../system/clock';
import { UserError } from '../../system/errors';

/** The work is too slow for the window's thread. Do it on a worker, or do without. */
export class OverBudgetError extends Error {}

export interface Budget {
  /** PCRE2's limit on backtracking at one place in the text. */
  readonly matchLimit: number;
  /** Called as each block, or each piece of a long line, begins. */
  begin(): void;
  /** Throws if the work must stop. */
  check(): void;
  /** Returns the error for a regular expression that passed `matchLimit`. */
  tooComplex(): Error;
}

/** At this rate a gigabyte would take more than five hours. */
const SLOWEST_BLOCK_MS = 5000;

/** For the window's thread. The clock starts with the first check, after any compiling. */
export function timeLimitedBudget(milliseconds: number): Budget {
  let deadline: number | undefined;
  return {
    matchLimit: 50_000,
    begin: (): void => undefined,
    check(): void {
      if (now() > (deadline ??= now() + milliseconds)) throw new OverBudgetError();
    },
    tooComplex: (): Error => new OverBudgetError(),
  };
}

/** Another thread stops the work by setting `cancelled[0]`. */
export function cancellableBudget(cancelled: Int32Array): Budget {
  let deadline = Infinity;
  const tooComplex = (): Error =>
    new UserError(
      'The regular expression was stopped: it takes too long on this text.\nSimplify it, above all nested repeats such as (a+)+.',
    );
  return {
    matchLimit: 10_000_000,
    begin: (): void => void (deadline = now() + SLOWEST_BLOCK_MS),
    check(): void {
      if (Atomics.load(cancelled, 0) !== 0) throw new Error('cancelled');
      if (now() > deadline) throw tooComplex();
    },
    tooComplex,
  };
}
