// The rows that one window shows: the whole file, or an extract. They are replaced when the filters change or
// the file is reloaded.
import { giveHeadStart } from '../../../system/pacing';
import { Signal } from '../../../system/signal';
import type { Replacement, Source } from '../../../text';
import { type Filter, type Rows, FoldState, USUAL_COLUMNS, openRows } from '../../../query';
import type { Chain } from './chain';
import { headingOf } from './heading';

export class ShownRows {
  /** The rows have grown, or more is known of them or of the file. */
  readonly changed: Signal = new Signal();
  /** `rows` is now another object, and the old row keys are invalid. */
  readonly replaced: Signal<[Replacement]> = new Signal();
  readonly folds: FoldState = new FoldState();
  /** The widths, in characters, that the user has dragged columns to. */
  readonly chosenWidths: Map<string, number> = new Map();

  private current: Rows;
  private isReadable = false;
  private sinceTime?: number;
  private latestColumns?: readonly string[];
  private columnNames?: readonly string[];
  private stopListeningToRows?: () => void;

  constructor(
    readonly source: Source,
    private readonly fileName: string,
    private readonly chain: Chain,
    closed: AbortSignal,
  ) {
    this.current = this.open();
    chain.changed.listen(() => this.replace('same-text'));
    source.replaced.listenUntil(closed, (replacement) => this.replace(replacement));
    source.changed.listenUntil(closed, () => this.changed.emit());
    closed.addEventListener('abort', () => {
      this.stopListeningToRows?.();
      this.current.close();
    });
  }

  get rows(): Rows {
    return this.current;
  }

  get filters(): readonly Filter[] {
    return this.chain.filters;
  }

  /**
   * Whether a scan or a load is still adding rows. Waiting for a pipe does not count, since that may never end.
   */
  get isLoading(): boolean {
    return this.rows.isBusy || this.source.isLoading;
  }

  /** Whether a merge is under way that is sure to end. A merge of a pipe does not count. */
  get isMerging(): boolean {
    return this.source.progress !== undefined && this.source.isLoading;
  }

  /** The line at which the newest file starts, after the older ones that following has kept. */
  get firstLineOfFile(): number {
    const { document, currentFile } = this.source;
    return (currentFile && document.origins.lineOf(currentFile, 0)) ?? 0;
  }

  /** The fields that each entry is shown as, or undefined for the lines as they are. */
  get columns(): readonly string[] | undefined {
    return this.columnNames;
  }

  /** The current columns or, in the raw text, the last ones shown. The default is `USUAL_COLUMNS`. */
  get lastColumns(): readonly string[] {
    return this.latestColumns ?? USUAL_COLUMNS;
  }

  /** The UTC time that the time column is relative to, or undefined if times are absolute. */
  get since(): number | undefined {
    return this.sinceTime;
  }

  /** Switching to raw text unfolds the stack traces, and switching to columns folds them. */
  setColumns(names: readonly string[] | undefined): void {
    if (!names !== !this.columnNames) this.folds.setAll('trace', !names);
    if (!names?.includes('time')) this.sinceTime = undefined;
    this.columnNames = names;
    this.latestColumns = names ?? this.latestColumns;
    this.replace('same-text');
  }

  countFrom(time: number | undefined, names: readonly string[] | undefined = this.columns): void {
    this.sinceTime = time;
    this.setColumns(names);
  }

  /** Switches to the workbench's rows, which have folds and adjustable columns, and no extract heading. */
  makeReadable(names: readonly string[] | undefined, foldsRepeats: boolean): void {
    this.isReadable = true;
    this.folds.foldsRepeats = foldsRepeats;
    this.folds.setAll('trace', !names);
    this.setColumns(names);
  }

  private open(): Rows {
    const { source, fileName } = this;
    const rows = openRows(source.document, this.filters, {
      columns: this.columnNames,
      ...(this.isReadable
        ? {
            readable: { since: this.sinceTime, folds: this.folds, chosenWidths: this.chosenWidths },
          }
        : { headingOf: (extract) => headingOf(fileName, extract, source) }),
    });
    this.stopListeningToRows?.();
    this.stopListeningToRows = rows.changed.listen(() => this.changed.emit());
    return rows;
  }

  private replace(replacement: Replacement): void {
    const old = this.current;
    if (replacement !== 'same-text') this.folds.forgetPlaces();
    this.current = this.open();
    // The old rows close last, so that the new ones can take over their scans.
    old.close();
    giveHeadStart(() => this.current.isBusy);
    this.replaced.emit(replacement);
  }
}
