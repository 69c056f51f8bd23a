// Jumps to a line, a row or an offset. A line's offset is unknown until the lines before it are counted, so a
// jump is a job, which scrolling cancels.
import { ROW_START } from '../../../query';
import type { Cursor } from './cursor';
import type { Jobs } from './jobs';
import type { ShownRows } from './shown-rows';
import type { View } from './view';

/** Where a jump puts its row. `quietly` is `top` with no highlight and no sideways scroll. */
export type JumpMode = 'top' | 'centre' | 'quietly';

const JOB = 'Going there';
/**
 * During a quiet jump the old page stays up for at most this time, so that the top of the file does not flash.
 */
const LONGEST_FREEZE_MS = 250;

/** The progress text of a jump whose destination has not been merged yet. */
export function waitingFor(place: string): string {
  return `waiting for the merge to reach ${place}`;
}

export class Navigation {
  private lineAtTop?: number;
  private pendingJumps = 0;

  /** `onError` receives the failures of jumps that no caller awaits. */
  constructor(
    private readonly shown: ShownRows,
    private readonly cursor: Cursor,
    private readonly jobs: Jobs,
    private readonly view: View,
    private readonly onError: (error: unknown) => void,
  ) {
    view.moved.listen(() => jobs.cancel(JOB));
    view.drawn.listen(() => {
      if (this.pendingJumps === 0) this.lineAtTop = view.top && shown.rows.lineOf(view.top.row);
    });
    shown.replaced.listen((replacement) => {
      const keepsLines = replacement === 'same-text' || replacement === 'reloaded';
      if (keepsLines && this.lineAtTop !== undefined && !view.isPinnedToEnd)
        this.returnToLine(this.lineAtTop);
    });
  }

  /** The document's line, from 0, that is at the top of the view or that a pending jump is going to. */
  get topLine(): number | undefined {
    return this.lineAtTop;
  }

  /** The row of the last click, hit or jump if that is in view, or else the first visible line. */
  get currentRow(): number | undefined {
    const rows = this.view.visibleRows.filter(({ kind }) => kind === 'line');
    return (rows.find(({ key }) => key === this.cursor.position?.row) ?? rows[0])?.key;
  }

  /** The document's line in the current row. Undefined until lines have been counted that far. */
  get currentLine(): number | undefined {
    const key = this.currentRow;
    return key === undefined ? key : this.shown.rows.lineOf(key);
  }

  /** Calls `move`, which needs the whole log. If a merge is under way, waits for it to finish first. */
  async afterMerge(move: () => void): Promise<void> {
    const { shown, jobs } = this;
    jobs.cancel(JOB);
    if (shown.isMerging)
      await jobs.run(JOB, async (abort, onProgress) => {
        onProgress(waitingFor('its end'));
        while (shown.isLoading) await shown.changed.next(abort);
      });
    move();
  }

  returnToLine(line: number): void {
    this.goToLine(line, 'quietly').catch(this.onError);
  }

  /**
   * Goes to a line, counted from 0. An extract goes to its first row at or after that line. If there is no such
   * row, goes to the last row and returns false.
   */
  async goToLine(line: number, mode: JumpMode): Promise<boolean> {
    const { shown, jobs, view } = this;
    jobs.cancel(JOB);
    shown.rows.resume?.();
    this.lineAtTop = line;
    this.pendingJumps++;
    view.unpin();
    view.setFrozen(mode === 'quietly');
    const thaw = setTimeout(() => view.setFrozen(false), LONGEST_FREEZE_MS);
    try {
      await jobs.run(JOB, async (abort, onProgress) => {
        if (shown.isMerging) onProgress(waitingFor('that line'));
        const mayCome = (): boolean => shown.rows.isBusy || shown.source.isReading;
        while (!this.hasPageFrom(line) && mayCome()) await shown.changed.next(abort);
        while (mode === 'centre' && !view.hasSize) await view.drawn.next(abort);
        abort.throwIfAborted();
      });
    } finally {
      clearTimeout(thaw);
      if (--this.pendingJumps === 0) view.setFrozen(false);
    }
    const key = shown.rows.keyFromLine(line);
    this.goToRow(key ?? shown.rows.last(), mode);
    return key !== undefined;
  }

  /** Goes to the line that holds a byte of the document. The result is that of `goToLine`. */
  async goToOffset(offset: number): Promise<boolean> {
    const { rows } = this.shown;
    const { index } = rows.document;
    if (!rows.extract) {
      this.goToRow(index.startOfLineAt(offset), 'top');
      return true;
    }
    await this.jobs.run(JOB, async (abort) => {
      while (index.lineAt(offset) === undefined && rows.isBusy) await rows.changed.next(abort);
    });
    return this.goToLine(index.lineAt(offset) ?? index.lineCount, 'top');
  }

  goToRow(key: number | undefined, mode: JumpMode): void {
    if (key === undefined) return;
    const position = { row: key, at: ROW_START };
    if (mode === 'quietly') {
      this.cursor.moveTo(position);
    } else {
      this.cursor.jumpTo(position);
      this.view.toLeftEdge();
    }
    if (mode === 'centre') this.view.centre(position);
    else this.view.bringToTop(position);
  }

  /** Whether the line is known and, in an extract, a page of rows after it, so that it can scroll to the top. */
  private hasPageFrom(line: number): boolean {
    const { rows } = this.shown;
    let key = rows.keyFromLine(line);
    for (let count = 0; rows.extract && key !== undefined && count < this.view.pageLines; count++)
      key = rows.next(key);
    return key !== undefined;
  }
}
