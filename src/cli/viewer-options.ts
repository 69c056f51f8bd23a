// Reads the command line of xpg and shofil.tk, by the table of options.
import { UserError } from '../system/errors';
import { type MarkedFilter, typedFilter, unmarked, withAlternativesJoined } from '../query';
import { addImplied } from './implied';
import { type Draft, type ViewerOption, type ViewerRequest, optionsOf } from './option-table';
import { type Handlers, oneOf, parseCommandLine } from './options';
import { informationHandlers } from './usage';
import { templateOf } from '../log';

export type { ViewerRequest };

function handlerOf({ name, value, take }: ViewerOption, request: Draft): Handlers[string] {
  if (!value) return () => take(request, '', name);
  return (text: string) => {
    if (value.choices)
      for (const item of value.isList ? text.split(',') : [text]) oneOf(name, item, value.choices);
    return take(request, text, name);
  };
}

/** Refuses the options that ask for another kind of output than the report of `--changes`. */
function checkChanges({ view, output, plain, follow, format }: Draft): void {
  const refuse = (option: string, reason: string): never => {
    throw new UserError(`${option} cannot go with --changes: ${reason}.`);
  };
  if (output?.startsWith('count')) refuse(`--${output}`, 'it prints a report, not counts');
  if (plain) refuse('--plain', 'it prints a report, not rows');
  if (!output) return;
  if (follow && format && format !== 'json')
    refuse(`--output ${format} with --follow`, 'each event is a report of its own, so use json');
  if (view.columns) refuse('--columns', 'it prints a report, not rows');
  if (view.line)
    refuse(
      '--line',
      'the report covers the whole log. Give --since to say where to suspect trouble',
    );
}

function checkExplain({ view, output, follow }: Draft): void {
  const asksMore = view.filters.length > 0 || view.columns || view.changes || follow;
  if (asksMore || output?.startsWith('count'))
    throw new UserError(
      '--explain says how files are read, so it takes no filter, count, columns, --changes or --follow.',
    );
}

function joinedByOrs(filters: readonly MarkedFilter[], ors: readonly number[]): MarkedFilter[] {
  if (ors.some((place, at) => place === 0 || place === filters.length || place === ors[at - 1]))
    throw new UserError('--or goes between two filters, as in --level error --or --matches panic.');
  return withAlternativesJoined(
    filters.map((each, at) => (ors.includes(at) ? { ...each, or: true } : each)),
  );
}

export function parseViewerOptions(script: string, args: readonly string[]): ViewerRequest {
  const request: Draft = { view: { filters: [] }, operands: [], parses: [], ors: [] };
  const handlers: Handlers = {
    ...informationHandlers(script),
    ...Object.fromEntries(
      optionsOf(script).map((option) => [option.name, handlerOf(option, request)]),
    ),
  };
  const other = (word: string): boolean =>
    /^\+\d+$/.test(word) && !!handlers['--line'](word.slice(1));
  const line = parseCommandLine(args, { handlers, other, operands: request.operands });
  // Only now is it known which filters have --case.
  const marked = joinedByOrs(request.view.filters.map(typedFilter), request.ors);
  if (marked.some(({ isOff, step }) => isOff || step)) request.view.markedFilters = marked;
  request.view.filters = marked.filter(({ isOff }) => !isOff).map(unmarked);
  if (request.explain) checkExplain(request);
  if (request.format || request.explain) request.output ??= 'rows';
  addImplied(request);
  if (request.view.changes) checkChanges(request);
  if (request.format && request.plain) throw new UserError('Give --plain or --output, not both.');
  if (request.stats !== undefined && request.output !== 'count-by')
    throw new UserError('--stats goes with --count-by, as in --count-by 5m --stats ms.');
  if (request.plain && request.output !== 'rows')
    throw new UserError('--plain goes with --stdout.');
  const lastChoice = request.choices?.at(-1);
  if (line.operands.length > 0 && lastChoice?.from === line.operands.length)
    throw new UserError(`--${lastChoice.kind} applies to the files after it, and none follows.`);
  if (line.operands.length > 0 && request.sources?.[line.operands.length])
    throw new UserError('--label names the source after it, and none follows.');
  if (request.follow && request.output?.startsWith('count'))
    throw new UserError(`--${request.output} cannot go with --follow: a followed file has no end.`);
  const { parses, ...rest } = request;
  if (parses.length > 0)
    rest.templates = parses.map(({ text, isRegexp }) => templateOf(text, isRegexp));
  return { ...rest, ...line };
}
