// The bar that says that a finding is hidden. The bar is below the findings, so showing it does not move them
// during a double click.
import { type AppWindow, PACK_RIGHT, PACK_STRETCHED, toHex } from '../../../../kit';
import { type Frame, type Label, type Widget, pack } from '../../../../tk';

export class HiddenNotice {
  isShown = false;

  private readonly bar: Frame;
  private readonly label: Label;

  /** `anchor` is a child of `parent` that is packed before the findings. */
  constructor(
    private readonly window: AppWindow,
    parent: Frame,
    private readonly anchor: Widget,
    reveal: () => unknown,
  ) {
    const { smallButton, smallLabel } = window.style;
    this.bar = parent.frame('fRhidden');
    this.label = this.bar.label('label', { ...smallLabel, anchor: 'w' });
    const button = { ...smallButton, text: 'Show it (u)', command: reveal };
    pack(PACK_RIGHT, this.bar.button('buttSHOW', button));
    pack({ ...PACK_STRETCHED, padx: 8 }, this.label);
    window.restyled.listen(() => this.paint());
    this.paint();
  }

  show(text: string | undefined): void {
    this.isShown = text !== undefined;
    if (text === undefined) return this.bar.hide();
    this.label.configure({ text });
    pack({ side: 'bottom', fill: 'x', before: this.anchor.path }, this.bar);
  }

  private paint(): void {
    this.label.configure({ foreground: toHex(this.window.colors.warning) });
  }
}
