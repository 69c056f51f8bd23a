// Jumps: to a line, a percentage, a time or a mark. A line's place may not be known until the
// count has come that far, so a jump is a job, which scrolling cancels.
import { prompt } from '../../kit';
import { UserError } from '../../system/errors';
import type { Position } from '../../text';
import { findTime, parseTime } from '../../text';
import type { ScreenLine } from './pane/layout';
import { ROW_START } from './pane/layout';
import type { Viewport } from './pane/viewport';
import type { Viewer } from './viewer';

/** `quietly`: to the top, as if the view had always been there. */
type Manner = 'top' | 'centre' | 'quietly';

/** So long, the old page stays up rather than flash the top of the file. */
const LONGEST_FREEZE_MS = 250;

export class Navigator {
  /** The key of the row that the last jump led to. */
  target?: number;
  /** The file's line at the top of the view, or on its way there, from 0. */
  topLine?: number;

  private pendingJumps = 0;

  constructor(private readonly viewer: Viewer) {
    viewer.pane.moved.listen(() => viewer.jobs.cancel('Going there'));
    viewer.pane.drawn.listen(() => {
      const { top } = viewer.pane;
      if (this.pendingJumps === 0) this.topLine = top && viewer.content.rows.lineOf(top.row);
    });
  }

  /** The row of the last click, hit or jump if that is in view, or else the first line that is. */
  get currentRow(): number | undefined {
    const lines = this.viewer.pane.lines.filter(({ row }: ScreenLine) => row.kind === 'line');
    const cursor = this.viewer.search.state.cursor?.row;
    return (lines.find(({ row }: ScreenLine) => row.key === cursor) ?? lines[0])?.row.key;
  }

  /** An extract goes to its first row from that line. Lines count from 0. */
  async goToLine(line: number, manner: Manner): Promise<void> {
    const { content, jobs, pane, status } = this.viewer;
    jobs.cancel('Going there');
    content.countLines();
    this.topLine = line;
    this.pendingJumps++;
    pane.isPinnedToEnd = false;
    pane.setFrozen(manner === 'quietly');
    const thaw = setTimeout(() => pane.setFrozen(false), LONGEST_FREEZE_MS);
    try {
      await jobs.run('Going there', async (abort: AbortSignal) => {
        const mayCome = (): boolean => content.rows.isBusy || content.source.isReading;
        while (!this.hasPageFrom(line) && mayCome()) await content.changed.next(abort);
        // A new window has no middle until it has a size.
        while (manner === 'centre' && pane.size.height <= 1) await pane.drawn.next(abort);
        abort.throwIfAborted();
      });
    } finally {
      clearTimeout(thaw);
      if (--this.pendingJumps === 0) pane.setFrozen(false);
    }
    const key = content.rows.keyFromLine(line);
    if (key === undefined && manner !== 'quietly')
      status.flash(
        `There is no line ${line + 1 - content.firstLineOfFile} here. This is the last.`,
      );
    this.arrive(key ?? content.rows.last(), manner);
  }

  /** g and G. Unlike Home and End, they also set where the next search starts. */
  goToEdge(edge: 'first' | 'last'): void {
    const { pane, search, content } = this.viewer;
    const row = content.rows[edge]();
    if (edge === 'first') pane.toStart();
    else pane.toEnd();
    search.state.startFrom(
      row === undefined
        ? undefined
        : { row, at: edge === 'first' ? ROW_START : content.rows.row(row).length },
    );
  }

  async ask(): Promise<void> {
    const message =
      'Go to a line (1200), a percentage (50%)\nor a time (14:05, 2026-03-01 14:05:30):';
    const answer = (
      await prompt(this.viewer.window, { name: 'topgoto', title: 'Go to', message })
    )?.trim();
    if (answer) await this.goTo(answer);
  }

  async toggleMark(): Promise<void> {
    const { content, file, status } = this.viewer;
    const key = this.currentRow;
    if (key === undefined) return;
    const line = content.rows.lineOf(key);
    if (line === undefined) return status.flash('The lines have not been counted this far yet.');
    const trouble = await file.marks.toggle(line);
    if (trouble) status.flash(trouble);
  }

  /** Round the end, if need be. An extract knows only the marks of its own rows. */
  async goToMark(direction: 1 | -1): Promise<void> {
    const { content, file, status } = this.viewer;
    const marks = file.marks.lines.filter(
      (line: number) => content.extract?.result.selected.has(line) ?? true,
    );
    if (marks.length === 0) return status.flash('There are no marks here. The key m sets one.');
    const here =
      this.currentRow === undefined ? 0 : (content.rows.lineOf(this.currentRow) ?? Infinity);
    const ordered = direction === 1 ? marks : marks.toReversed();
    await this.goToLine(
      ordered.find((line: number) => (line - here) * direction > 0) ?? ordered[0],
      'centre',
    );
  }

  /** Shows an extract's row in the window of the whole file. */
  async showInFile(key: number | undefined = this.currentRow): Promise<void> {
    const { content, file } = this.viewer;
    const line = key === undefined ? undefined : content.rows.lineOf(key);
    if (!content.extract || line === undefined) return;
    const wholeFile = file.wholeFileViewer ?? this.viewer.openRelated([]);
    wholeFile.window.app.root.present();
    wholeFile.overview.show(content.extract);
    await wholeFile.navigator.goToLine(line, 'centre');
  }

  /** With too few rows known below it, a line could not be brought to the top. */
  private hasPageFrom(line: number): boolean {
    const { rows, extract } = this.viewer.content;
    let key = rows.keyFromLine(line);
    for (let count = 0; extract && key !== undefined && count < this.viewer.pane.pageLines; count++)
      key = rows.next(key);
    return key !== undefined;
  }

  private async goTo(text: string): Promise<void> {
    const { rows } = this.viewer.content;
    if (/^\d+$/.test(text))
      return this.goToLine(
        this.viewer.content.firstLineOfFile + Math.max(0, Number(text) - 1),
        'top',
      );
    const percentage = Number(/^(\d+(?:\.\d+)?) *%$/.exec(text)?.[1]);
    if (percentage <= 100) return this.arrive(rows.keyAtFraction(percentage / 100), 'top');
    const time = parseTime(text);
    if (!time)
      throw new UserError(`"${text}" is not a line number, a percentage up to 100% or a time.`);
    const { index, text: bytes } = rows.document;
    const { offset, isPastEnd } = findTime(
      bytes,
      time,
      this.currentRow === undefined ? 0 : rows.row(this.currentRow).start,
    );
    if (isPastEnd) this.viewer.status.flash(`The file ends before ${text}.`);
    if (!this.viewer.content.extract) return this.arrive(index.startOfLineAt(offset), 'top');
    await this.viewer.jobs.run('Going there', async (abort: AbortSignal) => {
      while (index.lineAt(offset) === undefined && rows.isBusy) await rows.changed.next(abort);
    });
    return this.goToLine(index.lineAt(offset) ?? index.lineCount, 'top');
  }

  private arrive(key: number | undefined, manner: Manner): void {
    if (key === undefined) return;
    const { pane, search } = this.viewer;
    const position: Position = { row: key, at: ROW_START };
    if (manner !== 'quietly') {
      this.target = key;
      pane.scrollSideways('moveto', '0');
    }
    search.state.startFrom(position);
    pane.move((viewport: Viewport) =>
      manner === 'centre' ? viewport.centre(position) : viewport.moveTo(position),
    );
  }
}
