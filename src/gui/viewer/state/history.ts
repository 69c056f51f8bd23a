// The strings that have been searched for, oldest first.
import { Store } from './store';

const MOST_ENTRIES = 500;

function isHistory(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((entry: unknown) => typeof entry === 'string');
}

const store = new Store<string[]>(
  'history',
  [],
  [(value) => (isHistory(value) ? value : undefined)],
);

/** The searches that are not on disk yet, or could not be written. */
let unsaved: string[] = [];
let latest: string | undefined;

function withEntries(history: readonly string[], entries: readonly string[]): string[] {
  return [...new Set([...history, ...entries].reverse())].reverse().slice(-MOST_ENTRIES);
}

/** Resolves to a warning for the user, if there is one. */
export async function rememberSearch(text: string): Promise<string | undefined> {
  if (text === latest) return undefined;
  latest = text;
  unsaved.push(text);
  const trouble = await store.update((history: string[]) => withEntries(history, [text]));
  if (!trouble) unsaved = unsaved.filter((entry: string) => entry !== text);
  return trouble;
}

/**
 * Steps through the history, for an entry's Up and Down keys. Each method returns the text to show, or
 * undefined if there is none.
 */
export class HistoryWalk {
  /** The last entry is what was typed before the walk began. */
  private entries: string[] = [];
  private index = 0;

  older(shown: string): string | undefined {
    if (shown !== this.entries[this.index] || this.index === this.entries.length - 1) {
      this.entries = withEntries(store.read(), [...unsaved, shown]);
      this.index = this.entries.length - 1;
    }
    return this.index > 0 ? this.entries[--this.index] : undefined;
  }

  newer(shown: string): string | undefined {
    return shown === this.entries[this.index] && this.index + 1 < this.entries.length
      ? this.entries[++this.index]
      : undefined;
  }
}
