import type { AppWindow } from '../../../kit';
import { PACK_LEFT, PACK_RIGHT, PACK_ROW } from '../../../kit';
import type { Button, Checkbutton, Frame, Label, Menu, Variable, Widget } from '../../../tk';
import { pack } from '../../../tk';
import type { Variables } from './variables';

const labels = {
  searchOptions: "'Search(again)'opts:",
  backward: 'Backward',
  caseSense: 'CaseSense',
  regexp: 'RegExp',
  extractOptions: 'SAMopts:',
  not: 'NOT',
  color: 'WinColor',
  font: 'TxtFont',
  editSettings: 'EditVars',
  menu: 'Menu',
} as const;

export interface OptionsBarActions {
  chooseColor(): unknown;
  chooseFont(): unknown;
  editSettings(): unknown;
  /** Called once, when the menu is first needed. */
  fillMenu(menu: Menu): void;
}

export class OptionsBar {
  private readonly frame: Frame;
  private readonly menu: Menu;
  private fillMenu?: () => void;
  private isShown = false;

  constructor(window: AppWindow, variables: Variables, actions: OptionsBarActions) {
    const { app, style } = window;
    const bar = (this.frame = app.root.frame('fRothropts', { relief: 'raised', borderwidth: 2 }));
    const label = (name: string, text: string): Label => bar.label(name, { ...style.label, text });
    const check = (name: string, text: string, variable: Variable<boolean>): Checkbutton =>
      window.checkbutton(bar, name, { text, variable });
    const button = (name: string, text: string, command: () => unknown): Button =>
      bar.button(name, { ...style.smallButton, text, command });
    pack(
      [
        label('labSRCHOPTS', labels.searchOptions),
        check('chkbuttDIRECTION', labels.backward, variables.backward),
        check('chkbuttCASE', labels.caseSense, variables.searchCase),
        check('chkbuttMATCH', labels.regexp, variables.searchRegexp),
        bar.frame('fRspacer1', { width: 10 }),
        label('labSAMOPTS', labels.extractOptions),
        check('chkbuttSAMCASE', labels.caseSense, variables.extractCase),
        check('chkbuttSAMNOT', labels.not, variables.extractNot),
        bar.frame('fRspacer2', { width: 15 }),
      ],
      PACK_LEFT,
    );
    const color = button('buttcolor', labels.color, actions.chooseColor);
    const font = button('buttfont', labels.font, actions.chooseFont);
    const more = bar.menubutton(
      'buttmenu',
      { ...style.smallButton, text: labels.menu },
      { font: style.fonts.small, tearoff: false },
    );
    // The additions come last, so that in a narrow window it is they that give way.
    pack(
      [font, color, more.button, button('buttvars', labels.editSettings, actions.editSettings)],
      PACK_RIGHT,
    );
    this.menu = more.menu;
    this.fillMenu = (): void => actions.fillMenu(more.menu);
  }

  toggle(below: Frame): void {
    this.ensureMenu();
    this.isShown = !this.isShown;
    if (this.isShown) pack([this.frame], { ...PACK_ROW, after: below.path });
    else this.frame.hide();
  }

  /** For when the bar is hidden, or too narrow for the menu's button. */
  popUpMenu(over: Widget): void {
    this.ensureMenu();
    this.menu.popUp(over.measure('rootx'), over.measure('rooty'));
  }

  private ensureMenu(): void {
    this.fillMenu?.();
    this.fillMenu = undefined;
  }
}
