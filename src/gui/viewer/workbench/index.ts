// The second layout, and the features that only it has. None of it is loaded for a classic window.
import type { Feature } from '../host';
import { place } from './place';
import { ROW_FEATURES } from './rows';
import { sources } from './sources';

export { desktopTheme, withDefaults } from './defaults';
export { workbenchLayout } from './layout';

export const WORKBENCH_FEATURES: readonly Feature[] = [place, ...ROW_FEATURES, sources];
