// A typed Tcl/Tk binding. Other folders import it from here.
export {
  type Rgb,
  type WishOptions,
  Application,
  displayOptions,
  wishArguments,
} from './application';
export type { Box, Canvas, CanvasItem, Point } from './canvas';
export { setSessionClient } from './client-leader';
export type * from './containers';
export type { Entry, Listbox, Menu, MenuItem, Scrollbar } from './controls';
export { onceReadable, pauseTclEvents } from './event-loop';
export { attachWindowsOf, managedWindowId, setUrgency } from './managed-window';
export { applyScreenScale } from './screen-scale';
export { type FileDialogOptions, type FileType, chooseFiles } from './file-dialog';
export type { FontSpec, Fonts } from './fonts';
export { BREAK, TclError } from './interp';
export type * from './options';
export { pictureAsPng } from './picture';
export { isPlainJob } from './plain-scripts';
export { type ScriptFailure, type ScriptOutcome, LONGEST_VALUE, SafeInterp } from './safe-interp';
export type { ScriptJob, ScriptReport } from './script-process';
export { PrimarySelection, copyToClipboard } from './selections/selection';
export type { Text, TextRun } from './text';
export type { Variable } from './variable';
export { type TkEvent, type Widget, pack } from './widget';
