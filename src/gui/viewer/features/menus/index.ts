// The three ways to the menus: the button on the OtherOpts bar, F10, and the menu bar.
import { type Menu, BREAK } from '../../../../tk';
import type { Contribution, FeatureHost } from '../../host';
import { themedSwitch } from '../../themed-switch';
import { MNEMONICS, fillMenus, menuOptions } from './fill';
import { hintAtMenu, noteMenuFound } from './hint';

export function menus(host: FeatureHost): Contribution {
  const { window, widgets, layout, initial } = host;
  const { area } = widgets;
  const { root } = window.app;
  const { variable: hasBar, saved } = themedSwitch(window, initial.menuBar);
  let bar: Menu | undefined;

  function filled(menu: Menu): Menu {
    if (menu.entryCount === 0) fillMenus(menu, host, noteMenuFound);
    return menu;
  }

  function applyBar(): void {
    const old = bar;
    bar = hasBar.get() ? (old ?? filled(root.menu('menubar', menuOptions(window)))) : undefined;
    root.setMenuBar(bar);
    if (!bar) old?.destroy();
    window.session.touch();
  }

  function openByKey(): unknown {
    // Tk's own F10 binding opens the menu bar. With no bar, it would post the menu of context lines.
    if (hasBar.get()) return undefined;
    noteMenuFound();
    filled(widgets.menu).popUp(area.text.measure('rootx'), area.text.measure('rooty'));
    return BREAK;
  }

  function toggleOptions(): void {
    filled(widgets.menu);
    layout.toggleOptions?.();
  }

  hasBar.onChange(applyBar);
  // Without these, Alt+G would also act as the key g.
  for (const letter of Object.values(MNEMONICS)) root.bind(`<Alt-Key-${letter}>`, () => undefined);
  return {
    commands: [
      { label: 'Menu bar', menu: 'View/layout', toggles: hasBar },
      { keys: ['F10'], run: openByKey },
      { button: 'buttOpts', run: toggleOptions },
    ],
    start: () => (hasBar.get() ? applyBar() : root.onceMapped(() => hintAtMenu(host))),
    inherited: () => ({ menuBar: saved() }),
  };
}
