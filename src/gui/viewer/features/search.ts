// Search(again): the entry, its history and switches, and the note shown when no hit is left.
import { BREAK } from '../../../tk';
import { typedTerm } from '../frames/variables';
import type { Contribution, FeatureHost } from '../host';
import { describePlace } from '../model/ranges';
import type { SearchResult } from '../model/search';
import { Tag } from '../pane/page';
import { HistoryWalk, rememberSearch } from '../state/history';
import { SEARCH_OPTIONS } from '../view-state';

/** With fewer than 3 context lines set, this many lines stay in view beyond a hit. */
const USUAL_LINES_BEYOND_HIT = 4;

function show(
  { model, view, widgets, window, layout, notices }: FeatureHost,
  text: string,
  outcome: SearchResult,
): void {
  const { hit, from, backward, hitCount } = outcome;
  if (hit) {
    const context = widgets.variables.context.get();
    return view.reveal(hit, (context < 3 ? USUAL_LINES_BEYOND_HIT : context) * (backward ? -1 : 1));
  }
  const brief = layout.wording.endOfSearch?.(text, hitCount);
  if (brief) return notices.flash(brief);
  const message =
    hitCount === 0
      ? `No string match for string:\n${text}`
      : `No further string matches for string:\n${text}\n\nTotal Matches found/high-lighted: ${hitCount}`;
  const place = from || !backward ? describePlace(model.shown.rows, from) : 'the end';
  window.note(
    `${message}\n\nSearch Direction:   ${backward ? '-backward' : '-forward'}\nLast search-start location (Line.Column): ${place}`,
  );
}

async function searchAgain(host: FeatureHost, reversed: boolean = false): Promise<void> {
  const { variables } = host.widgets;
  const term = typedTerm(variables, host.layout.wording.nothingToFind);
  const outcome = host.model.search.next({ term, reversed, backward: variables.backward.get() });
  host.view.redraw();
  void rememberSearch(term.text).then((problem) => problem && host.notices.flash(problem));
  show(host, term.text, await outcome);
}

function bindHistory({ widgets: { entry, variables } }: FeatureHost): void {
  const walk = new HistoryWalk();
  // With nothing to recall, these keys scroll, as they do in the original.
  const recall = (text: string | undefined): unknown => {
    if (text === undefined) return undefined;
    variables.searchString.set(text);
    entry.showEnd();
    return BREAK;
  };
  entry.bind('<Up>', () => recall(walk.older(variables.searchString.get())));
  entry.bind('<Down>', () => recall(walk.newer(variables.searchString.get())));
}

export function search(host: FeatureHost): Contribution {
  const { model, view, widgets, window } = host;
  const { entry } = widgets;
  const { wording, editsFilters } = host.layout;
  const { searchString, searchCase, searchRegexp, backward } = widgets.variables;
  const switches = { case: searchCase, regexp: searchRegexp, backward };
  let clearedString = '';
  let returnsFocus = false;

  /** After `/`, as in a pager, Return gives the focus back to the text. */
  function focusEntry(key?: string): void {
    entry.focus();
    entry.selectAll();
    returnsFocus = key === '/';
  }

  /** If the entry is already empty, restores the string that was last cleared. */
  function clearString(): void {
    const text = searchString.get();
    searchString.set(text === '' ? clearedString : '');
    if (text !== '') clearedString = text;
  }

  for (const sequence of ['<Return>', '<KP_Enter>']) {
    entry.bind(sequence, () => {
      if (returnsFocus) widgets.area.text.focus();
      return searchAgain(host);
    });
  }
  entry.bind('<FocusOut>', () => (returnsFocus = false));
  bindHistory(host);
  model.search.seriesBegan.listen(() => view.alternateHitStyle());
  for (const variable of [searchString, ...Object.values(switches)])
    variable.onChange(window.session.touch);

  return {
    commands: [
      { label: 'Find', menu: 'Search/find', keys: ['Ctrl+F', '/'], run: focusEntry },
      {
        name: 'findNext',
        label: 'Next hit',
        menu: 'Search/find',
        keys: ['F3', 'n'],
        button: 'buttSEARCH',
        tool: 'Find',
        isBesideField: true,
        run: () => searchAgain(host),
      },
      {
        label: 'Previous hit',
        menu: 'Search/find',
        keys: ['Shift+F3', 'N'],
        run: () => searchAgain(host, true),
      },
      { label: wording.backward, menu: 'Search/switches', toggles: backward },
      { label: wording.matchCase, menu: 'Search/switches', toggles: searchCase },
      {
        label: wording.regexp,
        menu: 'Search/switches',
        // A field that also filters has one RegExp switch for both, which takes the filter switch's key.
        keys: editsFilters ? ['Ctrl+E'] : [],
        toggles: searchRegexp,
      },
      { button: 'buttClear', run: clearString },
    ],
    highlights: () => ({
      tints: model.search.term && [{ term: model.search.term, tag: Tag.found }],
    }),
    saved: () => ({
      search: searchString.get(),
      searchOptions: SEARCH_OPTIONS.filter((name) => switches[name].get()),
    }),
  };
}
