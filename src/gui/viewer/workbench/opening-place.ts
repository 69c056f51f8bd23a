// Takes a new window to the newest entry, and on to the onset of any trouble once the log has been
// judged. A line that was given, or any move of the user's, comes first.
import { type Report, findTime, timeText } from '../../../query';
import type { Document } from '../../../text';
import type { Contribution, Host } from '../host';
import { createChanges } from '../model/changes';

/** A build has no onset, so its first finding stands for that. */
async function troubleOffset(
  { verdict, timeline, findings }: Report,
  { document, isFollowing }: { document: Document; isFollowing: boolean },
  abort: AbortSignal,
): Promise<number | undefined> {
  if (verdict !== 'trouble') return undefined;
  const episode = timeline?.episodes.at(0);
  if (!timeline || !episode) return isFollowing ? undefined : findings.at(0)?.example.offset;
  // Whoever follows a log is watching the present, so trouble that has ended does not take them away.
  if (isFollowing && episode.end !== undefined) return undefined;
  return (await findTime(document, timeText(timeline.clock, episode.onset), abort)).offset;
}

export function openingPlace(host: Host): Contribution {
  const { model, view, navigation, window, initial, file, closed } = host;
  const { shown, cursor, chain } = model;
  const changes = file.shared(createChanges);
  const ending = new AbortController();
  const untouched = AbortSignal.any([ending.signal, closed]);
  let isOwnMove = false;
  let isHeldAtEnd = false;
  let hasUserMoved = initial.line !== undefined;

  function move(action: () => void): void {
    isOwnMove = true;
    action();
    isOwnMove = false;
  }

  function giveWay(): void {
    if (isOwnMove) return;
    hasUserMoved = true;
    ending.abort();
  }

  /** The top of a merge stays up while that loads, since its end is not the newest entry yet. */
  async function goToNewest(): Promise<void> {
    while (shown.isMerging) await shown.changed.next(untouched);
    untouched.throwIfAborted();
    move(() => view.toEnd());
    isHeldAtEnd = true;
  }

  async function goToTrouble(): Promise<void> {
    while (changes.state.kind !== 'done' || !changes.hasPlaces)
      await changes.changed.next(untouched);
    const { document } = shown.source;
    const offset = await troubleOffset(changes.state.report, shown.source, untouched);
    const line = offset === undefined ? undefined : document.index.lineAt(offset);
    if (line === undefined) return;
    while (!view.hasSize) await view.drawn.next(untouched);
    while (shown.rows.isBusy && shown.rows.keyFromLine(line) === undefined)
      await shown.changed.next(untouched);
    untouched.throwIfAborted();
    if (document !== shown.source.document) return;
    move(() => navigation.goToRow(shown.rows.keyFromLine(line), 'centre'));
  }

  function start(): void {
    view.moved.listen(() => {
      isHeldAtEnd = false;
      giveWay();
    });
    chain.changed.listen(giveWay);
    cursor.changed.listen(() => {
      if (!cursor.position) return;
      // The entry that was clicked is the one to keep in view from now on.
      if (isHeldAtEnd && !shown.source.isFollowing) view.unpin();
      giveWay();
    });
    if (hasUserMoved) return;
    goToNewest()
      .then(goToTrouble)
      .catch((error: unknown) => untouched.aborted || window.report(error));
  }

  return {
    start,
    // With no line, a restored window would leave the top that the user had gone to.
    saved: () =>
      hasUserMoved && navigation.topLine === 0 && !view.isPinnedToEnd && !shown.rows.extract
        ? { line: 1 }
        : {},
  };
}
