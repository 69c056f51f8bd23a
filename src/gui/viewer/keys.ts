// Binds the keys of the command table.
import type { TkEvent } from '../../tk';
import { BREAK } from '../../tk';
import { COMMANDS, runCommand } from './commands';
import type { Viewer } from './viewer';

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

/** These act only when the text, or nothing, has the focus: elsewhere they type, move or press. */
const TEXT_ONLY = /^(.|Space|Return|Left|Right|Ctrl\+A)$/;

function sequencesOf(key: string): string[] {
  const [, modifier = '', name] = /^(?:(Ctrl|Shift)\+)?(.+)$/.exec(key) as RegExpExecArray;
  const prefix = { Ctrl: 'Control-', Shift: 'Shift-' }[modifier] ?? '';
  // Both cases, for Caps Lock.
  const keysyms =
    KEYSYMS[name] ?? (modifier && /^[A-Z]$/.test(name) ? [name.toLowerCase(), name] : [name]);
  return keysyms.map((keysym: string) => `<${prefix}Key-${keysym}>`);
}

export function bindKeys(viewer: Viewer): void {
  const { root } = viewer.window.app;
  const { entry } = viewer.searchBar;
  const textPaths = [root.path, viewer.area.text.path];
  for (const command of COMMANDS) {
    for (const key of command.keys) {
      const run = (): unknown => runCommand(viewer, command, key);
      for (const sequence of sequencesOf(key)) {
        root.bind(
          sequence,
          ({ widget }: TkEvent) => (!TEXT_ONLY.test(key) || textPaths.includes(widget)) && run(),
        );
        if (!key.startsWith('Ctrl+') || TEXT_ONLY.test(key)) continue;
        // Before the entry's own bindings, in which Ctrl+K deletes and Ctrl+F moves.
        entry.bind(sequence, () => {
          if (key === 'Ctrl+C' && entry.hasSelection) entry.copySelection();
          else Promise.resolve().then(run).catch(entry.interp.onError);
          return BREAK;
        });
      }
    }
  }
}
