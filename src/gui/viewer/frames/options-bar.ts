import { type AppWindow, PACK_LEFT, PACK_RIGHT, PACK_ROW } from '../../../kit';
import {
  type Button,
  type Checkbutton,
  type Frame,
  type Label,
  type Menu,
  type Variable,
  type Widget,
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
  /** The menu is empty until a feature fills it. */
  readonly menu: Menu;
  private readonly buttons: readonly Widget[];
  private isShown = false;
  private lowerRow?: Frame;
  private widthOfOneRow = 0;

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
    // The buttons that the original lacks are packed last, so that a narrow window clips them first.
    this.buttons = [font, color, more.button, button('buttvars', labels.editSettings)];
    pack(PACK_RIGHT, ...this.buttons);
    this.menu = more.menu;
    bar.bind('<Configure>', () => this.fit(window.theme !== 'classic'));
  }

  /**
   * Moves the buttons to a second row if the bar is too narrow, as it can be with the wider controls of a
   * theme.
   */
  private fit(mayWrap: boolean): void {
    const { frame, buttons } = this;
    if (!this.lowerRow) this.widthOfOneRow = frame.measure('reqwidth');
    const wraps = mayWrap && frame.measure('width') < this.widthOfOneRow;
    if (wraps === !!this.lowerRow) return;
    const old = this.lowerRow;
    this.lowerRow = wraps ? frame.frame('fRlower') : undefined;
    if (this.lowerRow) {
      pack({ side: 'bottom', fill: 'x', before: `${frame.path}.labSRCHOPTS` }, this.lowerRow);
      frame.interp.call('lower', this.lowerRow.path);
    }
    pack({ ...PACK_RIGHT, in: (this.lowerRow ?? frame).path }, ...buttons);
    old?.destroy();
  }

  toggle(below: Frame): void {
    this.isShown = !this.isShown;
    if (this.isShown) pack({ ...PACK_ROW, after: below.path }, this.frame);
    else this.frame.hide();
  }
}
