// One reading of a journal, from its start or a given time, and on as it grows.
import { setTimeout as pause } from 'node:timers/promises';
import { UserError } from '../../../system/errors';
import type { Chunks } from '../../../text/input/raw/input';
import { textOfEntries } from './entry-text';
import type { JournalEntry } from './entry';
import { JournalError, type Machine, THIS_MACHINE, journalctl } from './journalctl';

const POLL_MS = 1000;
const CAUGHT_UP = Buffer.alloc(0);

export class JournalReading {
  /** This is the journal's last entry, once `findLast` has looked. */
  last?: JournalEntry;
  /** The cursor of the last entry that was given or is not wanted. */
  private cursor?: string;
  private readonly said = new Set<string>();

  constructor(
    private readonly machine: Machine,
    /** This tells of a loss after which the reading goes on. */
    private readonly warn: (text: string) => void,
    private readonly abort: AbortSignal,
  ) {}

  /** Each `choice` is the arguments that tell journalctl which entries are meant. */
  async findLast(choice: readonly string[]): Promise<void> {
    for await (const entries of this.entries([...choice, '--lines=1']))
      this.last = entries.at(-1) ?? this.last;
  }

  /** Gives the entries that the journal has now, or those that have come since the last call. */
  async *readOn(choice: readonly string[], since?: number): Chunks {
    const start = since === undefined ? [] : [`--since=@${Math.max(0, Math.floor(since / 1000))}`];
    yield* this.textAfterCursor(this.cursor ? choice : [...choice, ...start]);
    this.cursor ??= this.last?.cursor;
  }

  /**
   * Gives each new entry, and never ends. A local journalctl waits for them if it `canWait`. Otherwise
   * it is asked again and again, so a connection is shared and may drop.
   */
  async *follow(choice: readonly string[], canWait: boolean): Chunks {
    yield CAUGHT_UP;
    if (canWait && this.machine === THIS_MACHINE) {
      for await (const text of this.textAfterCursor([...choice, '--follow', '--no-tail']))
        yield* [text, CAUGHT_UP];
      throw new UserError('journalctl stopped following.');
    }
    for (;;) {
      await pause(POLL_MS, undefined, { signal: this.abort });
      yield* this.despiteDrops(() => this.readOn(choice));
      yield CAUGHT_UP;
    }
  }

  /** Starts a reading again for as long as it fails for want of a connection. */
  async *despiteDrops(read: () => Chunks): Chunks {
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

  /** `--after-cursor` would lose an entry if that of the cursor had been removed meanwhile. */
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
