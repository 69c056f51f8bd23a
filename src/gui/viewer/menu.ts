// The one menu, on the OtherOpts bar: the command table, then themes and encodings.
import { COMMON_ENCODINGS } from '../../text';
import type { Menu } from '../../tk';
import { THEMES } from './appearance';
import type { Command } from './commands';
import { MENU, runCommand } from './commands';
import type { Theme } from './view-state';
import { THEME_NAMES } from './view-state';
import type { Viewer } from './viewer';

const THEME_LABELS: Readonly<Record<Theme, string>> = {
  classic: 'Classic blue theme',
  light: 'Light theme',
  dark: 'Dark theme',
};

function addCommand(viewer: Viewer, menu: Menu, command: Command, columnbreak: boolean): void {
  const options = { label: command.label, accelerator: command.keys.join('  '), columnbreak };
  if (command.switches)
    menu.add('checkbutton', { ...options, variable: viewer.variables[command.switches] });
  else menu.add('command', { ...options, command: () => runCommand(viewer, command) });
}

export function fillMenu(viewer: Viewer, menu: Menu): void {
  const { window, appearance } = viewer;
  const { source } = viewer.content;
  MENU.forEach((groups: readonly (readonly Command[])[], column: number) => {
    groups.forEach((commands: readonly Command[], group: number) => {
      if (group > 0) menu.add('separator');
      commands.forEach((command: Command, index: number) =>
        addCommand(viewer, menu, command, column > 0 && group + index === 0),
      );
    });
  });

  const theme = window.app.variable('');
  for (const name of THEME_NAMES) {
    menu.add('radiobutton', {
      label: THEME_LABELS[name],
      variable: theme,
      value: name,
      command: () => appearance.setTheme(name),
    });
  }
  menu.add('separator');
  const encoding = window.app.variable('');
  const encodings = menu.addSubmenu('encoding', 'Encoding', {
    font: window.style.fonts.small,
    tearoff: false,
  });
  for (const name of [undefined, ...COMMON_ENCODINGS]) {
    const value = name ?? 'Detect';
    encodings.add('radiobutton', {
      label: value,
      variable: encoding,
      value,
      command: () => source.setEncoding(name),
    });
  }

  const refresh = (): void => {
    theme.set(
      THEME_NAMES.find((name: Theme) => THEMES[name].join() === window.palette.join()) ?? '',
    );
    encoding.set(source.chosenEncoding ?? 'Detect');
    menu.relabelLast(`Encoding: ${source.encodingName}`);
  };
  menu.configure({ postcommand: refresh });
  refresh();
}
