// Builds one viewer window, and installs the features in it.
import { setMaxListeners } from 'node:events';
import type { AppWindow } from '../../kit';
import { throttled } from '../../system/pacing';
import { FEATURES } from './features';
import type { ButtonName } from './frames/buttons';
import type { MainArea } from './frames/main-area';
import { Status } from './frames/status';
import { createVariables } from './frames/variables';
import type {
  Command,
  Contribution,
  FeatureHost,
  WindowKind,
  WindowLayout,
  Opener,
  Panel,
} from './host';
import { bindKeys } from './keys';
import type { Chain } from './model/chain';
import { createModel, type Model } from './model/model';
import { Navigation } from './model/navigation';
import { type Highlights, tagKeepingLevel } from './pane/page';
import { TextPane } from './pane/text-pane';
import { type ViewState, restoreArguments } from './view-state';
import type { ViewedFile } from './viewed-file';

const REDRAW_INTERVAL_MS = 40;
/** A full page is redrawn less often, since further rows change only the scrollbar. */
const FULL_PAGE_REDRAW_INTERVAL_MS = 160;

/** What the features of one window have declared, taken together. */
class Contributions {
  readonly all: Contribution[] = [];

  get commands(): Command[] {
    return this.all.flatMap(({ commands = [] }) => commands);
  }

  get panels(): Panel[] {
    return this.all.flatMap(({ panels = [] }) => panels);
  }

  /** `choose` picks one of the tags that features give a row. */
  highlights(choose: (tags: readonly string[]) => string | undefined): Required<Highlights> {
    const parts = this.all.flatMap((each) => each.highlights?.() ?? []);
    return {
      selected: parts.flatMap(({ selected = [] }) => selected),
      tints: parts.flatMap(({ tints = [] }) => tints),
      rowTag: (key) => choose(parts.flatMap((part) => part.rowTag?.(key) ?? [])),
    };
  }

  state(...kinds: ('saved' | 'inherited')[]): ViewState {
    const parts = this.all.flatMap((each) => kinds.map((kind) => each[kind]?.()));
    return parts.reduce<ViewState>((state, part) => ({ ...state, ...part }), { filters: [] });
  }
}

/** Builds a panel when it is first switched on, and returns the focus to the text when it is switched off. */
function installPanel(panel: Panel, layout: WindowLayout): void {
  let setShown: ((isShown: boolean) => void) | undefined;
  function apply(): void {
    (setShown ??= layout.place(panel))(panel.isOn.get());
    if (!panel.isOn.get()) layout.widgets.area.text.focus();
  }
  panel.isOn.onChange(apply);
  if (panel.isOn.get()) apply();
}

function buildPane(
  window: AppWindow,
  area: MainArea,
  model: Model,
  features: Contributions,
  { showsEntries }: WindowLayout,
): TextPane {
  const { shown, selection, cursor } = model;
  const pane = new TextPane(area, shown.rows, {
    fonts: window.app.fonts,
    fontName: window.style.fonts.text,
    highlights: () =>
      features.highlights(shown.rows.folding ? tagKeepingLevel : (tags) => tags.at(0)),
    labelMode: () =>
      !showsEntries ? 'files' : shown.columns?.includes('source') ? 'bars' : 'sources',
    sticksToEnd: () => shown.source.isFollowing && !shown.isLoading,
    // A panel must not cover the current row. With no panel open, the top line stays, as in Tk.
    anchor: () => (features.panels.some(({ isOn }) => isOn.get()) ? cursor.position : undefined),
  });
  const [redrawSoon, redrawLater] = [REDRAW_INTERVAL_MS, FULL_PAGE_REDRAW_INTERVAL_MS].map((ms) =>
    throttled(ms, () => pane.redraw()),
  );
  shown.changed.listen(() => {
    const isFull = pane.visibleRows.length >= pane.pageLines && !pane.isPinnedToEnd;
    (isFull && shown.rows.isBusy ? redrawLater : redrawSoon)();
  });
  shown.replaced.listen(() => pane.setRows(shown.rows));
  selection.changed.listen(() => pane.redraw());
  cursor.changed.listen(() => pane.redraw());
  pane.readFailed.listen(() => shown.source.checkFile());
  pane.drawn.listen(window.session.touch);
  return pane;
}

/** `openerFor` receives two getters: the state that new windows inherit, and this window's whole state. */
export function buildViewer(
  window: AppWindow,
  file: ViewedFile,
  initial: ViewState,
  chain: Chain,
  kind: WindowKind,
  openerFor: (
    inherited: () => ViewState,
    saved: () => ViewState,
  ) => Opener & { openWindow: (chain: Chain) => void },
): FeatureHost {
  const closing = new AbortController();
  const closed = closing.signal;
  // Many features listen to this signal, and Node would warn of a leak.
  setMaxListeners(0, closed);
  window.app.root.onDestroy(() => closing.abort());
  const model = createModel(file.source, file.names.full, chain, closed);
  file.holdUntil(closed);

  const features = new Contributions();
  const { openWindow, ...opener } = openerFor(
    () => features.state('inherited'),
    () => features.state('inherited', 'saved'),
  );
  const variables = createVariables(window.app, initial);
  const press = (button: ButtonName): unknown =>
    features.commands.find((command) => command.button === button)?.run?.();
  const layout = kind.layout({ window, model, file, initial, variables, press, openWindow });
  const { widgets } = layout;
  window.reword = layout.wording.reword ?? window.reword;
  const view = buildPane(window, widgets.area, model, features, layout);
  const navigation = new Navigation(model.shown, model.cursor, model.jobs, view, (error) =>
    window.report(error),
  );
  const host: FeatureHost = {
    model,
    navigation,
    view,
    notices: new Status(window, widgets.area),
    widgets,
    layout,
    window,
    file,
    initial,
    opener,
    closed,
    commands: () => features.commands,
    panelOf: (command) =>
      features.all.find(({ commands }) => commands?.includes(command))?.panels?.[0],
    saved: () => features.state('inherited', 'saved'),
    selectionItems: () => features.all.flatMap(({ onSelection = [] }) => onSelection),
  };
  features.all.push(...[...FEATURES, ...kind.features].map((feature) => feature(host)), layout);
  const { panels } = features;
  layout.arrange?.(panels, features.commands);
  for (const panel of panels) installPanel(panel, layout);
  for (const contribution of features.all) contribution.start?.();
  bindKeys(features.commands, host);
  window.session.restoreWith(() => restoreArguments(host.saved(), file.source));
  return host;
}
