// What the windows share. Other folders import it from here.
export * from './colors';
export { ask, messageText, prompt, showNote } from './dialogs';
export { allFinished, keepAlive } from './lifetime';
export { CLASSIC_BLUE } from './settings';
export type { Settings } from './settings';
export * from './style';
export { AppWindow } from './window';
export type { WindowSpec } from './window';
export { chooseFileToWrite, chooseFilesToOpen } from './file-chooser';
