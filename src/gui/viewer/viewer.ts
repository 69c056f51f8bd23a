// One viewer window: its parts, and what joins them.
import type { AppWindow } from '../../kit';
import { UserError } from '../../system/errors';
import { throttled } from '../../system/pacing';
import type { Filter, Pattern, Replacement } from '../../text';
import { patternOf } from '../../text';
import type { Menu } from '../../tk';
import { Appearance } from './appearance';
import { offerSelection } from './clipboard';
import { print } from './commands';
import { Content } from './content';
import { MainArea } from './frames/main-area';
import { OptionsBar } from './frames/options-bar';
import { Overview } from './frames/overview';
import { SearchBar } from './frames/search-bar';
import { Status } from './frames/status';
import { buildTopBar } from './frames/top-bar';
import type { Variables } from './frames/variables';
import { createVariables } from './frames/variables';
import { Jobs } from './jobs';
import { bindKeys } from './keys';
import { fillMenu } from './menu';
import { bindMouse } from './mouse';
import { Navigator } from './navigator';
import type { OpenFile } from './open-file';
import { openViewerOn, showHelp, viewFile } from './opening';
import { keptTag } from './pane/inks';
import type { Highlights, Tint } from './pane/page';
import { Tag } from './pane/page';
import { TextPane } from './pane/text-pane';
import { progressReporter } from './progress-report';
import { SearchControl } from './search-control';
import { Selection } from './selection';
import type { SearchOption, ViewState } from './view-state';
import { SEARCH_OPTIONS, restoreArguments } from './view-state';

const REFRESH_INTERVAL_MS = 40;
const OVERVIEW_INTERVAL_MS = 300;

export class Viewer {
  readonly variables: Variables;
  readonly appearance: Appearance;
  readonly content: Content;
  readonly selection: Selection = new Selection();
  readonly searchBar: SearchBar;
  readonly optionsBar: OptionsBar;
  readonly area: MainArea;
  readonly status: Status;
  readonly overview: Overview;
  readonly jobs: Jobs = new Jobs((message?: string) => this.status.set('job', message));
  readonly pane: TextPane;
  readonly navigator: Navigator;
  readonly search: SearchControl;

  constructor(
    readonly window: AppWindow,
    readonly file: OpenFile,
    view: ViewState,
  ) {
    const { source } = file;
    this.variables = createVariables(window.app, view, source.isFollowing);
    this.appearance = new Appearance(window, view, showHelp);
    this.content = new Content(source, file.name, view.filters);

    buildTopBar(window, file.label, {
      buttExit: () => window.requestClose(),
      buttHelp: () => this.showHelp(),
      buttSide: () => (this.area.swapSides(), this.overview.draw()),
      buttClear: () => this.search.clearString(),
      buttOpts: () => this.optionsBar.toggle(this.searchBar.frame),
      buttPrint: () => print(this),
    });
    this.searchBar = new SearchBar(window, this.variables, {
      search: () => this.search.search(),
      showAllMatches: () => this.search.showAllMatches(),
    });
    this.optionsBar = new OptionsBar(window, this.variables, {
      chooseColor: () => this.appearance.chooseColor(),
      chooseFont: () => this.appearance.chooseFont(),
      editSettings: async () => (await import('../../kit/settings-editing')).editSettings(),
      fillMenu: (menu: Menu) => fillMenu(this, menu),
    });
    this.area = new MainArea(window);
    this.status = new Status(window, this.area);
    this.overview = new Overview(this.area, (line: number) =>
      this.navigator.goToLine(line, 'centre'),
    );
    this.pane = new TextPane(this.area, this.content.rows, {
      fonts: window.app.fonts,
      fontName: window.style.fonts.text,
      highlights: () => this.highlights(),
      sticksToEnd: () => source.isFollowing && !this.content.isLoading,
    });
    this.navigator = new Navigator(this);
    this.search = new SearchControl(this);

    bindKeys(this);
    bindMouse(this);
    offerSelection(this);
    this.followControls();
    this.followContent();

    window.app.root.onDestroy(() => {
      if (this.jobs.cancel().includes('Saving'))
        window.report(new UserError('Nothing was saved: the window was destroyed meanwhile.'));
      this.content.close();
    });
    file.add(this);
    window.beforeClose(() => this.finishWriting());
    if (view.line !== undefined) this.returnToLine(view.line - 1);
    else if (source.isFollowing && view.filters.length === 0) this.pane.toEnd();
    window.session.restoreWith(() => restoreArguments(this.state, source));
  }

  /** Another window on the same file. WinColor and TxtFont are for one window only. */
  openRelated(filters: readonly Filter[]): Viewer {
    return openViewerOn(this.file, this.window.inheritedWish, { ...this.inheritedState, filters });
  }

  openFile(path: string): void {
    viewFile(path, this.window.inheritedWish, { ...this.inheritedState, filters: [] });
  }

  showHelp(): void {
    showHelp('shofil.hlp', this.window.inheritedWish, this.appearance.theme);
  }

  /** Escape: stops what the user waits for, or else the scan, or else leaves the entry. */
  cancel(): void {
    const [job] = this.jobs.cancel();
    if (job) return this.status.flash(`${job}: cancelled.`);
    if (this.content.rows.isBusy && !this.content.source.isFollowing)
      return this.content.rows.stop();
    this.area.text.focus();
  }

  /** A save or a print that is under way is finished before the window goes. */
  private async finishWriting(): Promise<boolean> {
    const writing = this.jobs.endOf(['Saving', 'Printing']);
    if (!writing) return true;
    this.status.flash('This window will close when the writing is done.');
    return writing;
  }

  private get inheritedState(): Omit<ViewState, 'filters'> {
    return {
      theme: this.appearance.theme,
      wrap: this.variables.wrap.get(),
      lineNumbers: this.variables.lineNumbers.get(),
    };
  }

  private get state(): ViewState {
    const { searchString, searchCase, searchRegexp, backward } = this.variables;
    const switches = { case: searchCase, regexp: searchRegexp, backward };
    const { topLine } = this.navigator;
    const isTailing = this.pane.isPinnedToEnd && this.content.source.isFollowing;
    return {
      ...this.inheritedState,
      ...this.appearance.state,
      filters: this.content.filters,
      line:
        topLine === undefined ||
        isTailing ||
        (topLine === 0 && !this.content.extract && !this.content.source.isFollowing)
          ? undefined
          : Math.max(0, topLine - this.content.firstLineOfFile) + 1,
      search: searchString.get(),
      searchOptions: SEARCH_OPTIONS.filter((name: SearchOption) => switches[name].get()),
    };
  }

  private highlights(): Highlights {
    const { file, content, search, navigator } = this;
    const tint = (pattern: Pattern | undefined, tag: string): Tint[] =>
      pattern ? [{ pattern, tag }] : [];
    const tints = [
      ...content.filters.flatMap((filter: Filter) =>
        filter.not ? [] : tint(patternOf(filter), Tag.extracted),
      ),
      ...tint(search.pattern, Tag.found),
      ...file.keptPatterns.flatMap((pattern: Pattern | undefined, index: number) =>
        tint(pattern, keptTag(index)),
      ),
    ];
    const rowTags = (key: number): string[] => {
      const isMarked = file.marks.has(content.rows.lineOf(key) ?? -1);
      return isMarked ? [Tag.marked] : key === navigator.target ? [Tag.target] : [];
    };
    return { selected: this.selection.ranges, tints, rowTags };
  }

  private returnToLine(line: number): void {
    this.navigator.goToLine(line, 'quietly').catch((error: unknown) => this.window.report(error));
  }

  private followControls(): void {
    const { variables, pane, content, appearance, window } = this;
    const applyLook = (): void => {
      [pane.wraps, pane.numbersLines] = [variables.wrap.get(), variables.lineNumbers.get()];
      pane.setLook(appearance.textBackground, appearance.font);
      this.overview.draw(appearance.textBackground);
    };
    applyLook();
    appearance.changed.listen(applyLook);
    variables.wrap.onChange(applyLook);
    variables.lineNumbers.onChange(applyLook);
    variables.context.onChange((context: number) => content.setContext(context));
    variables.follow.onChange((follow: boolean) => {
      if (follow === content.source.isFollowing) return;
      content.source.setFollowing(follow);
      if (follow) pane.toEnd();
    });
    this.selection.changed.listen(() => pane.redraw());
    for (const name of ['searchString', 'searchCase', 'searchRegexp', 'backward'] as const)
      variables[name].onChange(window.session.touch);
    pane.drawn.listen(window.session.touch);
  }

  private followContent(): void {
    const { content, pane, window, variables, file } = this;
    const { source } = content;
    const report = progressReporter(this);
    const showOverview = throttled(
      OVERVIEW_INTERVAL_MS,
      () => window.isOpen && file.showOverview(this),
    );
    const refresh = throttled(REFRESH_INTERVAL_MS, () => {
      if (!window.isOpen) return;
      if (variables.follow.get() !== source.isFollowing) variables.follow.set(source.isFollowing);
      report();
      pane.redraw();
      if (content.extract) showOverview();
    });
    report();
    content.changed.listen(refresh);
    window.app.root.onDestroy(
      source.rotated.listen(() =>
        this.status.flash('The file was rotated. The new one follows the old.'),
      ),
    );
    pane.readFailed.listen(() => source.checkFile());
    content.replaced.listen((replacement: Replacement) => {
      const { topLine } = this.navigator;
      if (this.jobs.cancel().includes('Saving'))
        window.note('Nothing was saved: the text changed meanwhile.');
      this.selection.select(undefined);
      this.search.state.startFrom(undefined);
      this.navigator.target = undefined;
      this.overview.show(undefined);
      pane.setRows(content.rows);
      if (replacement === 'new-text')
        this.status.flash('The file was truncated or rewritten, so its old lines are gone.');
      else if (topLine !== undefined && !pane.isPinnedToEnd) this.returnToLine(topLine);
      refresh();
    });
  }
}
