// Shows notices of what a merge has left out or guessed, without opening a dialog.
import type { SourceNote } from '../../../../text';
import type { FeatureHost } from '../../host';

const NOTE_MS = 8000;

function summaryOf(notes: readonly SourceNote[]): string | undefined {
  if (notes.length <= 1) return notes.at(0)?.text;
  return `${notes[0].text}\n"Notes on the files", in the File menu (F10), has ${notes.length - 1} more.`;
}

/** How many of each merge's notes have been shown, in any window. */
const shownCounts = new WeakMap<readonly SourceNote[], number>();

/** A failure stays in view. Any other note is shown for a while, in one window. */
export function showNotes({ notices, closed, layout, file: { source } }: FeatureHost): void {
  let known: { notes: readonly SourceNote[]; count: number } | undefined;
  function show(): void {
    const { notes = [] } = source;
    if (known?.notes === notes && known.count === notes.length) return;
    known = { notes, count: notes.length };
    const others = notes.filter(
      ({ kind }) => kind !== 'failure' && !(layout.listsSources && kind === 'no-stamps'),
    );
    if (others.length > (shownCounts.get(notes) ?? 0))
      notices.flash(summaryOf(others) as string, NOTE_MS);
    shownCounts.set(notes, others.length);
    notices.set('merge', summaryOf(notes.filter(({ kind }) => kind === 'failure')));
  }
  show();
  source.changed.listenUntil(closed, show);
}
