// The image finder's widgets, as the original lays them out.
import { homedir } from 'node:os';
import { type AppWindow, PACK_LEFT, PACK_RIGHT, PACK_ROW, PACK_STRETCHED } from '../../kit';
import { type Button, type Entry, type Frame, type Label, type Variable, pack } from '../../tk';

export const labels = {
  exit: 'Exit',
  help: 'Help',
  launch: 'LaunchViewerJob',
  count: 'CountFilenames',
  show: 'ShowFilenames',
  stop: 'Stop',
  browse: 'Browse...',
  FILEMASK: 'Full Filename Mask (for image/s):',
  DISPLAYPGM: 'Viewer Program:',
  DPGM1: "1 - ImageMagick 'display'",
  DPGM2: "2 - 'ffplay'",
  DPGM3: "3 - 'eog'",
  LEVELS: 'Search LEVELS for mask:',
  LEVELSone: 'ONE',
  LEVELSall: 'ALL subdirectories of selected directory',
  CASESENSE: 'Case Sense for Mask Search:',
  SENSE: 'case-sensitive',
  NOSENSE: 'case-INsensitive',
  FILESIZE: 'Files Size (KiloBytes):',
  BIGGER: 'bigger-than',
  SMALLER: 'smaller-than',
  FILEAGE: 'Files Age (Days):',
  OLDER: 'older-than',
  YOUNGER: 'younger-than',
  FILETYPE: 'Files Type:',
  FILETYPE2: 'Examples: JPEG or GIF or PNG or SVG or TIFF or BMP (Warning: SLOW)',
} as const;

type Name = keyof typeof labels;
type Action = 'exit' | 'help' | 'launch' | 'count' | 'show' | 'stop' | 'browse';
export type Actions = Readonly<Record<Action, () => unknown>>;

type Field = 'mask' | 'viewer' | 'levels' | 'sense' | 'size' | 'sizeIs' | 'age' | 'ageIs' | 'type';

const RAISED = { relief: 'raised', borderwidth: 2 } as const;

export class FinderFrames {
  /** The fields keep the original's Tcl names and values. */
  readonly fields: Readonly<Record<Field, Variable<string>>>;
  readonly maskEntry: Entry;

  private readonly progress: Label;
  private readonly stop: Button;

  constructor(
    private readonly window: AppWindow,
    actions: Actions,
  ) {
    const { app, style } = window;
    const button = (bar: Frame, name: string, action: Action): Button =>
      bar.button(name, { ...style.button, text: labels[action], command: actions[action] });

    const bar = app.root.frame('fRbuttons');
    pack(PACK_ROW, bar);
    pack(
      PACK_LEFT,
      button(bar, 'buttEXIT', 'exit'),
      button(bar, 'buttHELP', 'help'),
      button(bar, 'buttLAUNCH', 'launch'),
    );
    const count = button(bar, 'buttCOUNT', 'count');
    pack(PACK_RIGHT, button(bar, 'buttPRINT', 'show'), count);
    this.stop = button(bar, 'buttSTOP', 'stop');
    // The label requests a width of 1, so that its text never resizes the window.
    this.progress = bar.label('labelPROGRESS', { ...style.smallLabel, width: 1 });

    const maskRow = this.row('fRfileMask', 'FILEMASK');
    const mask = app.variable(`${homedir()}/*.jpg`, 'ENTRYfileMask');
    this.maskEntry = maskRow.entry('entryFILEMASK', { ...style.entry, textvariable: mask });
    pack(PACK_STRETCHED, this.maskEntry);
    pack(PACK_LEFT, button(maskRow, 'buttBROWSE', 'browse'));

    const viewer = this.choice(this.row('fRdisplayPgm', 'DISPLAYPGM'), 'RADVARdisplaypgm', {
      DPGM1: '1',
      DPGM2: '2',
      DPGM3: '3',
    });
    const levels = this.choice(this.row('fRlevels', 'LEVELS', {}), 'RADVARlevels', {
      LEVELSone: 'one',
      LEVELSall: 'all',
    });
    const sense = this.choice(this.row('fRsense', 'CASESENSE', {}), 'RADVARcasesense', {
      SENSE: labels.SENSE,
      NOSENSE: labels.NOSENSE,
    });
    const sizeRow = this.row('fRfileSize', 'FILESIZE');
    const size = this.entry(sizeRow, 'FILESIZE', 'ENTRYfileSize');
    const sizeIs = this.choice(sizeRow, 'RADVARfilesize', { BIGGER: 'bigger', SMALLER: 'smaller' });
    const ageRow = this.row('fRfileAge', 'FILEAGE');
    const age = this.entry(ageRow, 'FILEAGE', 'ENTRYfileAge');
    const ageIs = this.choice(ageRow, 'RADVARfileage', { OLDER: 'older', YOUNGER: 'younger' });
    const typeRow = this.row('fRfileType', 'FILETYPE');
    const type = this.entry(typeRow, 'FILETYPE', 'ENTRYfileType');
    this.label(typeRow, 'FILETYPE2');
    this.fields = { mask, viewer, levels, sense, size, sizeIs, age, ageIs, type };
  }

  /** The Stop button is shown only while `canStop` is true. */
  showProgress(text: string, canStop: boolean): void {
    if (!this.window.isOpen) return;
    this.progress.configure({ text });
    pack(PACK_STRETCHED, this.progress);
    if (canStop) pack({ ...PACK_LEFT, before: this.progress.path }, this.stop);
    else this.stop.hide();
  }

  private label(row: Frame, name: Name): void {
    pack(PACK_LEFT, row.label(`label${name}`, { ...this.window.style.label, text: labels[name] }));
  }

  private row(path: string, name: Name, border: Partial<typeof RAISED> = RAISED): Frame {
    const row = this.window.app.root.frame(path, border);
    pack(PACK_ROW, row);
    this.label(row, name);
    return row;
  }

  private entry(row: Frame, name: Name, variableName: string): Variable<string> {
    const textvariable = this.window.app.variable('', variableName);
    pack(
      PACK_STRETCHED,
      row.entry(`entry${name}`, { ...this.window.style.entry, width: 10, textvariable }),
    );
    return textvariable;
  }

  /** Makes a radio button for each of `values`. The first is chosen at the start. */
  private choice(
    row: Frame,
    variableName: string,
    values: Partial<Record<Name, string>>,
  ): Variable<string> {
    const variable = this.window.app.variable(Object.values(values)[0], variableName);
    for (const name of Object.keys(values) as Name[]) {
      const options = { text: labels[name], value: values[name], variable };
      pack(PACK_LEFT, this.window.radiobutton(row, `radbutt${name}`, options));
    }
    return variable;
  }
}
