// Builds the summary's widgets, which a window or a tab then arranges. The list of values is in value-list.ts.
import { type AppWindow, PACK_LEFT, PACK_STRETCHED } from '../../../../kit';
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
  type Widget,
  pack,
} from '../../../../tk';
import { TABLE_FONT, defineTableFont } from './painter';
import type { FieldSlot } from './count-spec';

/** Alt and a label's first letter choose that order. */
export const ORDERS: Readonly<Record<ValueOrder, string>> = {
  most: 'Most',
  rarest: 'Rarest',
  different: 'Different here',
};

type FilterButton = 'extract' | 'hide';
type OptionalButton = 'undo' | 'save' | 'close' | 'column';
type KeyCommand = 'cancel' | 'recount' | 'copy' | 'help';

/** The variables that the widgets show, and the commands that the buttons and the keys run. */
export interface Controls {
  /** Only the values that contain this text are listed. */
  readonly narrowing: Variable<string>;
  readonly order: Variable<string>;
  readonly commands: Readonly<Record<FilterButton | OptionalButton | KeyCommand, () => unknown>> & {
    sort(order: ValueOrder): void;
    listFields(slot: FieldSlot): void;
  };
}

/** Where the widgets go, and the sizes and labels that depend on the room. */
interface Arrangement<Extra extends OptionalButton> {
  readonly frames: Readonly<
    Record<'main' | 'fieldList' | 'bar' | 'sorting' | 'table' | 'foot', Frame>
  >;
  readonly fieldListSize: ListboxOptions;
  readonly detailLines: number;
  readonly entryPadding: number;
  readonly narrowLabel: string;
  readonly sortLabel?: string;
  /** The labels of the buttons that follow the two that filter. */
  readonly buttons: Readonly<Record<Extra, string>>;
}

interface SummaryWidgets<Extra extends OptionalButton = never> {
  readonly fields: Listbox;
  readonly entry: Entry;
  readonly orders: Readonly<Record<string, Radiobutton>>;
  readonly table: Frame;
  readonly detail: Text;
  readonly status: Label;
  readonly figures: Label;
  readonly caveats: Label;
  readonly buttons: Readonly<
    Record<FilterButton | Extra, Button> & Partial<Record<OptionalButton, Button>>
  >;
}

/** The window or the tab that holds a summary: its widgets, and what it can do. */
export interface Container extends SummaryWidgets {
  /** The parent of all the other widgets. */
  readonly outer: Frame | Toplevel;
  /** The summary's own window, if it has one. */
  readonly top?: Toplevel;
  /** Present if the summary can be hidden without being destroyed. */
  readonly isShown?: Variable<boolean>;
  /** Present if the list of fields is hidden until a button opens it. */
  readonly chooser?: {
    readonly buttons: Readonly<Record<FieldSlot, Button>>;
    open(slot: FieldSlot): void;
    close(): void;
  };
  readonly isNarrow?: boolean;
  /** Whether Escape stops the count. */
  readonly canStopCount?: boolean;
  /** The labels of the two buttons that filter, for a number of ticked rows. */
  filterLabels(ticked: number): [extract: string, hide: string];
  focus(widget: Widget): void;
}

export function addButton(
  { style }: AppWindow,
  parent: Frame,
  name: string,
  command: () => unknown,
  text: string = '',
): Button {
  return parent.button(`butt${name.toUpperCase()}`, { ...style.smallButton, text, command });
}

/** The list fills the room that is left in `frame`. */
function buildFieldList({ style }: AppWindow, frame: Frame, size: ListboxOptions): Listbox {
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

/** The caller packs the frames, the buttons, `detail` and `status`. */
export function buildWidgets<Extra extends OptionalButton>(
  window: AppWindow,
  { narrowing, order, commands }: Controls,
  arrangement: Arrangement<Extra>,
): SummaryWidgets<Extra> {
  const { style } = window;
  const { fieldListSize, detailLines, entryPadding, narrowLabel, sortLabel } = arrangement;
  const { main, fieldList, bar, sorting, table, foot } = arrangement.frames;
  const fields = buildFieldList(window, fieldList, fieldListSize);
  defineTableFont(window);
  const entry = bar.entry('entry', {
    ...style.entry,
    font: TABLE_FONT,
    width: 4,
    textvariable: narrowing,
  });
  const radio = { font: style.fonts.small, underline: 0, variable: order };
  const orders = Object.fromEntries(
    Object.entries(ORDERS).map(([value, text]) => [
      value,
      window.radiobutton(sorting, `rad${value}`, { ...radio, text, value }),
    ]),
  );
  pack(PACK_LEFT, bar.label('labNARROW', { ...style.smallLabel, text: narrowLabel }));
  pack({ ...PACK_STRETCHED, padx: entryPadding }, entry);
  if (sortLabel)
    pack(PACK_LEFT, sorting.label('labSORT', { ...style.smallLabel, text: sortLabel }));
  pack(PACK_LEFT, ...Object.values(orders));

  const labels = Object.entries<string>({ extract: '', hide: '', ...arrangement.buttons });
  const buttons = Object.fromEntries(
    labels.map(([name, text]) => [
      name,
      addButton(window, foot, name, commands[name as FilterButton | Extra], text),
    ]),
  ) as SummaryWidgets<Extra>['buttons'];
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
  return { fields, entry, orders, table, detail, status, figures, caveats, buttons };
}
