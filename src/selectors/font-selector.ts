import { PACK_LEFT, PACK_ROW } from '../kit';
import { UserError } from '../system/errors';
import { type FontSpec, type Frame, type Variable, pack } from '../tk';
import { selectColor } from './color-selector';
import { buildFamilyList } from './family-list';
import { type SelectorContext, SelectorWindow } from './selector-window';

const spec = {
  script: 'select_tkFont.tk',
  title: 'Font selector',
  iconname: 'Fonts',
  help: 'font-selector.hlp',
} as const;

const labels = {
  colorMe: 'ColorMe',
  size: 'Size:',
  units: ['pixels', 'points'],
  switches: { bold: 'Bold', italic: 'Italic', underline: 'Underline', overstrike: 'Overstrike' },
  sample:
    'ABCDEFGHIJKLM NOPQRSTUVWXYZ\nabcdefghijklm nopqrstuvwxyz\n0123456789 Il1| O0 àéîõü\n(){}[]<> .,:;!? @#$%&*+-=/\\',
} as const;

const LARGEST_SIZE = 500;
const SLIDER_END = 100;
const USUAL_PIXELS = 14;

type Switches = Record<keyof typeof labels.switches, Variable<boolean>>;

interface SizeRow {
  readonly typed: Variable<string>;
  readonly unit: Variable<string>;
}

function parseSize(text: string): number | undefined {
  const size = /^\s*\d+\s*$/.test(text) ? Number(text) : 0;
  return size >= 1 && size <= LARGEST_SIZE ? size : undefined;
}

function buildSizeRow(window: SelectorWindow, row: Frame, size: number): SizeRow {
  const { app, style } = window;
  const typed = app.variable(String(Math.abs(size)));
  const unit = app.variable<string>(labels.units[size < 0 ? 0 : 1]);
  const slider = app.variable(Math.min(SLIDER_END, Math.abs(size)));
  const onSlider = (text: string): number => Math.min(SLIDER_END, parseSize(text) ?? slider.get());
  slider.onChange((value: number) => value !== onSlider(typed.get()) && typed.set(String(value)));
  typed.onChange((text: string) => slider.set(onSlider(text)));
  pack(
    PACK_LEFT,
    row.label('labSIZE', { ...style.label, text: labels.size }),
    row.entry('entSIZE', { ...style.entry, width: 4, textvariable: typed }),
    row.scale('scale', {
      orient: 'horizontal',
      from: 1,
      to: SLIDER_END,
      length: 160,
      showvalue: false,
      variable: slider,
    }),
    ...labels.units.map((value: string) =>
      window.radiobutton(row, `radbutt${value.toUpperCase()}`, {
        font: style.fonts.small,
        text: value,
        value,
        variable: unit,
      }),
    ),
  );
  return { typed, unit };
}

function buildSwitches(window: SelectorWindow, row: Frame, font: FontSpec): Switches {
  const build = (name: keyof Switches, isOn: boolean): Variable<boolean> => {
    const variable = window.app.variable(isOn);
    const options = { text: labels.switches[name], variable };
    pack(
      { ...PACK_LEFT, padx: 4 },
      window.checkbutton(row, `chkbutt${name.toUpperCase()}`, options),
    );
    return variable;
  };
  return {
    bold: build('bold', font.weight === 'bold'),
    italic: build('italic', font.slant === 'italic'),
    underline: build('underline', font.underline),
    overstrike: build('overstrike', font.overstrike),
  };
}

/** The font as this display resolves it: with an installed family and a size. */
function startingFont(window: SelectorWindow, wanted: FontSpec | string | undefined): FontSpec {
  const { app, style } = window;
  let font: FontSpec;
  try {
    font = typeof wanted === 'string' ? app.fonts.parse(wanted) : (wanted ?? style.textFont);
  } catch (error) {
    window.close();
    throw new UserError(`"${wanted as string}" is not a font: ${(error as Error).message}.`);
  }
  return {
    ...font,
    family: app.fonts.actualFamily(style.describe(font)),
    size: font.size || -USUAL_PIXELS,
  };
}

/**
 * Resolves to the chosen font, or to undefined if the user cancels. `description` is the font as `font
 * actual` writes it.
 */
export function selectFont(
  wanted: FontSpec | string | undefined,
  context: SelectorContext,
): Promise<{ font: FontSpec; description: string } | undefined> {
  const window = new SelectorWindow(spec, context);
  const { app, style, buttonBar } = window;
  let font = startingFont(window, wanted);

  const colorMe = async (): Promise<void> => {
    const owned = { wish: window.inheritedWish, showHelp: context.showHelp, owner: window };
    const color = await selectColor(window.palette, owned);
    if (color) window.setPalette(color);
  };
  pack(
    PACK_LEFT,
    buttonBar.button('buttCOLORME', { ...style.button, text: labels.colorMe, command: colorMe }),
  );
  const left = app.root.frame('fRleft');
  const right = app.root.frame('fRright');
  pack({ side: 'left', fill: 'y', padx: 4, pady: 4 }, left);
  pack({ side: 'left', fill: 'both', expand: true, padx: 4, pady: 4 }, right);
  const sizeRow = right.frame('fRsize');
  const switchRow = right.frame('fRstyle');
  pack({ ...PACK_ROW, pady: 2 }, sizeRow, switchRow);
  const size = buildSizeRow(window, sizeRow, font.size);
  const switches = buildSwitches(window, switchRow, font);
  // The sample is placed in a frame of fixed size, so that a large font does not resize the window.
  const sampleFrame = right.frame('fRsample', { width: 420, height: 200 });
  const sample = sampleFrame.text('text', { wrap: 'none', relief: 'sunken', borderwidth: 2 });
  pack({ fill: 'both', expand: true }, sampleFrame);
  sample.place({ x: 0, y: 0, relwidth: 1, relheight: 1 });
  sample.show(labels.sample);

  function update(family: string = font.family): void {
    const amount = parseSize(size.typed.get()) ?? Math.abs(font.size);
    font = {
      family,
      size: size.unit.get() === 'pixels' ? -amount : amount,
      weight: switches.bold.get() ? 'bold' : 'normal',
      slant: switches.italic.get() ? 'italic' : 'roman',
      underline: switches.underline.get(),
      overstrike: switches.overstrike.get(),
    };
    sample.configure({ font: app.fonts.describe(style.scaled(font)) });
    window.session.touch();
  }

  buildFamilyList(window, left, font.family, update);
  for (const variable of [size.typed, size.unit, ...Object.values(switches)])
    variable.onChange(() => update());
  update();
  window.session.restoreWith(() => ['--', app.fonts.describe(font)]);

  return window.answer(() => {
    if (parseSize(size.typed.get()) === undefined) {
      throw new UserError(`Size: "${size.typed.get()}" is not a number from 1 to ${LARGEST_SIZE}.`);
    }
    return { font, description: app.fonts.describe(font) };
  });
}
