// Signals trouble outside the panel: in the window's title, and by the urgency hint.
import type { FeatureHost } from '../../host';
import type { Changes } from '../../model/changes';

function alertOf({ isInTrouble, state }: Changes): string | undefined {
  if (!isInTrouble) return undefined;
  return state.kind === 'done' && state.since ? `TROUBLE since ${state.since}` : 'TROUBLE';
}

/** Alerts the window while `isWanted` is true. Call the returned function when `isWanted` changes. */
export function raiseAlarms(
  { window, file, notices, closed }: FeatureHost,
  changes: Changes,
  isWanted: () => boolean,
): () => void {
  let wasWatching = false;
  function update(): void {
    if (closed.aborted) return;
    window.attention.setAlert(isWanted() ? alertOf(changes) : undefined);
    // Escape stops a merge that is still loading, and the panel may be out of sight.
    if (wasWatching && !changes.isWatching && file.source.wasStopped)
      notices.flash('The log is no longer watched for trouble. F follows it again.');
    wasWatching = changes.isWatching;
  }
  changes.changed.listenUntil(closed, update);
  changes.troubleBegan.listenUntil(closed, () => {
    if (isWanted() && changes.isInTrouble) window.attention.request();
  });
  return update;
}
