// Ties an extract to the window of its whole file: a strip there shows where the matches lie, and a
// row can be shown in its place.
import { throttled } from '../../../../system/pacing';
import type { Contribution, FeatureHost } from '../../host';
import { MatchStrip } from './strip';

interface LinkedWindow {
  readonly host: FeatureHost;
  readonly strip: MatchStrip;
}

const STRIP_INTERVAL_MS = 300;

/** The windows on one file, oldest first. */
function createWindows(): Set<LinkedWindow> {
  return new Set();
}

export function overview(host: FeatureHost): Contribution {
  const { model, navigation, view, widgets, file, layout, closed } = host;
  const { shown } = model;
  const windows = file.shared(createWindows);
  const strip = new MatchStrip(widgets.area, host.window.style.scale, (line) =>
    navigation.goToLine(line, 'centre'),
  );
  const own = { host, strip };
  const { editsFilters } = layout;
  const isExtract = (window: LinkedWindow): boolean => !!window.host.model.shown.rows.extract;
  const wholeFile = (): LinkedWindow | undefined =>
    [...windows].find((window) => !isExtract(window));

  async function showInFile(key: number | undefined): Promise<void> {
    const { extract } = shown.rows;
    const line = key === undefined ? undefined : shown.rows.lineOf(key);
    if (!extract || line === undefined) return;
    if (editsFilters || !wholeFile()) layout.showWholeLog();
    const target = editsFilters ? own : (wholeFile() as LinkedWindow);
    target.host.window.app.root.present();
    if (target !== own) target.strip.show(extract);
    await target.host.navigation.goToLine(line, 'centre');
  }

  // The strip shows only the newest extract.
  const updateStrip = throttled(STRIP_INTERVAL_MS, () => {
    if ([...windows].findLast(isExtract) === own) wholeFile()?.strip.show(shown.rows.extract);
  });

  windows.add(own);
  closed.addEventListener('abort', () => windows.delete(own));
  strip.draw(view.background);
  view.restyled.listen(() => strip.draw(view.background));
  shown.changed.listen(() => shown.rows.extract && updateStrip());
  shown.replaced.listen(() => strip.show(undefined));
  if (!editsFilters)
    widgets.area.text.bind('<Double-Button-1>', ({ x, y }) =>
      showInFile(view.targetAt(x, y)?.character.row),
    );
  return {
    commands: [
      {
        // In a merged log, Return leads to the row's own file.
        ...(shown.source.hasParts
          ? { label: 'Show this row in the whole log', keys: ['Shift+Return'] }
          : { label: 'Show this row in the file', keys: ['Return'] }),
        menu: 'Go/jump',
        isEnabled: () => !!shown.rows.extract,
        run: () => showInFile(navigation.currentRow),
      },
    ],
  };
}
