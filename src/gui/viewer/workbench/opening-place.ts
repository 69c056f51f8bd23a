// Takes a new window to the newest entry, and then to the onset of any trouble once the log has been judged. A
// starting line, or any move by the user, cancels this.
import { type Report, findTime, timeText } from '../../../query';
import type { Document } from '../../../text';
import type { Contribution, FeatureHost } from '../host';
import { createChanges } from '../model/changes';

/** The offset at which the trouble began. A build log has no onset, so its first finding is used. */
async function troubleOffset(
  { verdict, timeline, findings }: Report,
  { document, isFollowing }: { document: Document; isFollowing: boolean },
  abort: AbortSignal,
): Promise<number | undefined> {
  if (verdict !== 'trouble') return undefined;
  const episode = timeline?.episodes.at(0);
  if (!timeline || !episode) return isFollowing ? undefined : findings.at(0)?.example.offset;
  // While following, trouble that has ended does not move the view from the newest entries.
  if (isFollowing && episode.end !== undefined) return undefined;
  return (await findTime(document, timeText(timeline.clock, episode.onset), abort)).offset;
}

export function openingPlace(host: FeatureHost): Contribution {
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

  function noteUserMove(): void {
    if (isOwnMove) return;
    hasUserMoved = true;
    ending.abort();
  }

  /** Waits for a merge to finish, since until then its end is not the newest entry. */
  async function goToNewest(): Promise<void> {
    while (shown.isMerging) await shown.changed.next(untouched);
    untouched.throwIfAborted();
    move(() => view.toEnd());
    isHeldAtEnd = true;
  }

  async function goToTrouble(): Promise<void> {
    while (changes.state.kind !== 'done' || !changes.offsetsAreValid)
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
      noteUserMove();
    });
    chain.changed.listen(noteUserMove);
    cursor.changed.listen(() => {
      if (!cursor.position) return;
      // The entry that was clicked is the one to keep in view from now on.
      if (isHeldAtEnd && !shown.source.isFollowing) view.unpin();
      noteUserMove();
    });
    if (hasUserMoved) return;
    goToNewest()
      .then(goToTrouble)
      .catch((error: unknown) => untouched.aborted || window.report(error));
  }

  return {
    start,
    // The top is saved explicitly, or a restored window would jump to the newest entry again.
    saved: () =>
      hasUserMoved && navigation.topLine === 0 && !view.isPinnedToEnd && !shown.rows.extract
        ? { line: 1 }
        : {},
  };
}
