// The widgets that several panels have.
import type { AppWindow } from '../../kit';
import { type Frame, type Text, type TextOptions, pack } from '../../tk';

/** The text fills the room that is left in `parent`, so pack the other children first. */
export function addScrolledText(parent: Frame, options: TextOptions): Text {
  const scrollbar = parent.scrollbar('scrolly');
  const text = parent.text('text', { takefocus: true, ...options });
  scrollbar.attachTo(text);
  pack({ side: 'right', fill: 'y' }, scrollbar);
  pack({ side: 'left', fill: 'both', expand: true }, text);
  return text;
}

export function addCloseCross({ style }: AppWindow, bar: Frame, close: () => void): void {
  const font = style.fonts.small;
  const cross = bar.label('close', { text: '✕', padx: 6, cursor: 'hand2', font });
  cross.bind('<Button-1>', close);
  pack({ side: 'right' }, cross);
}

/** Keeps the text's requested height at a share of the window's height. */
export function keepHeightShare(
  window: AppWindow,
  text: Text,
  share: number,
  leastLines: number,
): void {
  const { root, fonts } = window.app;
  function fit(): void {
    const lines = (share * root.measure('height')) / fonts.lineHeight(text.cget('font'));
    text.configure({ height: Math.max(leastLines, Math.floor(lines)) });
  }
  root.bind('<Configure>', ({ widget }) => widget === root.path && fit());
  window.restyled.listen(fit);
  fit();
}
