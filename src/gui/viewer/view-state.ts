// What a viewer window shows, as the command line gives it and a session manager keeps it.
import type { Theme } from '../../kit/theme-names';
import { fullPath } from '../../system/file-names';
import type { Filter, Source } from '../../text';

export { THEME_NAMES } from '../../kit/theme-names';
export type { Theme };

export const SEARCH_OPTIONS = ['case', 'regexp', 'backward'] as const;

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
  /** Without it, the theme decides. */
  menuBar?: 'on' | 'off';
}

/** The option that saves each part of the state. Saved sessions hold these, so none may ever go. */
const SAVED_OPTIONS: Readonly<Record<Exclude<keyof ViewState, 'filters'>, string>> = {
  line: 'line',
  search: 'search',
  searchOptions: 'search-options',
  theme: 'theme',
  color: 'color',
  font: 'font',
  wrap: 'wrap',
  lineNumbers: 'line-numbers',
  menuBar: 'menu-bar',
};

type Value = string | number | boolean | readonly string[] | undefined;

function words(options: Readonly<Record<string, Value>>): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (!value || String(value) === '') return [];
    return value === true ? [`--${name}`] : [`--${name}`, String(value)];
  });
}

function filterWords({ test, context, not }: Filter): string[] {
  const { text, caseSensitive, regexp, records } = test;
  return words({ matches: text, context, case: caseSensitive, not, regexp, records });
}

/** The arguments that bring a window back. */
export function restoreArguments(view: ViewState, source: Source): string[] {
  const keys = Object.keys(SAVED_OPTIONS) as (keyof typeof SAVED_OPTIONS)[];
  return [
    ...view.filters.flatMap(filterWords),
    ...keys.flatMap((key) => words({ [SAVED_OPTIONS[key]]: view[key] })),
    ...words({ follow: source.isFollowing, encoding: source.chosenEncoding }),
    '--',
    // What came through a pipe is gone.
    ...(source.canReopen ? source.paths.map(fullPath) : ['/dev/null']),
  ];
}
