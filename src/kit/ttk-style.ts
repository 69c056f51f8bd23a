// Styles the ttk widgets, which Tk's file dialog is built from.
import type { Rgb } from '../tk';
import { toHex } from './colors';
import type { ThemeContext } from './widget-options';

const FLAT_THEME = 'xpg';

function hex(options: Record<string, Rgb>): string[] {
  return Object.entries(options).flatMap(([name, color]) => [`-${name}`, toHex(color)]);
}

function colorFlatTheme({ app: { interp }, colors }: ThemeContext): void {
  const { background, text, quietText, field, border, accent, button, hover, selection } = colors;
  const configure = (style: string, options: Record<string, Rgb>): unknown =>
    interp.call('ttk::style', 'configure', style, ...hex(options));
  const map = (style: string, option: string, state: string, color: Rgb): unknown =>
    interp.call('ttk::style', 'map', style, `-${option}`, [state, toHex(color)]);
  const face = (color: Rgb): Record<string, Rgb> => ({
    background: color,
    lightcolor: color,
    darkcolor: color,
  });
  configure('.', {
    ...face(background),
    foreground: text,
    bordercolor: border,
    troughcolor: background,
    arrowcolor: text,
    insertcolor: text,
    focuscolor: accent,
    fieldbackground: field,
    selectbackground: selection,
    selectforeground: text,
  });
  map('.', 'foreground', 'disabled', quietText);
  for (const style of ['TButton', 'TMenubutton']) {
    configure(style, face(button));
    interp.call('ttk::style', 'configure', style, '-relief', 'raised');
    map(style, 'background', 'active', hover);
  }
  interp.call('ttk::style', 'configure', 'TButton', '-anchor', 'center', '-width', -9);
  configure('TEntry', { lightcolor: field, darkcolor: field });
  map('TEntry', 'bordercolor', 'focus', accent);
  configure('TScrollbar', { ...face(hover), bordercolor: background });
  configure('TCheckbutton', {
    indicatorbackground: field,
    indicatorforeground: text,
    upperbordercolor: quietText,
    lowerbordercolor: quietText,
  });
}

/** Styles the ttk widgets. The classic theme restores `originalTheme`, the ttk theme that Tk started with. */
export function styleTtk(context: ThemeContext, originalTheme: string): void {
  const { app, isFlat, scale } = context;
  const { interp } = app;
  if (isFlat && !interp.callForList('ttk::style', 'theme', 'names').includes(FLAT_THEME))
    interp.call('ttk::style', 'theme', 'create', FLAT_THEME, '-parent', 'clam');
  interp.call('ttk::style', 'theme', 'use', isFlat ? FLAT_THEME : originalTheme);
  if (isFlat) colorFlatTheme(context);
  else if (scale === 1) return;
  const size = (style: string, option: string, ...pixels: number[]): unknown =>
    interp.call(
      'ttk::style',
      'configure',
      style,
      `-${option}`,
      pixels.map((each) => Math.round(each * scale)).join(' '),
    );
  size('TButton', 'padding', 3);
  size('TMenubutton', 'padding', 10, 3);
  size('TMenubutton', 'arrowsize', 5);
  size('TEntry', 'padding', isFlat ? 4 : 1);
  size('TScrollbar', 'width', 12);
  size('TScrollbar', 'arrowsize', 12);
  size('TCheckbutton', 'indicatordiameter', 10);
  size('TCheckbutton', 'indicatorsize', 12);
  size('TCheckbutton', 'indicatormargin', 0, 2, 4, 2);
  if (isFlat) interp.call('ttk::style', 'configure', '.', '-font', context.font);
}
