// The options of xpg and shofil.tk. Saved sessions hold them too: see gui/viewer/view-state.ts.
import type { ViewState } from '../gui/viewer/view-state';
import { SEARCH_OPTIONS, THEME_NAMES } from '../gui/viewer/view-state';
import { UserError } from '../system/errors';
import { readableName } from '../system/file-names';
import type { Filter, Test } from '../text';
import { canonicalEncoding, checkPattern, patternOf, textFilter } from '../text';
import type { CommandLine, Handlers } from './options';
import { oneOf, parseCommandLine, wholeNumber } from './options';

export interface ViewerRequest extends CommandLine {
  view: ViewState;
  encoding?: string;
  follow?: boolean;
  output?: 'rows' | 'count';
}

function filterHandlers(filters: Filter[]): Handlers {
  const change = (
    name: string,
    changes: Partial<Filter>,
    testChanges: Partial<Test> = {},
  ): void => {
    const last = filters.pop();
    if (!last) throw new UserError(`${name} must come after the --matches that it applies to.`);
    filters.push({ ...last, ...changes, test: { ...last.test, ...testChanges } });
  };
  return {
    '--matches': (text: string) => filters.push(textFilter(readableName(text))),
    '--context': (text: string) =>
      change('--context', { context: wholeNumber('--context', text, 0) }),
    '--case': () => change('--case', {}, { caseSensitive: true }),
    '--not': () => change('--not', { not: true }),
    '--regexp': () => change('--regexp', {}, { regexp: true }),
    '--records': () => change('--records', {}, { records: true }),
  };
}

function viewHandlers(view: ViewState): Handlers {
  return {
    '--line': (text: string) => (view.line = wholeNumber('--line', text, 1)),
    '--search': (text: string) => (view.search = readableName(text)),
    '--search-options': (list: string) =>
      (view.searchOptions = list
        .split(',')
        .map((name: string) => oneOf('--search-options', name, SEARCH_OPTIONS))),
    '--theme': (name: string) => (view.theme = oneOf('--theme', name, THEME_NAMES)),
    '--color': (color: string) => (view.color = color),
    '--font': (font: string) => (view.font = font),
    '--wrap': () => (view.wrap = true),
    '--line-numbers': () => (view.lineNumbers = true),
  };
}

export function parseViewerOptions(args: readonly string[], extra: Handlers): ViewerRequest {
  const filters: Filter[] = [];
  const request: Omit<ViewerRequest, keyof CommandLine> = { view: { filters } };
  const setOutput = (output: ViewerRequest['output']): void => {
    if ((request.output ??= output) !== output)
      throw new UserError('Give --stdout or --count, not both.');
  };
  const handlers: Handlers = {
    ...extra,
    ...filterHandlers(filters),
    ...viewHandlers(request.view),
    '--stdout': () => setOutput('rows'),
    '--count': () => setOutput('count'),
    '--follow': () => (request.follow = true),
    '--encoding': (name: string) => (request.encoding = canonicalEncoding(name)),
  };
  const other = (word: string): boolean =>
    /^\+\d+$/.test(word) && !!handlers['--line'](word.slice(1));
  const line = parseCommandLine(args, { handlers, other });
  for (const filter of filters) checkPattern(patternOf(filter.test));
  if (request.follow && request.output === 'count') {
    throw new UserError('--count cannot go with --follow: a followed file has no end.');
  }
  return { ...request, ...line };
}
