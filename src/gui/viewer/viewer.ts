// Builds one viewer window, and installs the features in it.
import { setMaxListeners } from 'node:events';
import type { AppWindow } from '../../kit';
import { throttled } from '../../system/pacing';
import { FEATURES } from './features';
import type { ButtonName } from './frames/buttons';
import { MainArea } from './frames/main-area';
import { OptionsBar } from './frames/options-bar';
import { SearchBar } from './frames/search-bar';
import { Status } from './frames/status';
import { buildTopBar } from './frames/top-bar';
import { createVariables } from './frames/variables';
import type { Command, Contribution, Host, Opener, Widgets } from './host';
import { bindKeys } from './keys';
import { createModel } from './model/model';
import type { Model } from './model/model';
import { Navigation } from './model/navigation';
import type { Highlights } from './pane/page';
import { TextPane } from './pane/text-pane';
import type { ViewState } from './view-state';
import { restoreArguments } from './view-state';
import type { ViewedFile } from './viewed-file';

const REDRAW_INTERVAL_MS = 40;

/** What the features of one window have declared, taken together. */
class Contributions {
  readonly all: Contribution[] = [];

  get commands(): Command[] {
    return this.all.flatMap(({ commands = [] }) => commands);
  }

  press(button: ButtonName): unknown {
    return this.commands.find((command) => command.button === button)?.run?.();
  }

  highlights(): Required<Highlights> {
    const parts = this.all.flatMap((each) => each.highlights?.() ?? []);
    return {
      selected: parts.flatMap(({ selected = [] }) => selected),
      tints: parts.flatMap(({ tints = [] }) => tints),
      rowTag: (key) =>
        parts.reduce<string | undefined>((tag, part) => tag ?? part.rowTag?.(key), undefined),
    };
  }

  state(...kinds: ('saved' | 'inherited')[]): ViewState {
    const parts = this.all.flatMap((each) => kinds.map((kind) => each[kind]?.()));
    return parts.reduce<ViewState>((state, part) => ({ ...state, ...part }), { filters: [] });
  }
}

function buildWidgets(
  window: AppWindow,
  label: string,
  initial: ViewState,
  features: Contributions,
): Widgets {
  const variables = createVariables(window.app, initial);
  const press = (button: ButtonName): unknown => features.press(button);
  buildTopBar(window, label, press);
  const searchBar = new SearchBar(window, variables, press);
  const optionsBar = new OptionsBar(window, variables, press);
  return { variables, searchBar, optionsBar, area: new MainArea(window) };
}

function buildPane(
  window: AppWindow,
  area: MainArea,
  model: Model,
  features: Contributions,
): TextPane {
  const { shown, selection, cursor } = model;
  const pane = new TextPane(area, shown.rows, {
    fonts: window.app.fonts,
    fontName: window.style.fonts.text,
    highlights: () => features.highlights(),
    sticksToEnd: () => shown.source.isFollowing && !shown.isLoading,
  });
  shown.changed.listen(throttled(REDRAW_INTERVAL_MS, () => pane.redraw()));
  shown.replaced.listen(() => pane.setRows(shown.rows));
  selection.changed.listen(() => pane.redraw());
  cursor.changed.listen(() => pane.redraw());
  pane.readFailed.listen(() => shown.source.checkFile());
  pane.drawn.listen(window.session.touch);
  return pane;
}

/** `openerFor` is given a way to ask what the windows that are opened from this one inherit. */
export function buildViewer(
  window: AppWindow,
  file: ViewedFile,
  initial: ViewState,
  openerFor: (inherited: () => ViewState) => Opener,
): void {
  const closing = new AbortController();
  const closed = closing.signal;
  // Many features listen to it, which Node would take for a leak.
  setMaxListeners(0, closed);
  window.app.root.onDestroy(() => closing.abort());
  const model = createModel(file.source, file.names.full, initial.filters, closed);
  file.holdUntil(closed);

  const features = new Contributions();
  const widgets = buildWidgets(window, file.names.label, initial, features);
  const view = buildPane(window, widgets.area, model, features);
  const navigation = new Navigation(model.shown, model.cursor, model.jobs, view, (error) =>
    window.report(error),
  );
  const notices = new Status(window, widgets.area);
  const opener = openerFor(() => features.state('inherited'));
  const host: Host = {
    model,
    navigation,
    view,
    notices,
    widgets,
    window,
    file,
    initial,
    opener,
    closed,
    commands: () => features.commands,
    selectionItems: () => features.all.flatMap(({ onSelection = [] }) => onSelection),
  };
  for (const feature of FEATURES) features.all.push(feature(host));
  for (const contribution of features.all) contribution.start?.();
  bindKeys(features.commands, host);
  window.session.restoreWith(() =>
    restoreArguments(features.state('inherited', 'saved'), file.source),
  );
}
