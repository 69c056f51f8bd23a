// The summary's keys. Those that move and tick in the list of values are in value-list.ts.
import type { ValueOrder } from '../../../../query';
import type { Variable, Widget } from '../../../../tk';
import { focusAtOnce, keepPanelKeys } from '../../panel-keys';
import { type Frames, ORDERS } from './frames';

type CommandName =
  | 'extract'
  | 'hide'
  | 'undo'
  | 'close'
  | 'cancel'
  | 'recount'
  | 'copy'
  | 'save'
  | 'help'
  | 'column';

export type SummaryCommands = Readonly<Record<CommandName, () => unknown>> & {
  sort(order: ValueOrder): void;
};

/** A letter is bound in both cases, because of Caps Lock. */
function bind(widget: Widget, keys: string, run: () => unknown): void {
  for (const key of keys.split(' ')) {
    const cases = new Set([key, key.replace(/-[a-z]$/, (letter) => letter.toUpperCase())]);
    for (const each of cases) widget.bind(`<${each}>`, () => run());
  }
}

export function bindSummaryKeys(
  { top, chooser, fields, entry, orders }: Frames,
  list: Widget,
  part: Variable<string>,
  commands: SummaryCommands,
): void {
  /** Closes the list of fields first, since in a short tab it may leave the values no room. */
  function leaveFields(): void {
    chooser?.close();
    if (chooser) focusAtOnce(list);
    else list.focus();
  }
  const everywhere: readonly Widget[] = top ? [top] : [list, fields, entry];
  for (const widget of everywhere) bind(widget, 'Escape', commands.cancel);
  // A tab leaves these keys to the viewer's window.
  if (top) {
    bind(top, 'Control-w', commands.close);
    bind(top, 'Control-z', commands.undo);
    bind(top, 'Control-s', commands.save);
    bind(top, 'F5', commands.recount);
    bind(top, 'F1', commands.help);
    bind(top, 'Control-f', () => {
      entry.focus();
      entry.selectAll();
    });
  } else {
    everywhere.forEach(keepPanelKeys);
    for (const widget of everywhere) bind(widget, 'Alt-c', commands.column);
    for (const widget of everywhere) {
      bind(widget, 'Alt-b', () => chooser?.open('second'));
      bind(widget, 'Alt-u', () => chooser?.open('summed'));
    }
    bind(fields, 'ButtonRelease-1 Escape', leaveFields);
  }
  for (const order of Object.keys(ORDERS) as ValueOrder[]) {
    const sort = (): void => commands.sort(order);
    orders[order].configure({ command: sort });
    for (const widget of everywhere) bind(widget, `Alt-${ORDERS[order][0].toLowerCase()}`, sort);
  }

  const narrowTo = (text: string): void => {
    part.set(text);
    entry.focus();
    entry.showEnd();
  };
  for (const widget of [list, fields]) {
    widget.bindTyping((character) => character !== ' ' && narrowTo(part.get() + character));
    bind(widget, 'BackSpace', () => narrowTo([...part.get()].slice(0, -1).join('')));
  }
  for (const widget of [list, entry]) bind(widget, 'Return KP_Enter', commands.extract);
  bind(list, 'Delete', commands.hide);
  bind(list, 'Control-c', commands.copy);
  bind(list, 'Left', () => (chooser ? chooser.open('key') : fields.focus()));
  bind(fields, 'Right Return KP_Enter', leaveFields);
  bind(entry, 'Down Up Next', () => list.focus());
}
