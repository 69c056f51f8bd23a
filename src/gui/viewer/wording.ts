// The words in which one kind of window differs from another. Each layout gives its own.
import type { Filter } from '../../query';
import { titleOf } from './model/heading';

export interface Wording {
  /** The files of helps/ that the Help menu lists, by their labels. F1 opens the first. */
  readonly helps: Readonly<Record<string, string>>;
  title(name: string, filters: readonly Filter[]): string;
  readonly backward: string;
  readonly matchCase: string;
  readonly regexp: string;
  readonly keepSelection: string;
  /** The buttons of the details that filter by the chosen value. */
  readonly keepValue: string;
  readonly hideValue: string;
  /** The menu entry that opens the summary. */
  readonly summary: string;
  readonly nothingToFind: string;
  readonly nothingToColour: string;
  /** The status while a filter's scan runs. */
  readonly filtering: string;
  readonly earlierUnread: string;
  /** Rewrites a message from the lower layers, which speak in terms of the command line. */
  readonly reword?: (message: string) => string;
  /** The status text when a search has no more hits. If absent, the original's note is shown. */
  endOfSearch?(text: string, hitCount: number): string;
}

export const CLASSIC_WORDING: Wording = {
  helps: { Help: 'shofil.hlp' },
  title: titleOf,
  backward: 'Backward',
  matchCase: 'CaseSense',
  regexp: 'RegExp',
  keepSelection: 'Show all matches',
  keepValue: 'Show (Return)',
  hideValue: 'Hide (Delete)',
  summary: 'Summary...',
  nothingToFind: "Need a search string for 'Search (again)'.",
  nothingToColour: 'Type the string to colour in the search entry first.',
  filtering: 'Extracting',
  earlierUnread: 'Entries before --since are not read until you widen that filter.',
};
