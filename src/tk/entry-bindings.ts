// Gives every entry of an application, including those in Tk's dialogs, the select-all and paste behaviour of
// other toolkits.
import { type Interp, TclError } from './interp';
import type { Widget } from './widget';

type SelectionName = 'CLIPBOARD' | 'PRIMARY';

const ENTRY_CLASSES = ['Entry', 'TEntry'];
/** A middle-button drag of more than this scrolls the entry instead of pasting. */
const DRAG_THRESHOLD_PIXELS = 2;

/**
 * Drops empty lines and outer line ends. A search treats the remaining line ends as separating alternatives.
 */
function withoutEmptyLines(text: string): string {
  return text
    .split(/[\r\n]+/)
    .filter((line: string) => line !== '')
    .join('\n');
}

/**
 * Returns an empty string if the selection has no text, or if the entry was destroyed while waiting for it.
 */
function textToPaste(interp: Interp, entry: string, selection: SelectionName): string {
  for (const type of ['UTF8_STRING', 'STRING']) {
    try {
      const text = interp.call('selection', 'get', '-selection', selection, '-type', type);
      return interp.succeeds(entry, 'index', 'insert') ? withoutEmptyLines(text) : '';
    } catch (error) {
      if (!(error instanceof TclError)) throw error;
    }
  }
  return '';
}

function deleteSelection(interp: Interp, entry: string): void {
  if (interp.call(entry, 'selection', 'present') !== '1') return;
  interp.call(entry, 'icursor', 'sel.first');
  interp.call(entry, 'delete', 'sel.first', 'sel.last');
}

function showCursor(interp: Interp, entry: string): void {
  const index = (name: string): number => interp.callForNumber(entry, 'index', name);
  const lastShown = index(`@${interp.call('winfo', 'width', entry)}`);
  const cursor = index('insert');
  if (cursor >= index('@0') && cursor < lastShown) return;
  // Scroll so that the cursor is in the middle of the entry.
  interp.call(entry, 'xview', Math.max(0, cursor - Math.floor((lastShown - index('@0')) / 2)));
}

function paste(interp: Interp, entry: string, selection: SelectionName): void {
  const text = textToPaste(interp, entry, selection);
  if (text === '') return;
  deleteSelection(interp, entry);
  interp.call(entry, 'insert', 'insert', text);
  showCursor(interp, entry);
}

function nearestBoundary(interp: Interp, entry: string, x: number): number {
  const index = interp.callForNumber(entry, 'index', `@${x}`);
  const [left, , width] = interp.callForList(entry, 'bbox', index).map(Number);
  return x - left < width / 2 ? index : index + 1;
}

/**
 * Pastes PRIMARY at the pointer, replacing the entry's selected text, unless that is the text being pasted.
 */
function pasteAtPointer(interp: Interp, entry: string, x: number): void {
  const text = textToPaste(interp, entry, 'PRIMARY');
  if (text === '') return;
  interp.call(entry, 'icursor', nearestBoundary(interp, entry, x));
  if (interp.call('selection', 'own') !== entry) deleteSelection(interp, entry);
  interp.call(entry, 'insert', 'insert', text);
  if (interp.call(entry, 'cget', '-state') !== 'disabled') interp.call('focus', entry);
}

export function bindEntryEditing(root: Widget): void {
  const { interp } = root;
  let pressedX = 0;
  const selectAll = root.register((entry: string) => {
    interp.call(entry, 'selection', 'range', 0, 'end');
    interp.call(entry, 'icursor', 'end');
  });
  const pasteFrom = root.register((entry: string, selection: string) =>
    paste(interp, entry, selection as SelectionName),
  );
  const press = root.register((x: string) => void (pressedX = Number(x)));
  const release = root.register((entry: string, x: string) => {
    if (Math.abs(Number(x) - pressedX) <= DRAG_THRESHOLD_PIXELS)
      pasteAtPointer(interp, entry, Number(x));
  });
  const bindings = Object.entries({
    '<Control-Key-a>': `${selectAll} %W`,
    '<Control-Lock-Key-A>': `${selectAll} %W`,
    '<<Paste>>': `${pasteFrom} %W CLIPBOARD`,
    '<Button-2>': `+${press} %x`,
    '<ButtonRelease-2>': `${release} %W %x`,
  });
  for (const entryClass of ENTRY_CLASSES) {
    for (const [sequence, script] of bindings) interp.call('bind', entryClass, sequence, script);
  }
  interp.call('bind', 'Entry', '<Key-Insert>', `${pasteFrom} %W PRIMARY`);
}
