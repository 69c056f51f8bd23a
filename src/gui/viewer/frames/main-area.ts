import type { AppWindow } from '../../../kit';
import { type Frame, type Scrollbar, type Text, pack } from '../../../tk';

export class MainArea {
  readonly frame: Frame;
  readonly text: Text;
  readonly scrollY: Scrollbar;
  readonly scrollX: Scrollbar;
  side: 'left' | 'right' = 'right';

  constructor({ app, style }: AppWindow) {
    const frame = (this.frame = app.root.frame('fRmain'));
    this.text = frame.text('text', {
      relief: 'raised',
      borderwidth: 4,
      wrap: 'none',
      font: style.fonts.text,
      state: 'disabled',
      cursor: 'xterm',
      tabstyle: 'wordprocessor',
      exportselection: false,
    });
    // Tk's own bindings would scroll and select within the one page that the widget holds.
    this.text.dropClassBindings();
    this.scrollY = frame.scrollbar('scrolly', { orient: 'vertical' });
    this.scrollX = frame.scrollbar('scrollx', { orient: 'horizontal' });
    pack({ side: 'bottom', anchor: 'sw', fill: 'both', expand: true }, frame);
    pack({ side: 'right', fill: 'y' }, this.scrollY);
    pack({ side: 'bottom', fill: 'x' }, this.scrollX);
    pack({ side: 'left', fill: 'both', expand: true }, this.text);
  }

  /**
   * Moves the vertical scrollbar to the other side. As in the original, the horizontal one then spans the
   * full width.
   */
  swapSides(): void {
    const textSide = this.side;
    this.side = textSide === 'left' ? 'right' : 'left';
    this.scrollY.hide();
    this.text.hide();
    pack({ side: this.side, fill: 'y' }, this.scrollY);
    pack({ side: textSide, fill: 'both', expand: true }, this.text);
  }
}
