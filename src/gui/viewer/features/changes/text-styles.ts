// The fonts, spacing and colours of the panel's text.
import { type AppWindow, type Colors, blend, fontSpec, readableOn, toHex } from '../../../../kit';
import type { FontSpec, Text } from '../../../../tk';
import type { Paragraph, LabelColor } from './page';

/** Lengths in pixels at 96 dpi. */
const FONT_SIZE = 12;
const MARGIN = 12;
const SPACING: Readonly<Record<Paragraph['style'], [above: number, below: number]>> = {
  verdict: [10, 3],
  note: [1, 1],
  heading: [10, 4],
  lead: [7, 1],
  example: [1, 1],
  place: [1, 7],
};

const LABEL_COLORS: readonly LabelColor[] = ['error', 'warning', 'accent'];

export function applyTextStyles(window: AppWindow, text: Text, colors: Colors): void {
  const { app, style, settings } = window;
  const size = settings.guiFONT_SMALLsize ?? FONT_SIZE;
  const font = (
    name: string,
    more: number,
    weight: FontSpec['weight'],
    family: string = 'sans-serif',
  ): string => {
    const spec = style.scaled(style.available(fontSpec(family, size + more, weight)));
    app.fonts.define(`fontTEMP_changes_${name}`, spec);
    return `fontTEMP_changes_${name}`;
  };
  const small = font('small', 0, 'normal');
  const example = font('example', 0, 'normal', style.textFont.family);
  const fonts: Record<Paragraph['style'], string> = {
    verdict: font('verdict', 3, 'bold'),
    note: small,
    heading: font('heading', 0, 'bold'),
    lead: example,
    example,
    place: small,
  };
  text.configure({ font: small, background: toHex(colors.field), foreground: toHex(colors.text) });
  const margin = style.px(MARGIN);
  const shared = { spacing2: style.px(2), lmargin1: margin, lmargin2: margin, rmargin: margin };
  for (const name of Object.keys(SPACING) as Paragraph['style'][]) {
    const [spacing1, spacing3] = SPACING[name].map((length) => style.px(length));
    text.configureTag(name, { font: fonts[name], spacing1, spacing3, ...shared });
  }
  const tagColors = { quiet: colors.quietText, link: colors.accent, trouble: colors.error };
  for (const [name, color] of Object.entries(tagColors))
    text.configureTag(name, {
      foreground: toHex(readableOn(color, colors.field, chosenBackground(colors, true))),
    });
  text.configureTag('plain', { font: font('plain', 1, 'normal') });
  const badge = font('badge', -1, 'bold');
  for (const name of LABEL_COLORS) {
    text.configureTag(name, { font: badge, foreground: toHex(colors[name]) });
    text.raiseTag(name);
  }
}

export function chosenBackground({ field, selection }: Colors, hasFocus: boolean): Colors['field'] {
  return blend(field, selection, hasFocus ? 0.7 : 0.3);
}
