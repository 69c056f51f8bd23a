// Binds the keys that the commands declare.
import { BREAK } from '../../tk';
import type { Command, FeatureHost } from './host';

const KEYSYMS: Readonly<Record<string, readonly string[]>> = {
  '/': ['slash'],
  '[': ['bracketleft'],
  ']': ['bracketright'],
  '+': ['plus', 'KP_Add'],
  '=': ['equal'],
  '-': ['minus', 'KP_Subtract'],
  Space: ['space'],
  Return: ['Return', 'KP_Enter'],
  PageUp: ['Prior'],
  PageDown: ['Next'],
};

/** These keys are commands only when the text, or nothing, has the focus. Other widgets need them. */
const TEXT_ONLY = /^(.|Space|(Shift\+)?Return|Left|Right|Ctrl\+A)$/;

function sequencesOf(key: string): string[] {
  const [, modifier = '', name] = /^(?:(Ctrl|Shift)\+)?(.+)$/.exec(key) as RegExpExecArray;
  const prefix = { Ctrl: 'Control-', Shift: 'Shift-' }[modifier] ?? '';
  // Both cases are bound, because of Caps Lock.
  const keysyms =
    KEYSYMS[name] ?? (modifier && /^[A-Z]$/.test(name) ? [name.toLowerCase(), name] : [name]);
  return keysyms.map((keysym: string) => `<${prefix}Key-${keysym}>`);
}

/** Runs a command for a key. A toggle also flashes its new state, since its menu entry is not visible. */
function runByKey(
  { label, toggles, run }: Command,
  key: string,
  { notices }: FeatureHost,
): unknown {
  if (!toggles) return run?.(key);
  toggles.set(!toggles.get());
  return notices.flash(`${label}: ${toggles.get() ? 'on' : 'off'}`);
}

export function bindKeys(commands: readonly Command[], host: FeatureHost): void {
  const { root } = host.window.app;
  const { entry } = host.widgets;
  const textPaths = [root.path, host.widgets.area.text.path];
  for (const command of commands) {
    for (const key of command.keys ?? []) {
      const run = (): unknown => runByKey(command, key, host);
      for (const sequence of sequencesOf(key)) {
        root.bind(
          sequence,
          ({ widget }) => (!TEXT_ONLY.test(key) || textPaths.includes(widget)) && run(),
        );
        if (!key.startsWith('Ctrl+') || TEXT_ONLY.test(key)) continue;
        // This binding overrides the entry's class bindings, in which Ctrl+K deletes and Ctrl+F moves.
        entry.bind(sequence, () => {
          if (key === 'Ctrl+C' && entry.hasSelection) entry.copySelection();
          else Promise.resolve().then(run).catch(entry.interp.onError);
          return BREAK;
        });
      }
    }
  }
}
