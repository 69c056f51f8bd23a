// Runs journalctl, here or on another host, and turns its errors into messages for the user.
import { UserError } from '../../../system/errors';
import { startTethered } from '../../../system/tethered';
import type { Chunks } from '../../../text/input/raw/input';
import type { JournalEntry } from './entry';
import { ExportReader } from './export-format';

/** A machine that runs programs. A failed program throws an error with its `status` and its standard error. */
export interface Machine {
  run(argv: readonly string[], abort: AbortSignal): Chunks;
}

/** journalctl could not read all that it was asked for. */
export class JournalError extends UserError {
  constructor(
    readonly kind: 'missing' | 'forbidden' | 'other',
    message: string,
    /** Whether journalctl gave up. Otherwise it went on without some entries. */
    readonly isFatal: boolean,
  ) {
    super(message);
  }
}

const NOT_INSTALLED = 127;
const GAVE_UP = 3;
const WENT_ON = 4;

/**
 * journalctl ends with status 0 after it has passed over damaged entries, which it mentions only among
 * its debugging messages, or files that it may not read. This script fails in those cases too.
 */
const CHECKING_SCRIPT = `command -v journalctl >/dev/null || exit ${NOT_INSTALLED}
exec 3>&1
said=$({ LC_ALL=C SYSTEMD_COLORS=0 SYSTEMD_LOG_LEVEL=debug SYSTEMD_LOG_TARGET=console-prefixed \\
  journalctl --no-pager --output=export "$@" 2>&1 >&3 || echo "ended with $?"; } |
  sed -e 's/.* is bad, skipping.*/bad entries/' -e '/^<7>/d' -e '/^<31>/d' -e 's/^<[0-9]*>//' | uniq)
printf '%s\\n' "$said" >&2
case $said in
  *'ended with '*) exit ${GAVE_UP} ;;
  *'bad entries'* | *'ignoring file'* | *'not seeing messages'*) exit ${WENT_ON} ;;
esac`;

const FORBIDDEN = /insufficient permissions|Permission denied|not seeing messages/;
const DAMAGED_FILE = /Failed to open files: (No data available|Bad message)/;

export const THIS_MACHINE: Machine = {
  async *run(argv, abort) {
    const { output, outcome, stop } = startTethered(argv, abort);
    try {
      yield* output;
      const { status, message } = await outcome;
      if (status !== 0) throw Object.assign(new UserError(message), { status });
    } finally {
      stop();
    }
  },
};

function errorFor(status: unknown, said: string): JournalError {
  const isFatal = status !== WENT_ON;
  if (status === NOT_INSTALLED) {
    const message = 'The program "journalctl", which reads the journal, is not installed.';
    return new JournalError('missing', message, true);
  }
  if (FORBIDDEN.test(said)) {
    const what = isFatal ? 'the journal' : "other users' entries or the system's";
    const message = `You may not read ${what}. Join the group systemd-journal, as with "sudo usermod -aG systemd-journal $USER", and log in again.`;
    return new JournalError('forbidden', message, isFatal);
  }
  if (DAMAGED_FILE.test(said))
    return new JournalError(
      'other',
      'The file is damaged or cut short, so journalctl refuses it.',
      true,
    );
  const lines = [...new Set(said.trim().split('\n'))].filter((line) => !/^ended with/.test(line));
  const sentences = lines.map((line) =>
    line === 'bad entries'
      ? 'The journal is damaged, and some entries are lost.'
      : `journalctl says: ${line.replace(/\.?$/, '.')}`,
  );
  return new JournalError('other', sentences.join(' ') || `journalctl ${said.trim()}.`, isFatal);
}

/** Gives the entries in batches as they come, and then throws a JournalError if journalctl complained. */
export async function* journalctl(
  machine: Machine,
  args: readonly string[],
  abort: AbortSignal,
): AsyncIterable<JournalEntry[]> {
  const reader = new ExportReader();
  try {
    for await (const chunk of machine.run(['sh', '-c', CHECKING_SCRIPT, 'xpg', ...args], abort))
      yield reader.take(chunk);
  } catch (error) {
    abort.throwIfAborted();
    throw error instanceof Error && 'status' in error
      ? errorFor(error.status, error.message)
      : error;
  }
}
