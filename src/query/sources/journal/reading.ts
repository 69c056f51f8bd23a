// Reads a journal from its start or from a given time, and follows it as it grows.
import { setTimeout as pause } from 'node:timers/promises';
import { UserError } from '../../../system/errors';
import type { Chunks } from '../../../text/input/raw/input';
import { CAUGHT_UP } from '../streamed-file';
import { textOfEntries } from './entry-text';
import type { JournalEntry } from './entry';
import { JournalError, type Machine, THIS_MACHINE, journalctl } from './journalctl';

const POLL_MS = 1000;

export class JournalReading {
  /** The journal's last entry, once `findLast` has run. */
  last?: JournalEntry;
  /** The cursor of the last entry that was given or is not wanted. */
  private cursor?: string;
  private readonly said = new Set<string>();

  constructor(
    private readonly machine: Machine,
    /** Reports a loss that does not end the reading. */
    private readonly warn: (text: string) => void,
    private readonly abort: AbortSignal,
  ) {}

  /** Sets `last`. Here and below, `selection` holds the journalctl arguments that select the entries. */
  async findLast(selection: readonly string[]): Promise<void> {
    for await (const entries of this.entries([...selection, '--lines=1']))
      this.last = entries.at(-1) ?? this.last;
  }

  /** Gives the entries that the journal has now, or those that have come since the last call. */
  async *readOn(selection: readonly string[], since?: number): Chunks {
    const start = since === undefined ? [] : [`--since=@${Math.max(0, Math.floor(since / 1000))}`];
    yield* this.textAfterCursor(this.cursor ? selection : [...selection, ...start]);
    this.cursor ??= this.last?.cursor;
  }

  /**
   * Yields each new entry, and never ends. With `canWait`, a local journalctl runs with `--follow`.
   * Otherwise it is polled, so that an ssh connection can be shared and may drop.
   */
  async *follow(selection: readonly string[], canWait: boolean): Chunks {
    yield CAUGHT_UP;
    if (canWait && this.machine === THIS_MACHINE) {
      for await (const text of this.textAfterCursor([...selection, '--follow', '--no-tail']))
        yield* [text, CAUGHT_UP];
      throw new UserError('journalctl stopped following.');
    }
    for (;;) {
      await pause(POLL_MS, undefined, { signal: this.abort });
      yield* this.withReconnects(() => this.readOn(selection));
      yield CAUGHT_UP;
    }
  }

  /** Retries `read` for as long as it fails because the connection is lost. */
  async *withReconnects(read: () => Chunks): Chunks {
    for (;;) {
      try {
        yield* read();
        return;
      } catch (error) {
        if (this.machine === THIS_MACHINE || error instanceof JournalError) throw error;
      }
      yield CAUGHT_UP;
      await pause(POLL_MS, undefined, { signal: this.abort });
    }
  }

  /**
   * Uses `--cursor`, since `--after-cursor` would skip an entry if the cursor's own had been removed
   * meanwhile.
   */
  private async *textAfterCursor(args: readonly string[]): Chunks {
    const known = this.cursor;
    for await (const entries of this.entries(known ? [...args, `--cursor=${known}`] : args)) {
      if (known && entries[0]?.cursor === known) entries.shift();
      if (entries.length === 0) continue;
      this.cursor = entries[entries.length - 1].cursor;
      yield textOfEntries(entries);
    }
  }

  private async *entries(args: readonly string[]): AsyncIterable<JournalEntry[]> {
    try {
      yield* journalctl(this.machine, args, this.abort);
    } catch (error) {
      if (!(error instanceof JournalError) || error.isFatal) throw error;
      if (!this.said.has(error.message)) this.warn(error.message);
      this.said.add(error.message);
    }
  }
}
