import type * as ChangesText from './changes/text';

/** Most commands never ask what changed, so that code is loaded late. */
export function loadChangesText(): Promise<typeof ChangesText> {
  return import('./changes/text');
}
