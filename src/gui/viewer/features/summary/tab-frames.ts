// The summary's widgets in a narrow arrangement, for a tab of the workbench.
import { type AppWindow, PACK_LEFT, PACK_RIGHT, PACK_STRETCHED } from '../../../../kit';
import { type Button, type Frame, pack } from '../../../../tk';
import { focusAtOnce } from '../../panel-keys';
import {
  type ButtonName,
  type Frames,
  type Variables,
  buildAroundTable,
  buildFieldList,
} from './frames';

const FIELDS_IN_VIEW = 8;
const ROW = { side: 'top', fill: 'x', padx: 3, pady: 2 } as const;

export function buildTabFrames(
  window: AppWindow,
  variables: Variables,
  commands: Readonly<Record<ButtonName, () => unknown>>,
  parent: Frame,
): Frames {
  const { style } = window;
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

  const fields = buildFieldList(window, folded, { height: FIELDS_IN_VIEW });
  fields.bind('<FocusOut>', () => folded.hide());
  function open(): void {
    pack({ ...ROW, before: sorting.path }, folded);
    focusAtOnce(fields);
  }
  const chooser = { button: button(bar, 'field', open), open, close: () => folded.hide() };
  const around = buildAroundTable(window, variables, { main: outer, bar, sorting, table }, 3);
  const { entry, orders, detail, status } = around;
  pack(PACK_LEFT, chooser.button, bar.label('labNARROW', { ...style.smallLabel, text: ' Narrow' }));
  pack({ ...PACK_STRETCHED, padx: 3 }, entry);
  pack(PACK_LEFT, ...Object.values(orders));

  const [extract, hide, column] = (['extract', 'hide', 'column'] as const).map((name) =>
    button(foot, name, commands[name]),
  );
  pack({ ...PACK_LEFT, padx: 1 }, extract, hide);
  pack(PACK_RIGHT, column);
  pack(ROW, bar, sorting);
  pack({ ...ROW, side: 'bottom' }, foot, detail, status);
  pack({ side: 'top', fill: 'both', expand: true }, table);
  return { ...around, outer, chooser, fields, buttons: { extract, hide, column } };
}
