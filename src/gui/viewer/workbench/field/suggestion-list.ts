// The list of suggestions under the field. Its rows are labels, so that it never takes the focus.
import { type AppWindow, toHex } from '../../../../kit';
import { type Entry, type Frame, type Label, pack } from '../../../../tk';
import { type Suggestion, MOST_SUGGESTIONS } from './suggestions';

const LONGEST_LABEL = 200;

export class SuggestionList {
  suggestions: readonly Suggestion[] = [];
  private index = -1;
  private readonly frame: Frame;
  private readonly rows: { frame: Frame; label: Label; detail: Label }[] = [];

  constructor(
    private readonly window: AppWindow,
    private readonly entry: Entry,
    private readonly take: (suggestion: Suggestion) => unknown,
  ) {
    this.frame = window.app.root.frame('offers', { highlightthickness: 1 });
    window.restyled.listen(() => this.close());
  }

  get isOpen(): boolean {
    return this.suggestions.length > 0;
  }

  get chosen(): Suggestion | undefined {
    return this.suggestions[this.index];
  }

  show(suggestions: readonly Suggestion[]): void {
    this.suggestions = suggestions;
    this.index = -1;
    if (!this.isOpen) return this.frame.hide();
    while (this.rows.length < MOST_SUGGESTIONS) this.addRow();
    this.rows.forEach(({ frame, label, detail }, at) => {
      if (at >= suggestions.length) return frame.hide();
      label.configure({
        text: suggestions[at].label.slice(0, LONGEST_LABEL).replace(/\p{Cc}+/gu, ' '),
      });
      detail.configure({ text: suggestions[at].detail });
      pack({ side: 'top', fill: 'x' }, frame);
    });
    this.paint();
    this.frame.place({ in: this.entry.path, bordermode: 'outside', rely: 1, relwidth: 1 });
  }

  close(): void {
    this.show([]);
  }

  /** Wraps around, through a position at which no suggestion is chosen. */
  move(by: number): void {
    const places = this.suggestions.length + 1;
    this.choose(((this.index + 1 + by + places) % places) - 1);
  }

  private choose(index: number): void {
    this.index = index;
    this.paint();
  }

  private addRow(): void {
    const at = this.rows.length;
    const frame = this.frame.frame(`row${at}`);
    const look = { font: this.window.style.fonts.small, padx: 8, pady: 3, cursor: 'hand2' };
    const label = frame.label('label', { ...look, anchor: 'w' });
    const detail = frame.label('detail', look);
    pack({ side: 'right' }, detail);
    pack({ side: 'left', fill: 'x', expand: true }, label);
    for (const part of [label, detail]) {
      part.bind('<Motion>', () => this.choose(at));
      part.bind('<Leave>', () => this.choose(-1));
      part.bind('<ButtonRelease-1>', () => this.suggestions[at] && this.take(this.suggestions[at]));
    }
    this.rows.push({ frame, label, detail });
  }

  private paint(): void {
    const { colors } = this.window;
    this.frame.configure({ highlightbackground: toHex(colors.border) });
    this.rows.forEach(({ frame, label, detail }, at) => {
      const background = toHex(at === this.index ? colors.selection : colors.field);
      frame.configure({ background });
      label.configure({ background, foreground: toHex(colors.text) });
      detail.configure({ background, foreground: toHex(colors.quietText) });
    });
  }
}
