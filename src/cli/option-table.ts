// The table of every option of xpg and shofil.tk. Parsing, --help and completion are made from it.
// Saved sessions hold these options too: see gui/viewer/view-state.ts.
import {
  type SearchOption,
  type Theme,
  type ViewState,
  SEARCH_OPTIONS,
  THEME_NAMES,
} from '../gui/viewer/view-state';
import { UserError } from '../system/errors';
import { readableName } from '../system/file-names';
import { type Template, LEVEL_NAMES, checkUserTime, levelNamed } from '../log';
import {
  type ChoiceKind,
  type MarkedFilter,
  type MergeRequest,
  type Operand,
  type OutputFormat,
  type SourceChoice,
  AUTO_SYNTAX,
  OUTPUT_FORMATS,
  alternativesOf,
  asOneLog,
  checkChoice,
  endsOf,
  filterOf,
  parseColumns,
  parseSourceChoice,
  parseFieldTest,
  readView,
  intervalOf,
  textFilter,
} from '../query';
import { canonicalEncoding } from '../text';
import { type CommandLine, wholeNumber } from './options';

const SHELLS = ['bash', 'zsh', 'fish'] as const;

export type Shell = (typeof SHELLS)[number];

export interface ViewerRequest extends CommandLine {
  view: ViewState;
  encoding?: string;
  follow?: boolean;
  merge?: boolean;
  rotated?: boolean;
  /** Each `--zone` and `--syntax`, which applies to the operands from index `from` on. */
  choices?: readonly { readonly from: number; readonly kind: ChoiceKind; readonly value: string }[];
  sourceChoices?: readonly SourceChoice[];
  /** What `--label` and `--run` say of the operand at each index. */
  sources?: Readonly<Record<number, Pick<Operand, 'label' | 'isCommand'>>>;
  templates?: readonly Template[];
  output?: 'rows' | 'count' | 'count-by';
  countedKey?: string;
  stats?: string;
  format?: OutputFormat;
  colorOutput?: 'auto' | 'always' | 'never';
  explain?: boolean;
  plain?: boolean;
  foreground?: boolean;
  quiet?: boolean;
  desktop?: 'install' | 'uninstall';
  completion?: Shell;
  /** The name given to `--save-view`. */
  savedView?: string;
}

/** A request while it is being read. `operands` holds the files named so far. */
export interface Draft extends Omit<ViewerRequest, keyof CommandLine> {
  operands: string[];
  /** For each `--or`, how many filters came before it. */
  ors: number[];
  /** Each `--parse`, with the number of filters that came before it. */
  parses: { readonly text: string; isRegexp: boolean; readonly filterCount: number }[];
  view: Omit<ViewState, 'filters'> & { filters: MarkedFilter[] };
}

export interface OptionValue {
  /** The value's name in --help. */
  readonly label: string;
  /** No other value is accepted. */
  readonly choices?: readonly string[];
  /** Completion offers these, but any value is accepted. */
  readonly examples?: readonly string[];
  /** The value may be a list, separated by commas. */
  readonly isList?: boolean;
  /** Completion offers the names of files. */
  readonly isPath?: boolean;
  /** Completion in bash offers the names of the saved views. */
  readonly isView?: boolean;
}

export interface OptionDescription {
  readonly name: string;
  /** Undefined for an option that takes no value. */
  readonly value?: OptionValue;
  readonly help: string;
}

/** The sections of --help, in order, with their headings. Only xpg has those of `command`. */
export const SECTIONS = {
  extracts: 'Filters (each one narrows the result of those before it):',
  filter: 'Options for the preceding filter:',
  changes:
    'What changed (with --stdout, the exit status is 0 for trouble, 1 for none, 2 for an error):',
  output: 'Output with no window (the exit status is 0 for matches, 1 for none, 2 for an error):',
  reading: 'Reading:',
  window: 'The window:',
  command: 'The command:',
} as const;

export interface ViewerOption extends OptionDescription {
  readonly section: keyof typeof SECTIONS;
  /** `text` has been checked against the choices. `name` is the option's, for messages. */
  readonly take: (request: Draft, text: string, name: string) => unknown;
}

function changeFilter(
  { view: { filters } }: Draft,
  name: string,
  changes: Partial<MarkedFilter>,
): void {
  const last = filters.pop();
  if (!last) throw new UserError(`${name} must come after the --matches that it applies to.`);
  filters.push({ ...last, ...changes });
}

/** Turns on a switch of the last filter's test, if that kind of test has it. */
function switchOn(request: Draft, name: string, key: 'caseSensitive' | 'regexp' | 'records'): void {
  const test = request.view.filters.at(-1)?.test;
  // Every other kind of filter keeps whole entries already.
  if (test && !(key in test) && key !== 'records')
    throw new UserError(
      `${name} applies to --matches${key === 'regexp' ? '' : ' and --field'}, not to --${test.kind}.`,
    );
  changeFilter(request, name, test && key in test ? { test: { ...test, [key]: true } } : {});
}

function timeOption(kind: 'since' | 'until', help: string): ViewerOption {
  return {
    name: `--${kind}`,
    value: { label: 'TIME', examples: ['today', 'yesterday', '-1h'] },
    section: 'extracts',
    help,
    take({ view }, time): void {
      checkUserTime(time);
      view.filters.push(filterOf({ kind, time }));
    },
  };
}

/** Makes `--KIND`, for the files after it, and `--KIND-of`, for one source of a merge. */
function choiceOptions(kind: ChoiceKind, value: OptionValue, help: string): ViewerOption[] {
  const forFiles = (request: Draft, text: string): void => {
    checkChoice(kind, text);
    const choice = { from: request.operands.length, kind, value: text };
    request.choices = [...(request.choices ?? []), choice];
  };
  return [
    { name: `--${kind}`, value, section: 'reading', help, take: forFiles },
    {
      name: `--${kind}-of`,
      value: { label: `SOURCE=${value.label}` },
      section: 'reading',
      help: `like --${kind}, but for one source of a merge; repeatable`,
      take: (request, text) =>
        (request.sourceChoices = [...(request.sourceChoices ?? []), parseSourceChoice(kind, text)]),
    },
  ];
}

function addView({ view, parses, ors }: Draft, name: string): void {
  const { filters, templates, columns } = readView(name);
  const filterCount = view.filters.length;
  parses.push(...templates.map(({ text, isRegexp }) => ({ text, isRegexp, filterCount })));
  if (filters.length > 1 && ors.includes(filterCount))
    throw new UserError(`--or takes one filter on each side, and the view "${name}" has several.`);
  for (const filter of filters)
    view.filters.push(...alternativesOf(filter).map((each, at) => ({ ...each, or: at > 0 })));
  if (columns) view.columns = columns;
}

function describeNextSource(request: Draft, what: Pick<Operand, 'label' | 'isCommand'>): void {
  const { sources, operands } = request;
  request.sources = { ...sources, [operands.length]: { ...sources?.[operands.length], ...what } };
}

function setOutput(request: Draft, output: ViewerRequest['output']): void {
  const both = [request.output ?? output, output];
  if (both.includes('count-by') && both.includes('count'))
    throw new UserError('Give --count or --count-by, not both.');
  if (both.includes('rows') && both.includes('count'))
    throw new UserError('Give --stdout or --count, not both.');
  // --count-by prints anyway, so --stdout adds nothing to it.
  request.output = both.includes('count-by') ? 'count-by' : output;
}

export const VIEWER_OPTIONS: readonly ViewerOption[] = [
  {
    name: '-f',
    section: 'command',
    help: 'stay in the foreground until the windows are closed',
    take: (request) => (request.foreground = true),
  },
  {
    name: '-q',
    section: 'command',
    help: 'do not warn when more than 8 files are named',
    take: (request) => (request.quiet = true),
  },
  {
    name: '--install-desktop',
    section: 'command',
    help: 'install a menu entry, file manager scripts and shell completion for you',
    take: (request) => (request.desktop = 'install'),
  },
  {
    name: '--uninstall-desktop',
    section: 'command',
    help: 'remove what --install-desktop installed',
    take: (request) => (request.desktop = 'uninstall'),
  },
  {
    name: '--completion',
    value: { label: 'SHELL', choices: SHELLS },
    section: 'command',
    help: 'print the completion script for a shell',
    take: (request, shell) => (request.completion = shell as Shell),
  },
  {
    name: '--changes',
    section: 'changes',
    help: 'report when trouble began, and what is new, gone or different',
    take: ({ view }) => (view.changes = true),
  },
  {
    name: '--baseline',
    value: { label: 'PATH', isPath: true },
    section: 'changes',
    help: 'compare with a good run (a file, folder or archive); repeatable',
    take({ view }, path): void {
      view.changes = true;
      view.baselines = [...(view.baselines ?? []), path];
    },
  },
  {
    name: '--matches',
    value: { label: 'STRING' },
    section: 'extracts',
    help: 'keep lines that contain STRING (a|b matches either); repeatable',
    take: ({ view }, text) => view.filters.push(textFilter(readableName(text))),
  },
  timeOption('since', 'keep entries from TIME on, such as 14:05, 2026-03-01 or -2h'),
  timeOption('until', 'keep entries up to TIME'),
  {
    name: '--outside',
    value: { label: 'RANGE' },
    section: 'extracts',
    help: 'keep entries outside a time range, such as 14:05..14:20',
    take({ view }, time): void {
      for (const end of endsOf(time)) checkUserTime(end);
      view.filters.push(filterOf({ kind: 'outside', time }));
    },
  },
  {
    name: '--level',
    value: { label: 'LEVEL', examples: LEVEL_NAMES.slice(1) },
    section: 'extracts',
    help: 'keep entries of that level or worse',
    take: ({ view }, name) =>
      view.filters.push(filterOf({ kind: 'level', level: levelNamed(name) })),
  },
  {
    name: '--field',
    value: { label: 'TEST' },
    section: 'extracts',
    help: 'keep entries where KEY=VALUE; also != ~= (contains) ~~= (regexp) > >= < <=',
    take: ({ view }, text) => view.filters.push(filterOf(parseFieldTest(readableName(text)))),
  },
  {
    name: '--or',
    section: 'extracts',
    help: 'put between two filters to keep what either one keeps',
    take: ({ ors, view }) => ors.push(view.filters.length),
  },
  {
    name: '--view',
    value: { label: 'NAME', isView: true },
    section: 'extracts',
    help: 'apply the filters, templates and columns of a saved view',
    take: addView,
  },
  {
    name: '--save-view',
    value: { label: 'NAME', isView: true },
    section: 'extracts',
    help: 'save the given filters, templates and columns as a view; needs no file',
    take(request, name): void {
      if (request.savedView !== undefined) throw new UserError('Give --save-view once.');
      request.savedView = name;
    },
  },
  {
    name: '--context',
    value: { label: 'N' },
    section: 'filter',
    help: 'also show N lines on each side of a match; ignored with --not',
    take: (request, text, name) =>
      changeFilter(request, name, { context: wholeNumber(name, text, 0) }),
  },
  {
    name: '--case',
    section: 'filter',
    help: 'make the match case-sensitive',
    take: (request, _, name) => switchOn(request, name, 'caseSensitive'),
  },
  {
    name: '--not',
    section: 'filter',
    help: 'keep the lines that do not match',
    take: (request, _, name) => changeFilter(request, name, { not: true }),
  },
  {
    name: '--regexp',
    section: 'filter',
    help: 'treat STRING, or the TEMPLATE of --parse, as a regular expression',
    take(request, _, name): void {
      const parse = request.parses.at(-1);
      if (parse?.filterCount === request.view.filters.length) parse.isRegexp = true;
      else switchOn(request, name, 'regexp');
    },
  },
  {
    name: '--records',
    section: 'filter',
    help: 'keep the whole entry of each match, such as a stack trace',
    take: (request, _, name) => switchOn(request, name, 'records'),
  },
  {
    name: '--off',
    section: 'filter',
    help: 'disable the filter until you switch it on in the workbench',
    take: (request, _, name) => changeFilter(request, name, { isOff: true }),
  },
  {
    name: '--step',
    value: { label: 'WHICH', choices: ['same', 'new'] },
    section: 'filter',
    help: "in the workbench, share the previous filter's chip or start a new one",
    take: (request, step, name) => changeFilter(request, name, { step: step as 'same' | 'new' }),
  },
  {
    name: '--stdout',
    section: 'output',
    help: 'print the filtered lines, or all the text if there is no filter',
    take: (request) => setOutput(request, 'rows'),
  },
  {
    name: '--plain',
    section: 'output',
    help: 'with --stdout, leave out the stars, line numbers and empty rows',
    take: (request) => (request.plain = true),
  },
  {
    name: '--count',
    section: 'output',
    help: 'print the number of lines that match, or of entries that pass',
    take: (request) => setOutput(request, 'count'),
  },
  {
    name: '--count-by',
    value: { label: 'KEY', examples: ['pattern', 'level', 'file', '1m', '1h', '1d'] },
    section: 'output',
    help: 'count entries by a field, a time step such as 5m, or several, as in 5m,level',
    take(request, text): void {
      if (request.countedKey !== undefined)
        throw new UserError('Give --count-by once. It takes several keys, as in 5m,level.');
      request.countedKey = readableName(text);
      intervalOf(request.countedKey);
      setOutput(request, 'count-by');
    },
  },
  {
    name: '--stats',
    value: { label: 'KEY' },
    section: 'output',
    help: 'with --count-by, add the min, p50, p99, max and sum of a numeric field',
    take(request, text): void {
      if (request.stats !== undefined) throw new UserError('--stats takes one field.');
      request.stats = readableName(text);
    },
  },
  {
    name: '--output',
    value: { label: 'FORMAT', choices: OUTPUT_FORMATS },
    section: 'output',
    help: 'print entries, columns or counts for a program or a spreadsheet',
    take: (request, text) => (request.format = text as OutputFormat),
  },
  {
    name: '--color-output',
    value: { label: 'WHEN', choices: ['auto', 'always', 'never'] },
    section: 'output',
    help: 'colour matches and levels (auto does so on a terminal, unless NO_COLOR is set)',
    take: (request, text) => (request.colorOutput = text as ViewerRequest['colorOutput']),
  },
  {
    name: '--line',
    value: { label: 'N' },
    section: 'reading',
    help: 'start at line N; +N does the same',
    take: ({ view }, text, name) => (view.line = wholeNumber(name, text, 1)),
  },
  {
    name: '--follow',
    section: 'reading',
    help: 'keep reading as the file grows',
    take: (request) => (request.follow = true),
  },
  {
    name: '--encoding',
    value: {
      label: 'NAME',
      examples: ['utf-8', 'utf-16le', 'utf-16be', 'windows-1251', 'windows-1252', 'shift_jis'],
    },
    section: 'reading',
    help: 'set the text encoding, such as utf-16le; by default it is detected',
    take: (request, text) => (request.encoding = canonicalEncoding(text)),
  },
  {
    name: '--merge',
    section: 'reading',
    help: 'read all the files, folders and archives as one log, sorted by time',
    take: (request) => (request.merge = true),
  },
  {
    name: '--rotated',
    section: 'reading',
    help: 'read each file together with its rotated copies, oldest first',
    take: (request) => (request.rotated = true),
  },
  {
    name: '--run',
    value: { label: 'COMMAND' },
    section: 'reading',
    help: "read what a shell command writes, as in 'docker logs web'",
    take(request, command): void {
      if (command.trim() === '') throw new UserError('--run needs a command.');
      describeNextSource(request, { isCommand: true });
      request.operands.push(command);
    },
  },
  {
    name: '--label',
    value: { label: 'NAME' },
    section: 'reading',
    help: 'name the next file, folder, pipe or --run',
    take(request, name): void {
      if (name.trim() === '') throw new UserError('--label needs a name.');
      if (request.sources?.[request.operands.length])
        throw new UserError('Give --label once for each source.');
      describeNextSource(request, { label: readableName(name) });
    },
  },
  ...choiceOptions(
    'zone',
    { label: 'ZONE', examples: ['UTC', 'Europe/Paris', '+01:00'] },
    'set the zone of timestamps that have none, for the files that follow',
  ),
  {
    name: '--explain',
    section: 'reading',
    help: 'say how each file is parsed, and why; needs no display',
    take: (request) => (request.explain = true),
  },
  ...choiceOptions(
    'syntax',
    { label: 'NAME', examples: ['plain', 'json', 'logfmt', 'csv', 'access', 'syslog', 'auto'] },
    'parse the files that follow as plain, json, logfmt, csv...',
  ),
  {
    name: '--parse',
    value: { label: 'TEMPLATE' },
    section: 'reading',
    help: "extract fields with a template, as in 'took <ms> ms'; repeatable",
    take: ({ parses, view }, text) =>
      parses.push({ text: readableName(text), isRegexp: false, filterCount: view.filters.length }),
  },
  {
    name: '--columns',
    value: {
      label: 'KEYS',
      examples: ['time', 'level', 'message', 'pattern', 'file', 'line'],
      isList: true,
    },
    section: 'reading',
    help: 'show each entry as a row of these fields; * stands for all the others',
    take: ({ view }, list) => (view.columns = parseColumns(readableName(list))),
  },
  {
    name: '--tint',
    value: { label: 'SWITCH', choices: ['on', 'off'] },
    section: 'window',
    help: 'tint errors and warnings (by default the theme decides)',
    take: ({ view }, text) => (view.tint = text as 'on' | 'off'),
  },
  {
    name: '--workbench',
    section: 'window',
    help: 'open one window with editable filters, a timeline and a side panel',
    take: ({ view }) => (view.workbench = true),
  },
  {
    name: '--panel',
    value: { label: 'TAB', choices: ['changes', 'fields', 'sources', 'marks', 'off'] },
    section: 'window',
    help: "set the side panel's tab, and show only the panels that options ask for",
    take: ({ view }, text) => (view.panel = text),
  },
  {
    name: '--panel-width',
    value: { label: 'PIXELS' },
    section: 'window',
    help: 'set the width of the side panel',
    take: ({ view }, text, name) => (view.panelWidth = wholeNumber(name, text, 1)),
  },
  {
    name: '--repeats-folded',
    section: 'window',
    help: 'in the workbench, fold consecutive entries of one pattern into one row',
    take: ({ view }) => (view.foldRepeats = true),
  },
  {
    name: '--show-unstamped',
    section: 'window',
    help: 'in the workbench, also show the files that have no timestamps',
    take: ({ view }) => (view.showsUnstamped = true),
  },
  {
    name: '--ask-to-run',
    section: 'window',
    help: 'ask before running a --run command, as a restored session does',
    take: ({ view }) => (view.asksToRun = true),
  },
  {
    name: '--plot',
    value: { label: 'KEY' },
    section: 'window',
    help: 'plot the median and 99th percentile of a numeric field on the timeline',
    take: ({ view }, text) => (view.plot = text),
  },
  {
    name: '--bar-width',
    value: { label: 'STEP', examples: ['10s', '1m', '1h'] },
    section: 'window',
    help: 'set the time that each bar of the timeline covers',
    take({ view }, text, name): void {
      if (text === '' || !intervalOf(text))
        throw new UserError(`${name} needs a length of time, such as 30s, 5m or 1h.`);
      view.barWidth = text;
    },
  },
  {
    name: '--timeline',
    section: 'window',
    help: 'show a chart of entries over time, above the text',
    take: ({ view }) => (view.timeline = true),
  },
  {
    name: '--details',
    section: 'window',
    help: 'show the current entry in full',
    take: ({ view }) => (view.details = true),
  },
  {
    name: '--search',
    value: { label: 'STRING' },
    section: 'window',
    help: 'fill in the search string',
    take: ({ view }, text) => (view.search = readableName(text)),
  },
  {
    name: '--search-options',
    value: { label: 'LIST', choices: SEARCH_OPTIONS, isList: true },
    section: 'window',
    help: 'set the search switches',
    take: ({ view }, list) => (view.searchOptions = list.split(',') as SearchOption[]),
  },
  {
    name: '--theme',
    value: { label: 'NAME', choices: THEME_NAMES },
    section: 'window',
    help: 'choose the theme',
    take: ({ view }, theme) => (view.theme = theme as Theme),
  },
  {
    name: '--color',
    value: { label: 'COLOUR' },
    section: 'window',
    help: "set the window's colour, such as '#6E6EFF'",
    take: ({ view }, color) => (view.color = color),
  },
  {
    name: '--font',
    value: { label: 'FONT' },
    section: 'window',
    help: "set the text's font, such as '{DejaVu Sans Mono} 11'",
    take: ({ view }, font) => (view.font = font),
  },
  {
    name: '--wrap',
    section: 'window',
    help: 'wrap long lines',
    take: ({ view }) => (view.wrap = true),
  },
  {
    name: '--line-numbers',
    section: 'window',
    help: 'number the lines',
    take: ({ view }) => (view.lineNumbers = true),
  },
  {
    name: '--menu-bar',
    value: { label: 'SWITCH', choices: ['on', 'off'] },
    section: 'window',
    help: 'show the menu bar (by default the theme decides)',
    take: ({ view }, text) => (view.menuBar = text as 'on' | 'off'),
  },
];

export function optionsOf(script: string): readonly ViewerOption[] {
  return VIEWER_OPTIONS.filter(({ section }) => script === 'xpg' || section !== 'command');
}

/** The operand at an index, with what the options before it said of it. */
export function operandAt(
  { operands, choices = [], sources }: Pick<Draft, 'operands' | 'choices' | 'sources'>,
  index: number,
): Operand {
  const chosen = (wanted: ChoiceKind): string | undefined =>
    choices.findLast(({ kind, from }) => kind === wanted && from <= index)?.value;
  const syntax = chosen('syntax');
  return {
    ...sources?.[index],
    path: operands[index],
    zone: chosen('zone'),
    syntax: syntax === AUTO_SYNTAX ? undefined : syntax,
  };
}

/** Whether any option works on entries. If so, entries that share a line are split into a row each. */
function hasLogOption(request: ViewerRequest): boolean {
  const { view, merge, explain, countedKey, templates, format } = request;
  return [
    view.filters.flatMap(alternativesOf).some(({ test }) => test.kind !== 'text' || test.records),
    view.columns,
    view.timeline,
    view.workbench,
    view.details,
    view.changes,
    explain,
    countedKey,
    format,
    templates?.length,
    merge,
  ].some(Boolean);
}

/** The logs to open: one for each file or, with --merge or --changes, one for all of them. */
export function logsNamedIn(request: ViewerRequest): MergeRequest[] {
  const { merge = false, rotated = false, encoding, follow, templates, view } = request;
  const all = request.operands.map((_, index) => operandAt(request, index));
  const groups = merge || view.changes ? [all] : all.map((operand) => [operand]);
  const splitsEntries = hasLogOption(request);
  const logs = groups.map((operands) => ({
    operands,
    merge,
    rotated,
    encoding,
    follow,
    templates,
    sourceChoices: request.sourceChoices,
    splitsEntries,
  }));
  return view.changes ? logs.map((log) => asOneLog(log, view.baselines)) : logs;
}
