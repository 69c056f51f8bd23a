// The summary's widgets in a window of its own.
import { type AppWindow, PACK_LEFT, PACK_RIGHT, PACK_STRETCHED } from '../../../../kit';
import { type Button, type Frame, type Label, pack } from '../../../../tk';
import {
  type ButtonName,
  type Frames,
  type Variables,
  buildAroundTable,
  buildFieldList,
} from './frames';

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

export function buildWindowFrames(
  window: AppWindow,
  variables: Variables,
  commands: Readonly<Record<ButtonName, () => unknown>>,
  geometry: string = usualGeometry(window),
): Frames {
  const { app, style } = window;
  const top = app.root.toplevel('topsummary');
  const [width, height] = SMALLEST_SIZE.map((pixels) => style.px(pixels));
  top.wm({ geometry, iconname: 'Summary', group: app.root.path, minsize: [width, height] });
  const label = (parent: Frame, name: string, text: string): Label =>
    parent.label(name, { ...style.smallLabel, text });

  const side = top.frame('fRfields');
  pack({ side: 'left', fill: 'y', ...PAD }, side);
  pack({ side: 'top', fill: 'x', pady: 6 }, label(side, 'label', 'Field'));
  const fields = buildFieldList(window, side, { width: 16 });

  const main = top.frame('fRmain');
  const [bar, table] = ['fRbar', 'fRtable'].map((name) => main.frame(name));
  const around = buildAroundTable(window, variables, { main, bar, sorting: bar, table }, 5);
  const { entry, orders, detail, status } = around;
  pack(PACK_LEFT, label(bar, 'labNARROW', 'Type to narrow:'));
  pack({ ...PACK_STRETCHED, padx: 6 }, entry);
  pack(PACK_LEFT, label(bar, 'labSORT', '  Sort by:'), ...Object.values(orders));

  const foot = main.frame('fRbutts');
  const button = (name: ButtonName, text: string): Button =>
    foot.button(`butt${name.toUpperCase()}`, {
      ...style.smallButton,
      text,
      command: commands[name],
    });
  const buttons = {
    extract: button('extract', ''),
    hide: button('hide', ''),
    undo: button('undo', 'Undo hide (Ctrl+Z)'),
    save: button('save', 'Save...'),
    close: button('close', 'Close'),
  };
  pack(PACK_RIGHT, buttons.close, buttons.save);
  pack(PACK_LEFT, buttons.extract, buttons.hide, buttons.undo);
  pack({ ...PACK_LEFT, padx: 8 }, label(foot, 'labHINT', 'Space ticks a row.'));

  pack({ side: 'left', fill: 'both', expand: true, ...PAD }, main);
  pack({ side: 'top', fill: 'x' }, bar);
  pack({ side: 'bottom', fill: 'x', pady: 2 }, foot, detail);
  pack({ side: 'top', fill: 'x', pady: 2 }, status);
  pack({ side: 'top', fill: 'both', expand: true }, table);
  return { ...around, top, outer: top, fields, buttons };
}
