// Fills the menu with the commands that the features declare.
import type { AppWindow } from '../../kit';
import type { Menu } from '../../tk';
import type { Choices, Command } from './host';
import { MENU_COLUMNS } from './host';

/** Returns a function that brings the entries up to date. A submenu must be the menu's last entry. */
function addChoices(menu: Menu, choices: Choices, { app, style }: AppWindow): () => void {
  const { labels, submenu } = choices;
  const variable = app.variable('');
  const parent = submenu
    ? menu.addSubmenu(submenu.name, '', { font: style.fonts.small, tearoff: false })
    : menu;
  for (const [value, label] of Object.entries(labels))
    parent.add('radiobutton', { label, variable, value, command: () => choices.choose(value) });
  return (): void => {
    variable.set(choices.current());
    if (submenu) menu.relabelLast(submenu.label());
  };
}

export function fillMenu(menu: Menu, commands: readonly Command[], window: AppWindow): void {
  const refreshers: (() => void)[] = [];
  MENU_COLUMNS.forEach((groups, column) => {
    groups.forEach((group, place) => {
      if (place > 0) menu.add('separator');
      const members = commands.filter((command) => command.menu === group);
      members.forEach(({ label, keys = [], toggles, choices, run }, index) => {
        const options = {
          label,
          accelerator: keys.join('  '),
          columnbreak: column > 0 && place + index === 0,
        };
        if (choices) refreshers.push(addChoices(menu, choices, window));
        else if (toggles) menu.add('checkbutton', { ...options, variable: toggles });
        else menu.add('command', { ...options, command: () => run?.() });
      });
    });
  });
  const refresh = (): void => refreshers.forEach((each) => each());
  menu.configure({ postcommand: refresh });
  refresh();
}
