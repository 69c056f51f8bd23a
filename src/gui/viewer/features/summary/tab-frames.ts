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
import type { Role } from './subject';

const FIELDS_IN_VIEW = 8;
const ROW = { side: 'top', fill: 'x', padx: 3, pady: 2 } as const;

export function buildTabFrames(
  window: AppWindow,
  variables: Variables,
  commands: Readonly<Record<ButtonName, () => unknown>> & { listFields(role: Role): void },
  parent: Frame,
): Frames {
  const { style } = window;
  const outer = parent.frame('summary');
  const [bar, more, folded, sorting, table, foot] = [
    'fRbar',
    'fRmore',
    'fRfields',
    'fRsort',
    'fRtable',
    'fRbutts',
  ].map((name) => outer.frame(name));
  const button = (row: Frame, name: string, command: () => unknown): Button =>
    row.button(`butt${name.toUpperCase()}`, { ...style.smallButton, command });

  const fields = buildFieldList(window, folded, { height: FIELDS_IN_VIEW });
  fields.bind('<FocusOut>', () => folded.hide());
  function open(role: Role): void {
    commands.listFields(role);
    pack({ ...ROW, before: sorting.path }, folded);
    focusAtOnce(fields);
  }
  const buttons = {
    key: button(bar, 'field', () => open('key')),
    second: button(more, 'second', () => open('second')),
    summed: button(more, 'sum', () => open('summed')),
  };
  buttons.second.configure({ underline: 'And '.length });
  buttons.summed.configure({ underline: 'S'.length });
  const chooser = { buttons, open, close: () => folded.hide() };
  const around = buildAroundTable(window, variables, { main: outer, bar, sorting, table }, 3);
  const { entry, orders, detail, status } = around;
  pack(PACK_LEFT, buttons.key, bar.label('labNARROW', { ...style.smallLabel, text: ' Narrow' }));
  pack({ ...PACK_STRETCHED, padx: 3 }, entry);
  pack(PACK_LEFT, buttons.second);
  pack({ ...PACK_LEFT, padx: 3 }, buttons.summed);
  pack(PACK_LEFT, ...Object.values(orders));

  const [extract, hide, column, save] = (['extract', 'hide', 'column', 'save'] as const).map(
    (name) => button(foot, name, commands[name]),
  );
  pack({ ...PACK_LEFT, padx: 1 }, extract, hide);
  save.configure({ text: 'Save...' });
  pack({ ...PACK_RIGHT, padx: 1 }, save, column);
  pack(ROW, bar, more, sorting);
  pack({ ...ROW, side: 'bottom' }, foot, detail, status);
  pack({ side: 'top', fill: 'both', expand: true }, table);
  return { ...around, outer, chooser, fields, buttons: { extract, hide, column } };
}
