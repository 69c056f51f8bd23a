// What the windows share. Other folders import it from here.
export * from './colors';
export { ask, messageText, prompt, showNote } from './dialogs';
export { allFinished, keepAlive, keepAliveUntilLogOut } from './lifetime';
export { CLASSIC_BLUE } from './settings';
export type { Settings } from './settings';
export * from './style';
export { THEME_COLORS, themeWithField } from './theme-colors';
export type { Colors } from './theme-colors';
export { AppWindow } from './window';
export type { WindowSpec } from './window';
export { chooseFileToWrite, chooseFilesToOpen } from './file-chooser';
