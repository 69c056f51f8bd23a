// The options that a theme and the screen's scale change, for each class of widget.
import type { Application, Rgb } from '../tk';
import { legibleOn, toHex } from './colors';
import { type IndicatorColors, indicatorImage } from './indicators';
import type { Colors } from './theme-colors';

/** The theme and the scale that are being applied. */
export interface ThemeContext {
  readonly app: Application;
  readonly colors: Colors;
  /** False in the classic theme, where only sizes change. */
  readonly isFlat: boolean;
  readonly scale: number;
  /** The name of the font for labels. */
  readonly font: string;
}

export interface WidgetInfo {
  readonly path: string;
  readonly tkClass: string;
  /** Gives an option's value in classic at 96 dpi, or undefined if there is no such option. */
  original(option: string): string | undefined;
}

/** Sizes are in pixels at 96 dpi. Options that a widget lacks are skipped. */
type OptionValues = Record<string, string | number | Rgb | undefined>;

const BORDERS = ['borderwidth', 'highlightthickness', 'activeborderwidth', 'insertwidth'];
const SIZES = [...BORDERS, 'padx', 'pady'];
const SIZES_BY_CLASS: Readonly<Record<string, readonly string[]>> = {
  Frame: [...SIZES, 'width', 'height'],
  Scale: [...SIZES, 'width', 'length', 'sliderlength'],
  Scrollbar: [...SIZES, 'width'],
  Canvas: [],
};

/** Whether a widget is the list of files in Tk's file dialog. */
export function isFileList(path: string): boolean {
  return /\.contents\.icons\.(.*\.)?canvas$/.test(path);
}

function flatColors(colors: Colors): OptionValues {
  const { background, text, quietText, hover, selection, accent } = colors;
  return {
    background,
    foreground: text,
    activebackground: hover,
    activeforeground: text,
    disabledforeground: quietText,
    selectbackground: selection,
    inactiveselectbackground: selection,
    selectforeground: text,
    insertbackground: text,
    highlightbackground: background,
    highlightcolor: accent,
  };
}

function flatOptions(
  { path, tkClass, original }: WidgetInfo,
  { app, colors, font }: ThemeContext,
): OptionValues {
  const { background, border, button, field, scrollThumb } = colors;
  const common = flatColors(colors);
  const outline = { relief: 'flat', highlightthickness: 1, highlightbackground: border };
  const fieldOptions = { ...common, ...outline, background: field, selectborderwidth: 0 };
  /** A widget with its own colour, such as a swatch, keeps it. */
  const hasOwnColor = original('background')?.toUpperCase() !== toHex(background);
  switch (tkClass) {
    case 'Button':
    case 'Menubutton':
      return {
        ...(!hasOwnColor && { ...common, background: button }),
        ...outline,
        borderwidth: 0,
        padx: 7,
        pady: tkClass === 'Button' ? 3 : 4,
      };
    case 'Checkbutton':
    case 'Radiobutton':
      return common;
    case 'Label':
      return {
        ...(hasOwnColor ? { disabledforeground: colors.text } : common),
        ...(original('relief') !== 'flat' && { ...outline, borderwidth: 0 }),
      };
    case 'Entry':
      return {
        ...fieldOptions,
        borderwidth: 3,
        disabledbackground: background,
        readonlybackground: background,
      };
    case 'Listbox':
      return { ...fieldOptions, borderwidth: 2 };
    case 'Text':
      if (original('relief') === 'flat') return { ...common, highlightcolor: background };
      // A text widget that wraps shows a message, so it gets padding.
      return {
        ...fieldOptions,
        highlightcolor: border,
        ...(original('wrap') !== 'none' && { padx: 12, pady: 10 }),
      };
    case 'Scrollbar':
    case 'Scale': {
      const defaultTrough = app.interp.call('option', 'get', path, 'troughColor', 'Background');
      const trough = tkClass === 'Scale' ? colors.hover : background;
      return {
        ...common,
        background: tkClass === 'Scale' ? colors.quietText : scrollThumb,
        activebackground: colors.accent,
        troughcolor: original('troughcolor') === defaultTrough ? trough : undefined,
        relief: 'flat',
        activerelief: 'flat',
        sliderrelief: 'flat',
        sliderlength: 16,
        borderwidth: 0,
        elementborderwidth: 0,
        highlightthickness: 2,
        width: tkClass === 'Scale' ? 14 : 10,
      };
    }
    case 'Menu':
      return {
        ...common,
        activebackground: colors.selection,
        selectcolor: colors.text,
        borderwidth: 1,
        activeborderwidth: 0,
      };
    case 'Canvas':
      return isFileList(path) ? { background: field } : {};
    case 'TLabel':
      return { foreground: '', background: '' };
    case 'TEntry':
      return { foreground: colors.text, font };
    case 'Frame':
      return original('relief') === 'flat' ? {} : { relief: 'flat', borderwidth: 0 };
    default:
      return {};
  }
}

function indicatorOptions(
  { tkClass, original }: WidgetInfo,
  { app, colors, isFlat, scale }: ThemeContext,
): OptionValues {
  const { background: behind, accent, quietText, text } = colors;
  const fill = isFlat ? colors.field : app.rgbOf(original('selectcolor') || 'white');
  const off = { behind, edge: quietText, fill };
  const on = isFlat
    ? { behind, edge: accent, fill: accent, mark: legibleOn(accent) }
    : { ...off, mark: text };
  const image = (each: IndicatorColors): string =>
    indicatorImage(app, tkClass === 'Checkbutton' ? 'check' : 'radio', each, scale);
  return {
    indicatoron: 0,
    image: image(off),
    selectimage: image(on),
    compound: 'left',
    selectcolor: '',
    activebackground: behind,
    offrelief: 'flat',
    borderwidth: 0,
    padx: isFlat ? 3 : 2,
    pady: 1,
  };
}

/** Scales the plain numbers of pixels in a size. Tk itself scales those that have a unit. */
function scaledSize(size: string | number, scale: number): string {
  return String(size).replace(/(?<=^| )\d+(?= |$)/g, (pixels) =>
    String(Math.round(Number(pixels) * scale)),
  );
}

/** Returns the values that the widget's options should have. */
export function optionsFor(widget: WidgetInfo, context: ThemeContext): Map<string, string> {
  const { path, tkClass, original } = widget;
  const { isFlat, scale } = context;
  const values: OptionValues = {
    // Tk 9 may have scaled this one already.
    ...(tkClass === 'Scrollbar' && { width: 11 }),
    ...(isFlat && flatOptions(widget, context)),
    ...(/^(Check|Radio)button$/.test(tkClass) && indicatorOptions(widget, context)),
  };
  let sizes = SIZES_BY_CLASS[tkClass] ?? SIZES;
  if (isFileList(path)) {
    Object.assign(values, isFlat ? { width: 560, height: 260 } : { width: 400, height: 120 });
    sizes = ['width', 'height'];
  }
  for (const name of scale === 1 ? [] : sizes) {
    const size = values[name] ?? original(name);
    if (size !== undefined) values[name] = scaledSize(String(size), scale);
  }
  const options = new Map<string, string>();
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined && original(name) !== undefined)
      options.set(name, typeof value === 'object' ? toHex(value) : String(value));
  }
  return options;
}

/** Returns a widget's `pack` padding for the theme and scale, given its padding in classic at 96 dpi. */
export function paddingFor(
  { path, tkClass }: WidgetInfo,
  original: { padx: string; pady: string; fill: string },
  { isFlat, scale }: ThemeContext,
): Map<string, string> {
  const isInWindow = /^(\.top\w+)?\.\w+$/.test(path);
  const isRow = tkClass === 'Frame' && isInWindow && /^(x|none)$/.test(original.fill);
  let least = { padx: 0, pady: 0 };
  if (isFlat && isRow) least = { padx: 4, pady: 2 };
  if (isFlat && /^(Button|Menubutton|Entry)$/.test(tkClass))
    least = { padx: 2, pady: path.startsWith('.top') || isInWindow ? 6 : 1 };
  return new Map(
    (['padx', 'pady'] as const).map((name) => [
      name,
      scaledSize(Number(original[name]) < least[name] ? least[name] : original[name], scale),
    ]),
  );
}
