// The field for searches and filters, and a button for each command that has a `tool`.
import {
  type AppWindow,
  PACK_LEFT,
  PACK_RIGHT,
  PACK_ROW,
  PACK_STRETCHED,
  toHex,
} from '../../../kit';
import { grouped } from '../../../system/numbers';
import { type Entry, type Frame, type Label, type Menu, pack } from '../../../tk';
import type { Variables } from '../frames/variables';
import type { Command } from '../host';
import type { HostsSummary } from '../model/host-status';

/** In pixels at 96 dpi. */
const HOSTS_GAP = 16;

export class Toolbar {
  readonly entry: Entry;
  readonly menu: Menu;

  private readonly fieldRow: Frame;
  private readonly toolRow: Frame;
  private readonly count: Label;
  private readonly hint: Label;
  private readonly hosts: Label;
  private shownCount = '';
  private isHostInTrouble = false;

  constructor(
    private readonly window: AppWindow,
    { searchString }: Variables,
  ) {
    const { app, style } = window;
    this.toolRow = app.root.frame('fRtools');
    this.fieldRow = app.root.frame('fRsearch');
    const status = app.root.frame('fRstatus');
    this.entry = this.fieldRow.entry('entSTR', {
      ...style.entry,
      width: 10,
      textvariable: searchString,
    });
    this.menu = app.root.menu('commands', { font: style.fonts.small, tearoff: false });
    this.count = status.label('labLINES', style.smallLabel);
    this.hint = status.label('labHINT', style.smallLabel);
    this.hosts = status.label('labHOSTS', style.smallLabel);
    pack(PACK_ROW, this.toolRow, this.fieldRow);
    pack({ side: 'bottom', fill: 'x' }, status);
    pack(PACK_STRETCHED, this.entry);
    pack(PACK_RIGHT, this.count);
    pack({ ...PACK_RIGHT, padx: HOSTS_GAP }, this.hosts);
    pack(PACK_LEFT, this.hint);
    this.paint();
    window.restyled.listen(() => this.paint());
  }

  showLineCount(count: number, isFinal: boolean): void {
    const text = `${grouped(count)}${isFinal ? '' : '+'} line${count === 1 ? '' : 's'}`;
    if (text !== this.shownCount) this.count.configure({ text });
    this.shownCount = text;
  }

  showHosts({ text, isTrouble }: HostsSummary): void {
    this.hosts.configure({ text });
    this.isHostInTrouble = isTrouble;
    this.paint();
  }

  /** Pointing at a button shows its full name and its key at the foot of the window. */
  addButtons(commands: readonly Command[]): void {
    const { window } = this;
    commands.forEach(({ tool: text, isBesideField, toggles, run, label, keys = [] }, index) => {
      if (!text) return;
      const row = isBesideField ? this.fieldRow : this.toolRow;
      const name = `tool${index}`;
      const button = toggles
        ? window.checkbutton(row, name, { text, variable: toggles })
        : row.button(name, { ...window.style.smallButton, text, command: () => run?.() });
      const hint = `${label ?? text}${keys.length > 0 ? `  (${keys[0]})` : ''}`;
      button.bind('<Enter>', () => this.hint.configure({ text: hint }));
      button.bind('<Leave>', () => this.hint.configure({ text: '' }));
      pack(toggles && !isBesideField ? PACK_RIGHT : PACK_LEFT, button);
    });
  }

  private paint(): void {
    const foreground = toHex(this.window.colors.quietText);
    for (const label of [this.count, this.hint]) label.configure({ foreground });
    this.hosts.configure({
      foreground: this.isHostInTrouble ? toHex(this.window.colors.error) : foreground,
    });
  }
}
