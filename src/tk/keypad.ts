// Tk binds nothing to the keypad's navigation keys, so each is resent as the ordinary key of that name.
import type { Widget } from './widget';

const KEYS = ['Left', 'Right', 'Up', 'Down', 'Home', 'End', 'Prior', 'Next', 'Insert', 'Delete'];

export function translateKeypad(root: Widget): void {
  const { interp } = root;
  const passOn = root.register((widget: string, key: string, state: string, typed: string) => {
    // With no input method, Tk gives a key this name even when Num Lock has made it a digit.
    if (typed === '') interp.call('event', 'generate', widget, `<Key-${key}>`, '-state', state);
  });
  for (const key of KEYS)
    interp.call('bind', 'all', `<Key-KP_${key}>`, `${passOn} %W ${key} %s %A`);
}
