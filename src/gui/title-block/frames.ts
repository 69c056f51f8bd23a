// The title-block maker's widgets, as the original lays them out.
import { type AppWindow, PACK_LEFT, PACK_ROW, PACK_STRETCHED, legibleOn, toHex } from '../../kit';
import {
  type Button,
  type ButtonOptions,
  type Canvas,
  type Entry,
  type EntryOptions,
  type Frame,
  type Label,
  type Rgb,
  type Variable,
  pack,
} from '../../tk';
import type { Drawing, Pen } from './drawing';

const buttonLabels = {
  exit: 'Exit',
  help: 'Help',
  clear: 'Clear',
  raiseLines: 'RaiseLines',
  font: 'Font',
  textColor: ' Next Line\n Color',
  background: ' Background\nColor',
  browse: 'Browse ...',
  undo: 'Undo',
  save: 'SavePNG',
} as const;

const labels = {
  file: 'ImgFilename (GIF/PNG):',
  lineCount: "Text-Lines currently in 'drawing':",
  imageCount: "Images currently in 'drawing':",
  line: 'A text-line:',
} as const;

type Action = keyof typeof buttonLabels;
export type Actions = Readonly<Record<Action, () => unknown>>;

const PACK_NARROW_ROW = { side: 'top', anchor: 'nw' } as const;

function swatch(color: Rgb, isClassic: boolean): ButtonOptions {
  const background = toHex(color);
  const original = color[0] + color[1] + color[2] < 255 ? '#f0f0f0' : '#000000';
  const foreground = isClassic ? original : toHex(legibleOn(color));
  return { background, foreground, activebackground: background, activeforeground: foreground };
}

export class TitleBlockFrames {
  readonly fileName: Variable<string>;
  readonly line: Variable<string>;
  readonly fileEntry: Entry;
  readonly lineEntry: Entry;
  readonly canvas: Canvas;

  private readonly swatches: readonly Button[];
  private readonly summary: Label;
  private readonly counters: readonly Label[];

  constructor(
    private readonly window: AppWindow,
    actions: Actions,
  ) {
    const { app, style } = window;
    const { root } = app;
    const button = (
      bar: Frame,
      name: string,
      action: Action,
      options: ButtonOptions = style.button,
    ): Button =>
      bar.button(name, { ...options, text: buttonLabels[action], command: actions[action] });

    const buttons = root.frame('fRbuttons');
    const plain = [
      button(buttons, 'buttEXIT', 'exit'),
      button(buttons, 'buttHELP', 'help'),
      button(buttons, 'buttCLEAR', 'clear'),
      button(buttons, 'buttRAISELINES', 'raiseLines'),
      button(buttons, 'buttFONT', 'font'),
    ];
    this.swatches = [
      button(buttons, 'buttCOLOR1', 'textColor', style.smallButton),
      button(buttons, 'buttCOLORbkGND', 'background', style.smallButton),
    ];
    this.summary = buttons.label('labelCOLORS', style.smallLabel);
    pack(PACK_NARROW_ROW, buttons);
    pack(PACK_LEFT, ...plain, ...this.swatches, this.summary);

    const file = root.frame('fRfile');
    this.fileName = app.variable('', 'ENTRYfilename');
    this.fileEntry = this.entryRow(file, 'labelFILE', labels.file, 'entFILENAME', {
      width: 20,
      textvariable: this.fileName,
    });
    pack(PACK_LEFT, button(file, 'buttBROWSE', 'browse'));

    const status = root.frame('fRstatus');
    const counter = (name: string, text: string): Label => {
      const caption = status.label(`label4${name}`, { ...style.smallLabel, text });
      const count = status.label(`label${name}`, { ...style.label, padx: 20 });
      pack(PACK_LEFT, caption, count);
      return count;
    };
    this.counters = [
      counter('COUNTtxtlines', labels.lineCount),
      counter('COUNTimages', labels.imageCount),
    ];
    pack(PACK_NARROW_ROW, status);
    pack(
      PACK_LEFT,
      button(status, 'buttUNDO', 'undo', style.smallButton),
      button(status, 'buttSAVE', 'save', style.smallButton),
    );

    const line = root.frame('fRentry1');
    this.line = app.variable('This is a test.', 'ENTRY1string');
    this.lineEntry = this.entryRow(line, 'labelENT1', labels.line, 'ent1', {
      width: 30,
      textvariable: this.line,
    });

    const frame = root.frame('fRcanvas', { relief: 'raised', borderwidth: 2 });
    this.canvas = frame.canvas('can', {
      width: 300,
      height: 300,
      relief: 'raised',
      highlightthickness: 0,
      borderwidth: 0,
      cursor: 'crosshair',
    });
    pack({ ...PACK_ROW, fill: 'both', expand: true }, frame);
    pack({ ...PACK_ROW, fill: 'both', expand: true }, this.canvas);
  }

  showState(drawing: Drawing, { color, font }: Pen): void {
    const { background } = drawing.picture;
    this.canvas.configure({ background: toHex(background) });
    [color, background].forEach((each: Rgb, index: number) =>
      this.swatches[index].configure(swatch(each, this.window.theme === 'classic')),
    );
    (['text', 'image'] as const).forEach((kind: 'text' | 'image', index: number) =>
      this.counters[index].configure({ text: String(drawing.count(kind)) }),
    );
    // The original shows its initial white in lower case, and colours from its selector in capitals.
    const colors = `${toHex(background)}    NEXT-TEXT COLOR: ${toHex(color).replace('#FFFFFF', '#ffffff')}`;
    this.summary.configure({
      text: ` Current Background Color: ${colors}   NEXT-TEXT FONT:\n ${this.window.app.fonts.describe(font)}`,
    });
  }

  private entryRow(
    row: Frame,
    labelName: string,
    text: string,
    entryName: string,
    options: EntryOptions,
  ): Entry {
    const { style } = this.window;
    pack(PACK_ROW, row);
    pack(PACK_LEFT, row.label(labelName, { ...style.label, text, borderwidth: 0 }));
    const entry = row.entry(entryName, { ...style.entry, ...options });
    pack(PACK_STRETCHED, entry);
    return entry;
  }
}
