// The summary's widgets in a narrow arrangement, for a tab of the workbench.
import { type AppWindow, PACK_LEFT, PACK_RIGHT, PACK_STRETCHED } from '../../../../kit';
import { type Button, type Frame, type Radiobutton, pack } from '../../../../tk';
import { focusAtOnce } from '../../panel-keys';
import { type ButtonName, type Frames, type Variables, ORDERS } from './frames';
import { TABLE_FONT, defineTableFont } from './painter';

const FIELDS_IN_VIEW = 8;
const ROW = { side: 'top', fill: 'x', padx: 3, pady: 2 } as const;

export function buildTabFrames(
  window: AppWindow,
  { part, order }: Variables,
  commands: Readonly<Record<ButtonName, () => unknown>>,
  parent: Frame,
): Frames {
  const { style } = window;
  const font = style.fonts.small;
  defineTableFont(window);
  const outer = parent.frame('summary');
  const [bar, folded, sorting, table, foot] = [
    'fRbar',
    'fRfields',
    'fRsort',
    'fRtable',
    'fRbutts',
  ].map((name) => outer.frame(name));
  const button = (row: Frame, name: string, command: () => unknown): Button =>
    row.button(`butt${name.toUpperCase()}`, { ...style.smallButton, command });

  const fields = folded.listbox('listbox', {
    font,
    height: FIELDS_IN_VIEW,
    exportselection: false,
    activestyle: 'none',
  });
  const scrollbar = folded.scrollbar('scrolly');
  scrollbar.attachTo(fields);
  pack({ side: 'right', fill: 'y' }, scrollbar);
  pack({ side: 'left', fill: 'both', expand: true }, fields);
  fields.bind('<FocusOut>', () => folded.hide());
  function open(): void {
    pack({ ...ROW, before: sorting.path }, folded);
    focusAtOnce(fields);
  }
  const chooser = { button: button(bar, 'field', open), open, close: () => folded.hide() };
  const entry = bar.entry('entry', {
    ...style.entry,
    font: TABLE_FONT,
    width: 4,
    textvariable: part,
  });
  pack(PACK_LEFT, chooser.button, bar.label('labNARROW', { ...style.smallLabel, text: ' Narrow' }));
  pack({ ...PACK_STRETCHED, padx: 3 }, entry);

  const orders = Object.entries(ORDERS).map(([value, text]): [string, Radiobutton] => [
    value,
    window.radiobutton(sorting, `rad${value}`, {
      font,
      text,
      underline: 0,
      variable: order,
      value,
    }),
  ]);
  pack(PACK_LEFT, ...orders.map(([, each]) => each));

  const detail = outer.text('detail', {
    font: TABLE_FONT,
    height: 3,
    width: 1,
    wrap: 'word',
    relief: 'flat',
    takefocus: false,
  });
  const [status, figures, caveats] = ['labSTATUS', 'labFIGURES', 'labCAVEATS'].map((name) =>
    outer.label(name, { ...style.smallLabel, anchor: 'w', justify: 'left' }),
  );
  table.bind('<Configure>', () => {
    for (const each of [status, figures, caveats])
      each.configure({ wraplength: Math.floor(0.95 * table.measure('width')) });
  });
  const [extract, hide, column] = (['extract', 'hide', 'column'] as const).map((name) =>
    button(foot, name, commands[name]),
  );
  pack({ ...PACK_LEFT, padx: 1 }, extract, hide);
  pack(PACK_RIGHT, column);
  pack(ROW, bar, sorting);
  pack({ ...ROW, side: 'bottom' }, foot, detail, status);
  pack({ side: 'top', fill: 'both', expand: true }, table);
  return {
    outer,
    chooser,
    fields,
    entry,
    orders: Object.fromEntries(orders),
    table,
    detail,
    status,
    figures,
    caveats,
    buttons: { extract, hide, column },
  };
}
