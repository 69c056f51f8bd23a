export { selectColor } from './color-selector';
export { selectFont } from './font-selector';
export type { SelectorContext } from './selector-window';
