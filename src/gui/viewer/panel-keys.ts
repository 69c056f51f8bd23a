// Keyboard focus for panels. Keys that move within a panel must not also scroll the text.
import type { Widget } from '../../tk';

const TAG = 'PanelKeys';
const KEYS = [
  'Key-Up',
  'Key-Down',
  'Key-Prior',
  'Key-Next',
  'Key-Home',
  'Key-End',
  'Key-Escape',
  'Control-Key-c',
];

/** Stops `KEYS` from reaching the window's bindings. The widget and its class still get them. */
export function keepPanelKeys({ interp, path }: Widget): void {
  for (const key of KEYS) interp.call('bind', TAG, `<${key}>`, 'break');
  const tags = interp.callForList('bindtags', path);
  interp.call('bindtags', path, tags.toSpliced(tags.indexOf('.'), 0, TAG));
}

/** The keys that move in a list, each with its step. */
export function listMoves(page: number): [key: string, step: number][] {
  return Object.entries({
    Up: -1,
    Down: 1,
    Prior: -page,
    Next: page,
    Home: -Infinity,
    End: Infinity,
  });
}

/**
 * Focuses a widget that was just packed. Tk would wait until it is mapped, and keys would go to the text
 * meanwhile.
 */
export function focusAtOnce(widget: Widget): void {
  widget.interp.call('update', 'idletasks');
  widget.focus();
}
