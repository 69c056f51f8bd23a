// The dialog "Add a source": the kind of source, its entries, and a list of recent sources.
import { type AppWindow, PACK_ROW, PACK_STRETCHED, openDialog, toHex } from '../../../../kit';
import type { Operand } from '../../../../query';
import { UserError } from '../../../../system/errors';
import { printable } from '../../../../system/file-names';
import {
  type Button,
  type Entry,
  type Frame,
  type Label,
  type Toplevel,
  type Variable,
  pack,
} from '../../../../tk';
import type { RecentSource } from '../../state/recent-sources';
import { type Kind, type KindWords, KINDS, formOf, operandOf } from './form';

/** Sizes in characters and rows. */
const CAPTION_WIDTH = 15;
const ENTRY_WIDTH = 44;
const RECENT_ROWS = 5;
/** Lengths in pixels at 96 dpi. */
const PAD = 10;
const HINT_WIDTH = 520;

interface EntryRow {
  readonly row: Frame;
  readonly caption: Label;
  readonly entry: Entry;
  readonly text: Variable<string>;
}

export interface AddOptions {
  readonly recent: readonly RecentSource[];
  chooseFiles(): Promise<string[]>;
}

function recentText({ path, label, isCommand }: RecentSource): string {
  return printable(`${label ? `${label}  —  ` : ''}${isCommand ? '$ ' : ''}${path}`);
}

class AddDialog {
  private readonly dialog: Toplevel;
  private readonly body: Frame;
  private readonly kind: Variable<string>;
  private readonly host: EntryRow;
  private readonly what: EntryRow;
  private readonly label: EntryRow;
  private readonly chooser: Button;
  private readonly hint: Label;
  /** The text typed for each kind, so that switching kinds does not turn a path into a command. */
  private readonly typed = new Map<Kind, string>();
  private shownKind: Kind = 'file';

  constructor(
    private readonly window: AppWindow,
    private readonly options: AddOptions,
    private readonly answer: (operands: Operand[]) => void,
  ) {
    const { style, app } = window;
    this.dialog = openDialog(window, 'topsource', 'Add a source');
    this.body = this.dialog.frame('body');
    pack({ side: 'top', fill: 'both', expand: true, padx: PAD, pady: PAD }, this.body);
    this.kind = app.variable<string>(this.shownKind);
    this.addKinds();
    this.host = this.addEntryRow('host', 'Host');
    this.what = this.addEntryRow('what', '');
    this.label = this.addEntryRow('label', 'Label (optional)');
    this.chooser = this.what.row.button('choose', {
      ...style.smallButton,
      text: 'Choose...',
      command: () => this.chooseFiles(),
    });
    this.hint = this.body.label('hint', { ...style.smallLabel, wraplength: style.px(HINT_WIDTH) });
    pack({ ...PACK_ROW, pady: PAD / 2 }, this.hint);
    if (options.recent.length > 0) this.addRecent();
    this.addButtons();
    this.kind.onChange(() => this.showKind());
    this.showKind();
    this.dialog.onDestroy(() => answer([]));
  }

  private addKinds(): void {
    const frame = this.body.frame('kinds');
    pack({ ...PACK_ROW, pady: PAD / 2 }, frame);
    for (const [value, { title: text }] of Object.entries(KINDS)) {
      const { font } = this.window.style.smallLabel;
      const options = { text, value, font, variable: this.kind, anchor: 'w' } as const;
      pack({ side: 'top', anchor: 'w' }, frame.radiobutton(value, options));
    }
  }

  private addEntryRow(name: string, title: string): EntryRow {
    const { style, app } = this.window;
    const row = this.body.frame(name);
    const text = app.variable('');
    const caption = row.label('caption', {
      ...style.smallLabel,
      text: title,
      width: CAPTION_WIDTH,
    });
    const width = name === 'label' ? ENTRY_WIDTH : 1;
    const entry = row.entry('entry', { ...style.entry, width, textvariable: text });
    pack(PACK_ROW, row);
    pack({ side: 'left' }, caption);
    pack(PACK_STRETCHED, entry);
    return { row, caption, entry, text };
  }

  private addRecent(): void {
    const { recent } = this.options;
    const { smallLabel, fonts } = this.window.style;
    const frame = this.body.frame('recent');
    const list = frame.listbox('list', {
      font: fonts.small,
      height: Math.min(RECENT_ROWS, recent.length),
      exportselection: false,
      activestyle: 'none',
    });
    pack(
      PACK_ROW,
      this.body.label('recentTitle', { ...smallLabel, text: 'Or pick a recent one:' }),
    );
    pack({ side: 'top', fill: 'both', expand: true }, frame);
    if (recent.length > RECENT_ROWS) {
      const scrollbar = frame.scrollbar('scrolly');
      scrollbar.attachTo(list);
      pack({ side: 'right', fill: 'y' }, scrollbar);
    }
    pack({ side: 'left', fill: 'both', expand: true }, list);
    list.setItems(recent.map(recentText));
    list.bind('<<ListboxSelect>>', () => {
      if (list.selectedIndex === undefined) return;
      this.fill(recent[list.selectedIndex]);
      list.focus();
    });
    list.bind('<Double-Button-1>', () => setImmediate(() => this.dialog.exists && this.add()));
  }

  private addButtons(): void {
    const { dialog } = this;
    const bar = dialog.frame('fRbutts');
    const button = (text: string, command: () => void): Button =>
      bar.button(`butt${text}`, { ...this.window.style.button, text, command });
    pack(PACK_ROW, bar);
    pack(
      { side: 'left', expand: true },
      button('Add', () => this.add()),
      button('Cancel', () => dialog.destroy()),
    );
    for (const key of ['<Return>', '<KP_Enter>']) dialog.bind(key, () => this.add());
  }

  private showKind(): void {
    const { host, what } = this;
    const kind = this.kind.get() as Kind;
    const { caption, hint, hasHost }: KindWords = KINDS[kind];
    this.typed.set(this.shownKind, what.text.get());
    this.shownKind = kind;
    what.text.set(this.typed.get(kind) ?? '');
    what.caption.configure({ text: caption });
    if (hasHost) pack({ ...PACK_ROW, before: what.row.path }, host.row);
    else host.row.hide();
    if (kind === 'file') pack({ side: 'right' }, this.chooser);
    else this.chooser.hide();
    this.say(hint, 'quietText');
    (hasHost ? host : what).entry.focus();
  }

  private say(text: string, color: 'quietText' | 'error'): void {
    this.hint.configure({ text, foreground: toHex(this.window.colors[color]) });
  }

  private fill(source: RecentSource): void {
    const form = formOf(source);
    this.kind.set(form.kind);
    for (const name of ['host', 'what', 'label'] as const) this[name].text.set(form[name]);
  }

  /** Choosing files also ends the dialog. The files get the label that has been typed. */
  private async chooseFiles(): Promise<void> {
    const paths = await this.options.chooseFiles();
    if (paths.length === 0 || !this.dialog.exists) return;
    const label = this.label.text.get().trim() || undefined;
    this.end(paths.map((path) => ({ path, label })));
  }

  private add(): void {
    const [host, what, label] = [this.host, this.what, this.label].map(({ text }) => text.get());
    try {
      this.end([operandOf({ kind: this.shownKind, host, what, label })]);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.say(error.message, 'error');
    }
  }

  private end(operands: Operand[]): void {
    this.answer(operands);
    this.dialog.destroy();
  }
}

/** Resolves to an empty list if the user cancels. */
export function askForSources(window: AppWindow, options: AddOptions): Promise<Operand[]> {
  return new Promise((resolve) => new AddDialog(window, options, resolve));
}
