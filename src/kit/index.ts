// What the windows share. Other folders import it from here.
export {
  BLACK,
  WHITE,
  toHex,
  parseHex,
  parseChannel,
  isDark,
  contrast,
  legibleOn,
  blend,
  readableOn,
} from './colors';
export { ask, messageText, openDialog, pick, prompt, showNote } from './dialogs';
export { allFinished, keepAlive, keepAliveUntilLogOut } from './lifetime';
export { type Settings, CLASSIC_BLUE } from './settings';
export { PACK_LEFT, PACK_RIGHT, PACK_STRETCHED, PACK_ROW, TOOL_DEFAULTS, fontSpec } from './style';
export { type Colors, THEME_COLORS, themeWithField } from './theme-colors';
export { type WindowSpec, AppWindow } from './window';
export { chooseFileToWrite, chooseFilesToOpen } from './file-chooser';
