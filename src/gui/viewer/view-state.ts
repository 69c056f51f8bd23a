// What a viewer window shows, as the command line gives it and a session manager keeps it.
import { fullPath } from '../../system/file-names';
import type { Filter, Source } from '../../text';

export const THEME_NAMES = ['classic', 'light', 'dark'] as const;
export const SEARCH_OPTIONS = ['case', 'regexp', 'backward'] as const;

export type Theme = (typeof THEME_NAMES)[number];
export type SearchOption = (typeof SEARCH_OPTIONS)[number];

export interface ViewState {
  readonly filters: readonly Filter[];
  /** The file's line at the top, from 1. */
  line?: number;
  search?: string;
  searchOptions?: readonly SearchOption[];
  theme?: Theme;
  color?: string;
  font?: string;
  wrap?: boolean;
  lineNumbers?: boolean;
}

function words(options: Record<string, string | number | boolean | undefined>): string[] {
  return Object.entries(options).flatMap(
    ([name, value]: [string, string | number | boolean | undefined]) => {
      if (!value) return [];
      return value === true ? [`--${name}`] : [`--${name}`, String(value)];
    },
  );
}

function filterWords({ text, context, caseSensitive, not, regexp, records }: Filter): string[] {
  return words({ matches: text, context, case: caseSensitive, not, regexp, records });
}

/** Saved sessions hold these words, so every later version must take them. */
export function restoreArguments(view: ViewState, source: Source): string[] {
  const { filters, line, search, searchOptions, theme, color, font, wrap, lineNumbers } = view;
  return [
    ...filters.flatMap(filterWords),
    ...words({ line, search, 'search-options': searchOptions?.join(), theme, color, font, wrap }),
    ...words({
      'line-numbers': lineNumbers,
      follow: source.isFollowing,
      encoding: source.chosenEncoding,
    }),
    '--',
    // What came through a pipe is gone.
    source.canReopen ? fullPath(source.path) : '/dev/null',
  ];
}
