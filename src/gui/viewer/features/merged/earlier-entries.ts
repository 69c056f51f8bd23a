// With `--since`, a source's earlier part is not read until a window's filters need it.
import { MergedSource, earliestWanted } from '../../../../query';
import type { FeatureHost } from '../../host';

export function readEarlierWhenNeeded({
  file: { source },
  model,
  notices,
  layout,
  closed,
}: FeatureHost): void {
  if (!(source instanceof MergedSource) || source.request.since === undefined) return;
  const check = (): void => {
    const { startsAt } = source;
    notices.set('since', startsAt === undefined ? undefined : layout.wording.earlierUnread);
    if (startsAt === undefined || !source.canReopen) return;
    if ((earliestWanted(model.chain.filters) ?? -Infinity) < startsAt) source.readFromStart();
  };
  model.chain.changed.listenUntil(closed, check);
  source.changed.listenUntil(closed, check);
  // Deferred, so that the window is fully built before its log is replaced.
  setImmediate(() => closed.aborted || check());
}
