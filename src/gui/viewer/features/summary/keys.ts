// The summary's keys. Those that move and tick in the list of values are in value-list.ts.
import type { ValueOrder } from '../../../../query';
import type { Widget } from '../../../../tk';
import { keepPanelKeys } from '../../panel-keys';
import { type Container, type Controls, ORDERS } from './frames';

/** A letter is bound in both cases, because of Caps Lock. */
function bind(widget: Widget, keys: string, run: () => unknown): void {
  for (const key of keys.split(' ')) {
    const cases = new Set([key, key.replace(/-[a-z]$/, (letter) => letter.toUpperCase())]);
    for (const each of cases) widget.bind(`<${each}>`, () => run());
  }
}

export function bindSummaryKeys(
  container: Container,
  list: Widget,
  { narrowing, commands }: Controls,
): void {
  const { top, chooser, fields, entry, orders } = container;
  /** Closes the list of fields first, since in a short tab it may leave the values no room. */
  function leaveFields(): void {
    chooser?.close();
    container.focus(list);
  }
  const everywhere: readonly Widget[] = top ? [top] : [list, fields, entry];
  const bindEverywhere = (keys: string, run: () => unknown): void =>
    everywhere.forEach((widget) => bind(widget, keys, run));
  bindEverywhere('Escape', commands.cancel);
  // A summary with no window of its own leaves these keys to the viewer.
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
  } else everywhere.forEach(keepPanelKeys);
  if (container.buttons.column) bindEverywhere('Alt-c', commands.column);
  if (chooser) {
    bindEverywhere('Alt-b', () => chooser.open('second'));
    bindEverywhere('Alt-u', () => chooser.open('summed'));
    bind(fields, 'ButtonRelease-1 Escape', leaveFields);
  }
  for (const order of Object.keys(ORDERS) as ValueOrder[]) {
    const sort = (): void => commands.sort(order);
    orders[order].configure({ command: sort });
    bindEverywhere(`Alt-${ORDERS[order][0].toLowerCase()}`, sort);
  }

  const narrowTo = (text: string): void => {
    narrowing.set(text);
    entry.focus();
    entry.showEnd();
  };
  for (const widget of [list, fields]) {
    widget.bindTyping((character) => character !== ' ' && narrowTo(narrowing.get() + character));
    bind(widget, 'BackSpace', () => narrowTo([...narrowing.get()].slice(0, -1).join('')));
  }
  for (const widget of [list, entry]) bind(widget, 'Return KP_Enter', commands.extract);
  bind(list, 'Delete', commands.hide);
  bind(list, 'Control-c', commands.copy);
  bind(list, 'Left', () => (chooser ? chooser.open('key') : fields.focus()));
  bind(fields, 'Right Return KP_Enter', leaveFields);
  bind(entry, 'Down Up Next', () => list.focus());
}
