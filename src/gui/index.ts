// The viewer, as the command line needs it. The tools are imported by their own folders.
export { showHelp, viewFile } from './viewer/opening';
