import {
  PACK_LEFT,
  PACK_ROW,
  PACK_STRETCHED,
  legibleOn,
  parseChannel,
  parseHex,
  toHex,
} from '../kit';
import { UserError } from '../system/errors';
import { type Rgb, type Variable, pack } from '../tk';
import { type SelectorContext, SelectorWindow } from './selector-window';

const spec = {
  script: 'sho_colorvals_via_sliders3rgb.tk',
  title: 'Colour selector',
  iconname: 'Colours',
  help: 'color-selector.hlp',
} as const;

const labels = { channels: ['Red', 'Green', 'Blue'], hex: '  Hex:' } as const;
const TROUGHS = ['#D04040', '#40B040', '#4040D0'] as const;

interface Channel {
  readonly slider: Variable<number>;
  readonly typed: Variable<string>;
}

function buildChannel(window: SelectorWindow, index: number, value: number): Channel {
  const { app, style } = window;
  const name = labels.channels[index];
  const row = app.root.frame(`fR${name.toLowerCase()}`);
  const channel = { slider: app.variable(value), typed: app.variable(String(value)) };
  const scale = row.scale('scale', {
    orient: 'horizontal',
    from: 0,
    to: 255,
    length: 300,
    showvalue: false,
    troughcolor: TROUGHS[index],
    variable: channel.slider,
  });
  pack({ ...PACK_ROW, padx: 4, pady: 2 }, row);
  pack(PACK_LEFT, row.label('label', { ...style.label, text: name, width: 6 }));
  pack(PACK_STRETCHED, scale);
  pack(PACK_LEFT, row.entry('entry', { ...style.entry, width: 4, textvariable: channel.typed }));
  return channel;
}

/** Resolves to the chosen colour, or to undefined if the user cancels. */
export function selectColor(initial: Rgb, context: SelectorContext): Promise<Rgb | undefined> {
  const window = new SelectorWindow(spec, context);
  const { app, style, buttonBar } = window;
  const hex = app.variable('');
  pack(
    PACK_LEFT,
    buttonBar.label('labHEX', { ...style.label, text: labels.hex }),
    buttonBar.entry('entHEX', { ...style.entry, width: 8, textvariable: hex }),
  );
  const channels = initial.map((value: number, index: number) =>
    buildChannel(window, index, value),
  );
  const swatch = app.root.label('labSWATCH', {
    font: style.fonts.text,
    height: 5,
    relief: 'sunken',
    borderwidth: 2,
  });
  pack({ fill: 'both', expand: true, padx: 4, pady: 4 }, swatch);

  let color = initial;
  let isUpdating = false;
  /** The field that is being typed in is left as it is. */
  function show(next: Rgb | undefined, edited?: Variable<string>): void {
    if (isUpdating || !next) return;
    isUpdating = true;
    color = next;
    channels.forEach(({ slider, typed }: Channel, index: number) => {
      slider.set(color[index]);
      if (typed !== edited) typed.set(String(color[index]));
    });
    if (hex !== edited) hex.set(toHex(color));
    const text = `${color.join(' ')}\n${toHex(color)}`;
    swatch.configure({ background: toHex(color), foreground: toHex(legibleOn(color)), text });
    window.session.touch();
    isUpdating = false;
  }

  channels.forEach(({ slider, typed }: Channel, index: number) => {
    const withChannel = (value: number | undefined): Rgb | undefined =>
      value === undefined ? undefined : (color.with(index, value) as unknown as Rgb);
    slider.onChange((value: number) => value !== color[index] && show(withChannel(value)));
    typed.onChange((text: string) => show(withChannel(parseChannel(text)), typed));
  });
  hex.onChange((text: string) => show(parseHex(text), hex));
  show(initial);
  window.session.restoreWith(() => color.map(String));

  return window.answer(() => {
    if (!parseHex(hex.get()))
      throw new UserError(`Hex: "${hex.get()}" is not six hexadecimal digits.`);
    channels.forEach(({ typed }: Channel, index: number) => {
      if (parseChannel(typed.get()) !== undefined) return;
      throw new UserError(
        `${labels.channels[index]}: "${typed.get()}" is not a number from 0 to 255.`,
      );
    });
    return color;
  });
}
