// Fills menus with the commands that the features declare.
import type { AppWindow } from '../../../../kit';
import type { Menu, MenuOptions } from '../../../../tk';
import { type Choices, type Command, type FeatureHost, MENUS } from '../../host';

/** Brings a menu entry up to date, just before its menu is shown. */
type Refresh = () => void;

/** The letter that opens each menu with Alt. */
export const MNEMONICS: Readonly<Record<keyof typeof MENUS, string>> = {
  File: 'f',
  Edit: 'e',
  Search: 's',
  Filter: 'i',
  Go: 'g',
  View: 'v',
  Help: 'h',
};

export function menuOptions({ style }: AppWindow): MenuOptions {
  return { font: style.fonts.small, tearoff: false };
}

function addChoices(menu: Menu, choices: Choices, { app }: AppWindow): Refresh {
  const variable = app.variable('');
  for (const [value, label] of Object.entries(choices.labels))
    menu.add('radiobutton', { label, variable, value, command: () => choices.choose(value) });
  return () => variable.set(choices.current());
}

function addCommand(menu: Menu, command: Command, window: AppWindow): Refresh {
  const { label = '', keys = [], submenu, isEnabled, labelNow } = command;
  const { toggles, choices, items, run } = command;
  const options = { label, accelerator: keys.join('  ') };
  const index = menu.entryCount;
  const inner =
    submenu === undefined ? menu : menu.addSubmenu(submenu, { label }, menuOptions(window));
  let refreshChoices: Refresh | undefined;
  if (choices) refreshChoices = addChoices(inner, choices, window);
  else if (toggles) menu.add('checkbutton', { ...options, variable: toggles });
  else if (run) menu.add('command', { ...options, command: () => run() });
  return (): void => {
    refreshChoices?.();
    const listed = items?.();
    if (listed) inner.replaceItems(listed);
    if (labelNow) menu.configureEntry(index, { label: labelNow() });
    const isOn = isEnabled?.() ?? (listed && listed.length > 0);
    if (isOn !== undefined) menu.configureEntry(index, { state: isOn ? 'normal' : 'disabled' });
  };
}

/** Separators divide the groups, except between adjacent submenus. */
function addCommands(
  menu: Menu,
  commands: readonly Command[],
  window: AppWindow,
  submenuOf?: (command: Command) => string | undefined,
): Refresh[] {
  const names = commands.map((command) => submenuOf?.(command));
  // A command that would be alone in its submenu stays in the parent menu.
  const folded = names.map((name) =>
    names.indexOf(name) < names.lastIndexOf(name) ? name : undefined,
  );
  return commands.flatMap((command, at) => {
    const label = folded[at];
    if (label !== undefined && folded.indexOf(label) < at) return [];
    const startsGroup = at > 0 && commands[at - 1].menu !== command.menu;
    if (startsGroup && !(label && folded[at - 1])) menu.add('separator');
    if (label === undefined) return addCommand(menu, command, window);
    const inner = menu.addSubmenu(`group${at}`, { label }, menuOptions(window));
    return addCommands(
      inner,
      commands.filter((_, each) => folded[each] === label),
      window,
    );
  });
}

/** Adds File, Edit and the rest to a menu or a menu bar. `onShown` is called as any of them opens. */
export function fillMenus(parent: Menu, host: FeatureHost, onShown: () => void): void {
  const { window, layout } = host;
  const commands = host.commands();
  const submenuOf = (command: Command): string | undefined =>
    command.menu && layout.submenuOf?.(command.menu, host.panelOf(command));
  for (const [label, groups] of Object.entries(MENUS)) {
    const underline = label.toLowerCase().indexOf(MNEMONICS[label as keyof typeof MENUS]);
    const menu = parent.addSubmenu(label.toLowerCase(), { label, underline }, menuOptions(window));
    const members = groups.flatMap((group: string) =>
      commands.filter((command) => command.menu === `${label}/${group}`),
    );
    const refreshes = addCommands(menu, members, window, submenuOf);
    const refresh = (): void => refreshes.forEach((each) => each());
    refresh();
    menu.configure({
      postcommand(): void {
        refresh();
        onShown();
      },
    });
  }
}
