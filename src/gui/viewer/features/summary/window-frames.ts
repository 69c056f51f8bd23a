// Puts a summary in a window of its own.
import { type AppWindow, PACK_LEFT, PACK_RIGHT } from '../../../../kit';
import { grouped } from '../../../../system/numbers';
import { pack } from '../../../../tk';
import { type Container, type Controls, buildWidgets } from './frames';

/** Lengths in pixels at 96 dpi. */
const USUAL_SIZE = [1100, 560];
const SMALLEST_SIZE = [660, 320];
const SCREEN_MARGIN = 40;
const PAD = { padx: 4, pady: 2 };

/** The window opens at the foot of its viewer, so that the viewer's first rows stay in sight. */
function usualGeometry({ app: { root, screen }, style }: AppWindow): string {
  const margin = style.px(SCREEN_MARGIN);
  const width = Math.min(style.px(USUAL_SIZE[0]), screen.width - margin);
  const height = Math.min(style.px(USUAL_SIZE[1]), screen.height - 2 * margin);
  const x = Math.min(root.measure('rootx') + margin, screen.width - width - margin / 2);
  const below = root.measure('rooty') + Math.max(3 * margin, root.measure('height') - height / 2);
  const y = Math.min(below, screen.height - height - 1.5 * margin);
  return `${width}x${height}+${Math.max(0, Math.round(x))}+${Math.max(0, Math.round(y))}`;
}

export function buildWindow(
  window: AppWindow,
  controls: Controls,
  geometry: string = usualGeometry(window),
): Container {
  const { app, style } = window;
  const top = app.root.toplevel('topsummary');
  const [width, height] = SMALLEST_SIZE.map((pixels) => style.px(pixels));
  top.wm({ geometry, iconname: 'Summary', group: app.root.path, minsize: [width, height] });
  const [side, main] = ['fRfields', 'fRmain'].map((name) => top.frame(name));
  const [bar, table, foot] = ['fRbar', 'fRtable', 'fRbutts'].map((name) => main.frame(name));
  const heading = side.label('label', { ...style.smallLabel, text: 'Field' });
  pack({ side: 'top', fill: 'x', pady: 6 }, heading);

  const widgets = buildWidgets(window, controls, {
    frames: { main, fieldList: side, bar, sorting: bar, table, foot },
    fieldListSize: { width: 16 },
    detailLines: 5,
    entryPadding: 6,
    narrowLabel: 'Type to narrow:',
    sortLabel: '  Sort by:',
    buttons: { undo: 'Undo hide (Ctrl+Z)', save: 'Save...', close: 'Close' },
  });
  const { buttons, detail, status } = widgets;
  const hint = foot.label('labHINT', { ...style.smallLabel, text: 'Space ticks a row.' });
  pack(PACK_RIGHT, buttons.close, buttons.save);
  pack(PACK_LEFT, buttons.extract, buttons.hide, buttons.undo);
  pack({ ...PACK_LEFT, padx: 8 }, hint);
  pack({ side: 'left', fill: 'y', ...PAD }, side);
  pack({ side: 'left', fill: 'both', expand: true, ...PAD }, main);
  pack({ side: 'top', fill: 'x' }, bar);
  pack({ side: 'bottom', fill: 'x', pady: 2 }, foot, detail);
  pack({ side: 'top', fill: 'x', pady: 2 }, status);
  pack({ side: 'top', fill: 'both', expand: true }, table);
  return {
    ...widgets,
    top,
    outer: top,
    canStopCount: true,
    filterLabels(ticked): [string, string] {
      const count = ticked > 0 ? ` ${grouped(ticked)} ticked` : '';
      return [`Extract${count} (Return)`, `Hide${count} (Delete)`];
    },
    focus: (widget) => widget.focus(),
  };
}
