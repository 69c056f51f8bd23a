// The viewer, as the command line needs it. The tools are imported by their own folders.
export { showHelp, viewFile } from './viewer/opening';
export type { ViewState } from './viewer/view-state';
