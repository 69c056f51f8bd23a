export { showHelp, viewFile, viewText } from './opening';
