// ShowAllMatches adds a step to the chain. This feature also tints what the filters matched.
import { logOf } from '../../../log';
import { UserError } from '../../../system/errors';
import { alternativesOf, checkFilter, escapedForRegexp, termIn, textFilter } from '../../../query';
import type { Command, Contribution, FeatureHost } from '../host';
import { summaryOf } from '../model/heading';
import { selectedString } from '../model/selected-string';
import { Tag } from '../pane/page';
import { rememberSearch } from '../state/history';

export function extract(host: FeatureHost): Contribution {
  const { model, widgets, window, layout, notices, file } = host;
  const { shown, chain } = model;
  const { searchString, context, extractNot, searchCase } = widgets.variables;
  // A layout that edits filters has one case switch for searching and filtering, and a context for each step.
  const { editsFilters, wording } = layout;
  const extractCase = editsFilters ? searchCase : widgets.variables.extractCase;
  const regexp = window.app.variable(false);
  const records = window.app.variable(false);

  function showAllMatches(): void {
    const text = searchString.get();
    if (text === '') throw new UserError('Need a search string for ShowAllMatches.');
    const filter = textFilter(text, {
      context: context.get(),
      caseSensitive: extractCase.get(),
      not: extractNot.get(),
      regexp: regexp.get(),
      records: records.get(),
    });
    checkFilter(filter);
    layout.addStep([filter]);
    void rememberSearch(text).then((problem) => problem && notices.flash(problem));
  }

  function filterBySelection(not: boolean): void {
    const text = selectedString(model);
    // In a plain string, a bar would separate alternatives.
    const hasBar = text.includes('|');
    const filter = textFilter(hasBar ? escapedForRegexp(text) : text, {
      not,
      regexp: hasBar,
      context: context.get(),
      caseSensitive: extractCase.get(),
      // A layout that edits filters has no Records switch, and takes whole entries if the log has timestamps.
      records: editsFilters
        ? logOf(shown.rows.document).fieldNames.includes('time')
        : records.get(),
    });
    layout.addStep([filter]);
  }

  // The context control follows the last filter. A NOT filter ignores the control, so it is reset after one.
  let last = chain.filters.at(-1);
  if (editsFilters) context.set(0);
  chain.changed.listen(() => {
    if (editsFilters) return;
    const old = last;
    last = chain.filters.at(-1);
    const lines = last?.context ?? 0;
    if (old !== last && (old?.not || lines !== (old?.context ?? 0))) context.set(lines);
  });
  shown.replaced.listen(() =>
    window.attention.setTitle(wording.title(file.names.short, shown.filters)),
  );
  context.onChange((lines) => chain.setContext(lines));
  const menu = 'Filter/switches';
  const commands: Command[] = [
    {
      label: 'ShowAllMatches',
      menu: 'Filter/extract',
      keys: ['Ctrl+Return'],
      button: 'buttGETmatches',
      run: showAllMatches,
    },
    { label: 'SAM CaseSense', menu, toggles: extractCase },
    { label: 'SAM NOT', menu, toggles: extractNot },
    { label: 'SAM RegExp', menu, keys: ['Ctrl+E'], toggles: regexp },
    { label: 'SAM Records', menu, keys: ['Ctrl+R'], toggles: records },
    {
      label: 'Take out a filter',
      menu: 'Filter/chain',
      submenu: 'chain',
      items: () =>
        shown.filters.map((filter) => ({
          label: summaryOf(filter),
          run: () => chain.removeFilters((each) => each === filter),
        })),
    },
  ];
  return {
    commands: editsFilters ? [] : commands,
    onSelection: [
      { label: wording.keepSelection, run: () => filterBySelection(false) },
      { label: 'Hide these lines', run: () => filterBySelection(true) },
    ],
    highlights: () => ({
      tints: shown.filters.flatMap(alternativesOf).flatMap(({ test, not }) => {
        const term = not ? undefined : termIn(test);
        return term ? [{ term, tag: Tag.extracted }] : [];
      }),
    }),
    saved: () => ({ filters: shown.filters }),
  };
}
