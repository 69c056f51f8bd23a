// The second layout, and the features that only it has. A classic window does not load this folder.
import type { Feature } from '../host';
import { filters } from './filters';
import { followRequest } from './follow-request';
import { readingPosition } from './reading-position';
import { folds } from './rows/folds';
import { headings } from './rows/headings';
import { defaultColumns } from './rows/default-columns';
import { timeSince } from './rows/time-since';
import { sources } from './sources';
import { views } from './views';
import { writeUp } from './write-up';

export { desktopTheme, withDefaults } from './defaults';
export { workbenchLayout } from './layout';
export { WORKBENCH_WORDING } from './wording';

export const WORKBENCH_FEATURES: readonly Feature[] = [
  filters,
  readingPosition,
  headings,
  defaultColumns,
  folds,
  timeSince,
  followRequest,
  views,
  sources,
  writeUp,
];
