// Joins the search entry and its switches to the Search, and says what came of it.
import { UserError } from '../../system/errors';
import type { Filter, Pattern, Position } from '../../text';
import { checkPattern, patternOf, rangeChunks } from '../../text';
import { BREAK } from '../../tk';
import { percent } from './jobs';
import { KEPT_COLOR_COUNT } from './pane/inks';
import type { Outcome, Query } from './search';
import { Search } from './search';
import { isEmpty } from './selection';
import { HistoryWalk, rememberSearch } from './state/history';
import type { Viewer } from './viewer';

/** With N below 3, this many lines stay in view beyond a hit. */
const USUAL_LINES_BEYOND_HIT = 4;

export class SearchControl {
  readonly state: Search;
  /** The last that was searched for. Its matches are tinted. */
  pattern?: Pattern;

  private queue: Promise<unknown> = Promise.resolve();
  private clearedString = '';
  private returnsFocus = false;

  constructor(private readonly viewer: Viewer) {
    const { content, pane, selection, searchBar, variables } = viewer;
    this.state = new Search(content, () => {
      pane.inks.alternateHitLook();
      selection.select(undefined);
    });
    const { entry } = searchBar;
    const onReturn = (): unknown => {
      if (this.returnsFocus) viewer.area.text.focus();
      return this.search();
    };
    entry.bind('<Return>', onReturn);
    entry.bind('<KP_Enter>', onReturn);
    entry.bind('<FocusOut>', () => (this.returnsFocus = false));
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

  /** After `/`, as in a pager, Return gives the keys back to the text. */
  focusEntry(returnsFocus: boolean): void {
    this.viewer.searchBar.entry.focus();
    this.viewer.searchBar.entry.selectAll();
    this.returnsFocus = returnsFocus;
  }

  /** On an empty entry, it brings back what it cleared. */
  clearString(): void {
    const { searchString } = this.viewer.variables;
    const text = searchString.get();
    searchString.set(text === '' ? this.clearedString : '');
    if (text !== '') this.clearedString = text;
  }

  /** Presses that come while a search runs wait their turn, so that each moves on by one hit. */
  async search(reversed: boolean = false): Promise<void> {
    const { jobs, variables, pane } = this.viewer;
    const pattern = this.typedPattern("Need a search string for 'Search (again)'.");
    if (pattern.text !== this.pattern?.text) jobs.cancel('Searching');
    this.pattern = pattern;
    pane.redraw();
    const query: Query = { pattern, reversed, backward: variables.backward.get() };
    const before = this.queue;
    const job = jobs.run(
      'Searching',
      async (abort: AbortSignal, onProgress: (progress: string) => void) => {
        await before;
        abort.throwIfAborted();
        this.show(
          pattern,
          await this.state.next(query, abort, (fraction: number) => onProgress(percent(fraction))),
        );
      },
    );
    this.queue = job.catch(() => undefined);
    this.remember(pattern.text);
    await job;
  }

  showAllMatches(): void {
    const { variables, content } = this.viewer;
    const filter: Filter = {
      text: variables.searchString.get(),
      context: variables.context.get(),
      caseSensitive: variables.extractCase.get(),
      not: variables.extractNot.get(),
      regexp: variables.extractRegexp.get(),
      records: variables.extractRecords.get(),
    };
    if (filter.text === '') throw new UserError('Need a search string for ShowAllMatches.');
    checkPattern(patternOf(filter));
    this.viewer.openRelated([...content.filters, filter]);
    this.remember(filter.text);
  }

  /** For a string that has a colour already, it takes the colour away. */
  keepColor(): void {
    const { file } = this.viewer;
    const pattern = this.typedPattern('Type the string to colour in the search entry first.');
    const index = file.keptPatterns.findIndex((kept?: Pattern) => kept?.text === pattern.text);
    const free = [...file.keptPatterns, undefined].indexOf(undefined);
    if (index < 0 && free >= KEPT_COLOR_COUNT)
      throw new UserError(`All ${KEPT_COLOR_COUNT} colours are in use. Remove some first.`);
    file.keptPatterns[index < 0 ? free : index] = index < 0 ? pattern : undefined;
    file.redraw();
  }

  /** Line.Column, as Tk writes it. */
  describePlace(position: Position | undefined): string {
    const { rows } = this.viewer.content;
    if (!position) return '1.0';
    let column = 0;
    for (const chunk of position.at > 0
      ? rangeChunks(rows, { from: { row: position.row, at: 0 }, to: position })
      : []) {
      for (let index = 0; index < chunk.length; index++)
        column += Number((chunk[index] & 0xc0) !== 0x80);
    }
    const line = position.row < 0 ? 0 : rows.lineOf(position.row);
    return `${line === undefined ? '(not counted yet)' : line + 1}.${column}`;
  }

  private typedPattern(ifEmpty: string): Pattern {
    const { searchString, searchRegexp, searchCase } = this.viewer.variables;
    const pattern: Pattern = {
      text: searchString.get(),
      syntax: searchRegexp.get() ? 'regexp' : 'literal',
      caseSensitive: searchCase.get(),
    };
    if (pattern.text === '') throw new UserError(ifEmpty);
    checkPattern(pattern);
    return pattern;
  }

  private remember(text: string): void {
    void rememberSearch(text).then(
      (trouble?: string) => trouble && this.viewer.status.flash(trouble),
    );
  }

  private show({ text }: Pattern, { hit, from, backward, hitCount }: Outcome): void {
    const { pane, selection, variables, window, navigator } = this.viewer;
    if (hit) {
      const context = variables.context.get();
      // An empty match has nothing to highlight but its row.
      navigator.target = isEmpty(hit) ? hit.from.row : undefined;
      selection.addHit(hit);
      return pane.reveal(
        hit,
        (context < 3 ? USUAL_LINES_BEYOND_HIT : context) * (backward ? -1 : 1),
      );
    }
    const verdict =
      hitCount === 0
        ? `No string match for string:\n${text}`
        : `No further string matches for string:\n${text}\n\nTotal Matches found/high-lighted: ${hitCount}`;
    const place = from || !backward ? this.describePlace(from) : 'the end';
    window.note(
      `${verdict}\n\nSearch Direction:   ${backward ? '-backward' : '-forward'}\nLast search-start location (Line.Column): ${place}`,
    );
  }
}
