// Marked lines, which all the windows on a file share.
import type { Contribution, Host } from '../../host';
import { Tag } from '../../pane/page';
import type { ViewedFile } from '../../viewed-file';
import { Marks } from './marks';

function createMarks({ source, closed }: ViewedFile): Marks {
  const created = new Marks(source);
  closed.addEventListener('abort', () => created.close());
  return created;
}

export function marks({ model, navigation, view, notices, file, closed }: Host): Contribution {
  const { shown } = model;
  const marked = file.shared(createMarks);

  async function toggle(): Promise<void> {
    const key = navigation.currentRow;
    if (key === undefined) return;
    const line = shown.rows.lineOf(key);
    const trouble =
      line === undefined
        ? 'The lines have not been counted this far yet.'
        : await marked.toggle(line);
    if (trouble) notices.flash(trouble);
  }

  /** It goes round the end if need be. An extract knows only the marks of its own rows. */
  async function goToMark(direction: 1 | -1): Promise<void> {
    await marked.placed;
    const lines = marked.lines.filter((line) => shown.rows.showsLine(line));
    if (lines.length === 0) return notices.flash('There are no marks here. The key m sets one.');
    const key = navigation.currentRow;
    const here = key === undefined ? 0 : (shown.rows.lineOf(key) ?? Infinity);
    const ordered = direction === 1 ? lines : lines.toReversed();
    await navigation.goToLine(
      ordered.find((line) => (line - here) * direction > 0) ?? ordered[0],
      'centre',
    );
  }

  marked.changed.listenUntil(closed, () => view.redraw());
  return {
    commands: [
      { label: 'Mark or unmark the line', menu: 'Go/marks', keys: ['Ctrl+M', 'm'], run: toggle },
      { label: 'Next mark', menu: 'Go/marks', keys: ['F2', ']'], run: () => goToMark(1) },
      {
        label: 'Previous mark',
        menu: 'Go/marks',
        keys: ['Shift+F2', '['],
        run: () => goToMark(-1),
      },
    ],
    highlights: () => ({
      rowTag: (key) => (marked.has(shown.rows.lineOf(key) ?? -1) ? Tag.marked : undefined),
    }),
  };
}
