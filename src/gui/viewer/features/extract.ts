// ShowAllMatches: it opens a window with one more filter, and tints what the filters matched.
import { UserError } from '../../../system/errors';
import { checkPattern, patternOf, textFilter } from '../../../text';
import type { Contribution, Host } from '../host';
import { Tag } from '../pane/page';
import { rememberSearch } from '../state/history';

export function extract({
  model: { shown },
  widgets,
  window,
  opener,
  notices,
}: Host): Contribution {
  const { searchString, context, extractCase, extractNot } = widgets.variables;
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
    checkPattern(patternOf(filter.test));
    opener.openFiltered([...shown.filters, filter]);
    void rememberSearch(text).then((trouble) => trouble && notices.flash(trouble));
  }

  context.onChange((lines) => shown.setContext(lines));
  return {
    commands: [
      {
        label: 'ShowAllMatches',
        menu: 'extract',
        keys: ['Ctrl+Return'],
        button: 'buttGETmatches',
        run: showAllMatches,
      },
      { label: 'SAM RegExp', menu: 'extract', keys: ['Ctrl+E'], toggles: regexp },
      { label: 'SAM Records', menu: 'extract', keys: ['Ctrl+R'], toggles: records },
    ],
    highlights: () => ({
      tints: shown.filters
        .filter(({ not }) => !not)
        .map(({ test }) => ({ pattern: patternOf(test), tag: Tag.extracted })),
    }),
    saved: () => ({ filters: shown.filters }),
  };
}
