import { type AppWindow, PACK_LEFT, PACK_RIGHT, PACK_ROW } from '../../../kit';
import {
  type Button,
  type Checkbutton,
  type Frame,
  type Label,
  type Menu,
  type Variable,
  pack,
} from '../../../tk';
import type { ButtonName, Press } from './buttons';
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

export class OptionsBar {
  private readonly frame: Frame;
  /** It is empty until a feature fills it. */
  readonly menu: Menu;
  private isShown = false;

  constructor(window: AppWindow, variables: Variables, press: Press) {
    const { app, style } = window;
    const bar = (this.frame = app.root.frame('fRothropts', { relief: 'raised', borderwidth: 2 }));
    const label = (name: string, text: string): Label => bar.label(name, { ...style.label, text });
    const check = (name: string, text: string, variable: Variable<boolean>): Checkbutton =>
      window.checkbutton(bar, name, { text, variable });
    const button = (name: ButtonName, text: string): Button =>
      bar.button(name, { ...style.smallButton, text, command: () => press(name) });
    pack(
      PACK_LEFT,
      label('labSRCHOPTS', labels.searchOptions),
      check('chkbuttDIRECTION', labels.backward, variables.backward),
      check('chkbuttCASE', labels.caseSense, variables.searchCase),
      check('chkbuttMATCH', labels.regexp, variables.searchRegexp),
      bar.frame('fRspacer1', { width: 10 }),
      label('labSAMOPTS', labels.extractOptions),
      check('chkbuttSAMCASE', labels.caseSense, variables.extractCase),
      check('chkbuttSAMNOT', labels.not, variables.extractNot),
      bar.frame('fRspacer2', { width: 15 }),
    );
    const color = button('buttcolor', labels.color);
    const font = button('buttfont', labels.font);
    const more = bar.menubutton(
      'buttmenu',
      { ...style.smallButton, text: labels.menu },
      { font: style.fonts.small, tearoff: false },
    );
    // The additions come last, so that in a narrow window it is they that give way.
    pack(PACK_RIGHT, font, color, more.button, button('buttvars', labels.editSettings));
    this.menu = more.menu;
  }

  toggle(below: Frame): void {
    this.isShown = !this.isShown;
    if (this.isShown) pack({ ...PACK_ROW, after: below.path }, this.frame);
    else this.frame.hide();
  }
}
