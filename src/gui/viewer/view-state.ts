// What a viewer window shows, as the command line gives it and a session manager keeps it.
import type { Theme } from '../../kit/theme-names';
import { fullPath } from '../../system/file-names';
import type { Source } from '../../text';
import {
  type Filter,
  type MarkedFilter,
  type MergeRequest,
  type Operand,
  filterWords,
  isPipe,
  requestOf,
  sourceChoiceWords,
  operandWords,
  withFullPath,
} from '../../query';
import { templateArguments } from '../../log';

export { THEME_NAMES } from '../../kit/theme-names';
export type { Theme };

export const SEARCH_OPTIONS = ['case', 'regexp', 'backward'] as const;

export type SearchOption = (typeof SEARCH_OPTIONS)[number];

export interface ViewState {
  readonly filters: readonly Filter[];
  /** The filters again, with those that are off, and with their grouping into steps. */
  markedFilters?: readonly MarkedFilter[];
  /** The file's line at the top, from 1. */
  line?: number;
  search?: string;
  searchOptions?: readonly SearchOption[];
  theme?: Theme;
  color?: string;
  font?: string;
  wrap?: boolean;
  lineNumbers?: boolean;
  /** If absent, the theme decides. */
  menuBar?: 'on' | 'off';
  /** Whether errors and warnings are tinted. If absent, the theme decides. */
  tint?: 'on' | 'off';
  columns?: readonly string[];
  details?: boolean;
  timeline?: boolean;
  /** Whether the report of what changed is shown. */
  changes?: boolean;
  /** The files, folders and archives of the good run that the report compares with. */
  baselines?: readonly string[];
  workbench?: boolean;
  /**
   * Whether the report of changes covers only the filtered entries. By default a workbench reports on the
   * whole log.
   */
  judgesFilters?: boolean;
  /** The tab that the workbench's side panel shows, or `off`. */
  panel?: string;
  /** The side panel's width, in pixels at 96 dpi. */
  panelWidth?: number;
  /** Whether the workbench folds runs of one pattern. */
  foldRepeats?: boolean;
  /** The field whose numbers the timeline plots. */
  plot?: string;
  /** The time that a bar of the timeline covers, such as `5m`. */
  barWidth?: string;
  /** Whether a workbench leaves the files with no timestamps ticked. */
  showsUnstamped?: boolean;
  /** Whether the user is asked before the log's commands are run. */
  asksToRun?: boolean;
  /** The full request, commands included, while the window waits for permission to run them. */
  awaitedLog?: MergeRequest;
}

/** The option that saves each part of the state. Saved sessions hold these, so none may be removed. */
const SAVED_OPTIONS: Readonly<
  Record<
    Exclude<
      keyof ViewState,
      'filters' | 'judgesFilters' | 'markedFilters' | 'baselines' | 'asksToRun' | 'awaitedLog'
    >,
    string
  >
> = {
  line: 'line',
  search: 'search',
  searchOptions: 'search-options',
  theme: 'theme',
  color: 'color',
  font: 'font',
  wrap: 'wrap',
  lineNumbers: 'line-numbers',
  menuBar: 'menu-bar',
  tint: 'tint',
  columns: 'columns',
  details: 'details',
  timeline: 'timeline',
  changes: 'changes',
  workbench: 'workbench',
  panel: 'panel',
  panelWidth: 'panel-width',
  foldRepeats: 'repeats-folded',
  plot: 'plot',
  barWidth: 'bar-width',
  showsUnstamped: 'show-unstamped',
};

type Value = string | number | boolean | readonly string[] | undefined;

function words(options: Readonly<Record<string, Value>>): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (!value || String(value) === '') return [];
    return value === true ? [`--${name}`] : [`--${name}`, String(value)];
  });
}

/** The arguments that name the sources. `--` is put at the earliest place that has no option after it. */
function sourceWords(operands: readonly Operand[]): string[] {
  const full = operands.map(withFullPath);
  const lists = full.map((_, index) => operandWords(full, index));
  const last = Math.max(
    0,
    lists.findLastIndex((list) => list.length > 1),
  );
  lists[last].splice(full[last].isCommand ? Infinity : -1, 0, '--');
  return lists.flat();
}

/** The command-line arguments that restore a window. */
export function restoreArguments(view: ViewState, source: Source): string[] {
  const keys = Object.keys(SAVED_OPTIONS) as (keyof typeof SAVED_OPTIONS)[];
  const {
    operands,
    follow,
    encoding,
    merge,
    rotated,
    templates = [],
    sourceChoices = [],
  } = view.awaitedLog ?? requestOf(source);
  // Pipes are left out, since they cannot be read again.
  const kept = operands.filter(
    ({ path }) => source.canReopen || (operands.length > 1 && !isPipe(path)),
  );
  // A baseline implies the report, so a classic window saves it only while that is shown.
  const baselines =
    view.changes || view.workbench ? (view.baselines ?? []).filter((path) => !isPipe(path)) : [];
  return [
    ...(view.markedFilters ?? view.filters).flatMap(filterWords),
    ...templates.flatMap(templateArguments),
    ...keys.flatMap((key) => words({ [SAVED_OPTIONS[key]]: view[key] })),
    ...baselines.flatMap((path) => ['--baseline', fullPath(path)]),
    ...sourceChoices.flatMap(sourceChoiceWords),
    ...words({ follow, encoding }),
    ...(kept.length > 0
      ? [
          ...words({ merge, rotated, 'ask-to-run': kept.some(({ isCommand }) => isCommand) }),
          ...sourceWords(kept),
        ]
      : ['--', '/dev/null']),
  ];
}
