// A typed Tcl/Tk binding. Other folders import it from here.
export { Application, wishArguments } from './application';
export type { Rgb, WishOptions } from './application';
export type { Canvas, CanvasItem, Point } from './canvas';
export type * from './containers';
export type { Entry, Listbox, Menu, Scrollbar } from './controls';
export { chooseFile } from './file-dialog';
export type { FileDialogOptions } from './file-dialog';
export type { FontSpec, Fonts } from './fonts';
export { BREAK, TclError } from './interp';
export { TkUnavailableError } from './library';
export type * from './options';
export { pictureAsPng } from './picture';
export { SafeInterp } from './safe-interp';
export { PrimarySelection, copyToClipboard } from './selection';
export type { Text, TextRun } from './text';
export type { Variable } from './variable';
export { pack } from './widget';
export type { TkEvent, Widget } from './widget';
