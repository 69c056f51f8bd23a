// Puts a summary in a narrow tab, where three buttons open the list of fields.
import { type AppWindow, PACK_LEFT, PACK_RIGHT } from '../../../../kit';
import { grouped } from '../../../../system/numbers';
import { type Frame, type Variable, pack } from '../../../../tk';
import { focusAtOnce } from '../../panel-keys';
import { type Container, type Controls, addButton, buildWidgets } from './frames';
import type { FieldSlot } from './count-spec';

const FIELDS_IN_VIEW = 8;
const ROW = { side: 'top', fill: 'x', padx: 3, pady: 2 } as const;

export function buildTab(
  window: AppWindow,
  controls: Controls,
  parent: Frame,
  isShown: Variable<boolean>,
): Container {
  const outer = parent.frame('summary');
  const [bar, more, fieldList, sorting, table, foot] = [
    'fRbar',
    'fRmore',
    'fRfields',
    'fRsort',
    'fRtable',
    'fRbutts',
  ].map((name) => outer.frame(name));
  const slots = {
    key: addButton(window, bar, 'field', () => open('key')),
    second: addButton(window, more, 'second', () => open('second')),
    summed: addButton(window, more, 'sum', () => open('summed')),
  };
  slots.second.configure({ underline: 'And '.length });
  slots.summed.configure({ underline: 'S'.length });
  pack(PACK_LEFT, slots.key, slots.second);
  pack({ ...PACK_LEFT, padx: 3 }, slots.summed);

  const widgets = buildWidgets(window, controls, {
    frames: { main: outer, fieldList, bar, sorting, table, foot },
    fieldListSize: { height: FIELDS_IN_VIEW },
    detailLines: 3,
    entryPadding: 3,
    narrowLabel: ' Narrow',
    buttons: { column: '', save: 'Save...' },
  });
  const { fields, buttons, detail, status } = widgets;
  const close = (): void => fieldList.hide();
  function open(slot: FieldSlot): void {
    controls.commands.listFields(slot);
    pack({ ...ROW, before: sorting.path }, fieldList);
    focusAtOnce(fields);
  }
  fields.bind('<FocusOut>', close);
  pack({ ...PACK_LEFT, padx: 1 }, buttons.extract, buttons.hide);
  pack({ ...PACK_RIGHT, padx: 1 }, buttons.save, buttons.column);
  pack(ROW, bar, more, sorting);
  pack({ ...ROW, side: 'bottom' }, foot, detail, status);
  pack({ side: 'top', fill: 'both', expand: true }, table);
  return {
    ...widgets,
    outer,
    isShown,
    chooser: { buttons: slots, open, close },
    isNarrow: true,
    filterLabels(ticked): [string, string] {
      const count = ticked > 0 ? ` ${grouped(ticked)}` : '';
      return [`Keep${count}`, `Hide${count}`];
    },
    focus: focusAtOnce,
  };
}
