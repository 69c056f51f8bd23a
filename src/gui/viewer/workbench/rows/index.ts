// Rows that can be read: headings above the columns, folds, and the time since an entry.
import type { Feature } from '../../host';
import { folds } from './folds';
import { headings } from './headings';
import { timeSince } from './time-since';

export const ROW_FEATURES: readonly Feature[] = [headings, folds, timeSince];
