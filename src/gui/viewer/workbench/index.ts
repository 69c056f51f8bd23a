// The second layout, and the features that only it has. None of it is loaded for a classic window.
import type { Feature } from '../host';
import { filters } from './filters';
import { followRequest } from './follow-request';
import { place } from './place';
import { folds } from './rows/folds';
import { headings } from './rows/headings';
import { messageRoom } from './rows/message-room';
import { timeSince } from './rows/time-since';
import { sources } from './sources';
import { views } from './views';
import { writeUp } from './write-up';

export { desktopTheme, withDefaults } from './defaults';
export { workbenchLayout } from './layout';
export { WORKBENCH_WORDING } from './wording';

export const WORKBENCH_FEATURES: readonly Feature[] = [
  filters,
  place,
  headings,
  messageRoom,
  folds,
  timeSince,
  followRequest,
  views,
  sources,
  writeUp,
];
