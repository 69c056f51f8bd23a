// A source that was given `--since` has not been read before that time, until a window needs that part.
import { MergedSource, earliestWanted } from '../../../../query';
import type { Host } from '../../host';

export function readEarlierWhenNeeded({
  file: { source },
  model,
  notices,
  layout,
  closed,
}: Host): void {
  if (!(source instanceof MergedSource) || source.request.since === undefined) return;
  const check = (): void => {
    const { startsAt } = source;
    notices.set('since', startsAt === undefined ? undefined : layout.wording.earlierUnread);
    if (startsAt === undefined || !source.canReopen) return;
    if ((earliestWanted(model.chain.filters) ?? -Infinity) < startsAt) source.readFromStart();
  };
  model.chain.changed.listenUntil(closed, check);
  source.changed.listenUntil(closed, check);
  // The window must be whole before its log is replaced.
  setImmediate(() => closed.aborted || check());
}
