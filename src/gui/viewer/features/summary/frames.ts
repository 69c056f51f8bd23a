// The widgets that the summary's window and tab share. The list of values is in value-list.ts.
import type { AppWindow } from '../../../../kit';
import type { ValueOrder } from '../../../../query';
import {
  type Button,
  type Entry,
  type Frame,
  type Label,
  type Listbox,
  type ListboxOptions,
  type Radiobutton,
  type Text,
  type Toplevel,
  type Variable,
  pack,
} from '../../../../tk';
import { TABLE_FONT, defineTableFont } from './painter';
import type { Role } from './subject';

/** Alt and a label's first letter choose that order. */
export const ORDERS: Readonly<Record<ValueOrder, string>> = {
  most: 'Most',
  rarest: 'Rarest',
  different: 'Different here',
};

export type ButtonName = 'extract' | 'hide' | 'undo' | 'save' | 'close' | 'column';

export type Variables = Readonly<Record<'part' | 'order', Variable<string>>>;

export interface Frames {
  /** Present if the summary has a window of its own. */
  readonly top?: Toplevel;
  /** The parent of all the other widgets. */
  readonly outer: Frame | Toplevel;
  /** Present in a tab, where the list of fields is hidden until a button opens it. */
  readonly chooser?: {
    readonly buttons: Readonly<Record<Role, Button>>;
    open(role: Role): void;
    close(): void;
  };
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

/** The list fills the room that is left in `frame`. */
export function buildFieldList({ style }: AppWindow, frame: Frame, size: ListboxOptions): Listbox {
  const scrollbar = frame.scrollbar('scrolly');
  const fields = frame.listbox('listbox', {
    ...size,
    font: style.fonts.small,
    exportselection: false,
    activestyle: 'none',
  });
  scrollbar.attachTo(fields);
  pack({ side: 'right', fill: 'y' }, scrollbar);
  pack({ side: 'left', fill: 'both', expand: true }, fields);
  return fields;
}

/** Makes the widgets that stand around the table, and packs none of them. */
export function buildAroundTable(
  window: AppWindow,
  { part, order }: Variables,
  { main, bar, sorting, table }: Readonly<Record<'main' | 'bar' | 'sorting' | 'table', Frame>>,
  detailLines: number,
): Omit<Frames, 'outer' | 'fields' | 'buttons'> {
  const { style } = window;
  defineTableFont(window);
  const entry = bar.entry('entry', {
    ...style.entry,
    font: TABLE_FONT,
    width: 4,
    textvariable: part,
  });
  const radio = { font: style.fonts.small, underline: 0, variable: order };
  const orders = Object.fromEntries(
    Object.entries(ORDERS).map(([value, text]) => [
      value,
      window.radiobutton(sorting, `rad${value}`, { ...radio, text, value }),
    ]),
  );
  const detail = main.text('detail', {
    font: TABLE_FONT,
    height: detailLines,
    width: 1,
    wrap: 'word',
    relief: 'flat',
    takefocus: false,
  });
  const [status, figures, caveats] = ['labSTATUS', 'labFIGURES', 'labCAVEATS'].map((name) =>
    main.label(name, style.smallLabel),
  );
  table.bind('<Configure>', () => {
    for (const each of [status, figures, caveats])
      each.configure({ wraplength: Math.floor(0.95 * table.measure('width')) });
  });
  return { entry, orders, table, detail, status, figures, caveats };
}
