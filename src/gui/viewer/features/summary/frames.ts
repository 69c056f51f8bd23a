// The summary's window and its widgets, but for the list of values.
import { type AppWindow, PACK_LEFT, PACK_RIGHT, PACK_STRETCHED } from '../../../../kit';
import type { ValueOrder } from '../../../../query';
import {
  type Button,
  type Entry,
  type Frame,
  type Label,
  type Listbox,
  type Radiobutton,
  type Text,
  type Toplevel,
  type Variable,
  pack,
} from '../../../../tk';
import { TABLE_FONT, defineTableFont } from './painter';

/** Alt with its first letter chooses each. */
export const ORDERS: Readonly<Record<ValueOrder, string>> = {
  most: 'Most',
  rarest: 'Rarest',
  different: 'Different here',
};

/** These are in pixels at 96 dpi. */
const USUAL_SIZE = [1100, 560];
const SMALLEST_SIZE = [580, 320];
const SCREEN_MARGIN = 40;
const PAD = { padx: 4, pady: 2 };

export type ButtonName = 'extract' | 'hide' | 'undo' | 'save' | 'close' | 'column';

export type Variables = Readonly<Record<'part' | 'order', Variable<string>>>;

export interface Frames {
  /** It is there if the summary has a window of its own. */
  readonly top?: Toplevel;
  /** It holds all the rest. */
  readonly outer: Frame | Toplevel;
  /** It is there if the list of fields is folded away. */
  readonly chooser?: { readonly button: Button; open(): void; close(): void };
  readonly fields: Listbox;
  readonly entry: Entry;
  readonly orders: Readonly<Record<string, Radiobutton>>;
  readonly table: Frame;
  readonly detail: Text;
  readonly status: Label;
  readonly figures: Label;
  readonly caveats: Label;
  readonly buttons: Readonly<
    Record<'extract' | 'hide', Button> & Partial<Record<ButtonName, Button>>
  >;
}

/** It lies at the foot of its viewer, whose first rows stay in sight. */
function usualGeometry({ app: { root, screen }, style }: AppWindow): string {
  const margin = Math.round(SCREEN_MARGIN * style.scale);
  const width = Math.min(Math.round(USUAL_SIZE[0] * style.scale), screen.width - margin);
  const height = Math.min(Math.round(USUAL_SIZE[1] * style.scale), screen.height - 2 * margin);
  const x = Math.min(root.measure('rootx') + margin, screen.width - width - margin / 2);
  const below = root.measure('rooty') + Math.max(3 * margin, root.measure('height') - height / 2);
  const y = Math.min(below, screen.height - height - 1.5 * margin);
  return `${width}x${height}+${Math.max(0, Math.round(x))}+${Math.max(0, Math.round(y))}`;
}

function buildFields({ style }: AppWindow, top: Toplevel): Listbox {
  const frame = top.frame('fRfields');
  const scrollbar = frame.scrollbar('scrolly');
  const fields = frame.listbox('listbox', {
    font: style.fonts.small,
    width: 16,
    exportselection: false,
    activestyle: 'none',
  });
  scrollbar.attachTo(fields);
  pack({ side: 'left', fill: 'y', ...PAD }, frame);
  pack(
    { side: 'top', fill: 'x', pady: 6 },
    frame.label('label', { ...style.smallLabel, text: 'Field' }),
  );
  pack({ side: 'right', fill: 'y' }, scrollbar);
  pack({ side: 'left', fill: 'y' }, fields);
  return fields;
}

export function buildFrames(
  window: AppWindow,
  { part, order }: Variables,
  commands: Readonly<Record<ButtonName, () => unknown>>,
  geometry: string = usualGeometry(window),
): Frames {
  const { app, style } = window;
  defineTableFont(window);
  const top = app.root.toplevel('topsummary');
  const [width, height] = SMALLEST_SIZE.map((pixels) => Math.round(pixels * style.scale));
  top.wm({ geometry, iconname: 'Summary', group: app.root.path, minsize: [width, height] });
  const label = (parent: Frame, name: string, text: string = ''): Label =>
    parent.label(name, { ...style.smallLabel, text });

  const fields = buildFields(window, top);
  const main = top.frame('fRmain');
  const [bar, table] = ['fRbar', 'fRtable'].map((name) => main.frame(name));
  const entry = bar.entry('entry', {
    ...style.entry,
    font: TABLE_FONT,
    width: 4,
    textvariable: part,
  });
  const orders = Object.entries(ORDERS).map(([value, text]): [string, Radiobutton] => [
    value,
    window.radiobutton(bar, `rad${value}`, {
      font: style.fonts.small,
      text,
      underline: 0,
      variable: order,
      value,
    }),
  ]);
  pack(PACK_LEFT, label(bar, 'labNARROW', 'Type to narrow:'));
  pack({ ...PACK_STRETCHED, padx: 6 }, entry);
  pack(PACK_LEFT, label(bar, 'labSORT', '  Sort by:'), ...orders.map(([, button]) => button));

  const detail = main.text('detail', {
    font: TABLE_FONT,
    height: 5,
    width: 1,
    wrap: 'word',
    relief: 'flat',
    takefocus: false,
  });
  const [status, figures, caveats] = ['labSTATUS', 'labFIGURES', 'labCAVEATS'].map((name) =>
    label(main, name),
  );
  table.bind('<Configure>', () => {
    for (const each of [status, figures, caveats])
      each.configure({ wraplength: Math.floor(0.98 * table.measure('width')) });
  });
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
  return {
    top,
    outer: top,
    fields,
    entry,
    orders: Object.fromEntries(orders),
    table,
    detail,
    status,
    figures,
    caveats,
    buttons,
  };
}
