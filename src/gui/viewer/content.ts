// The rows of one window, the file's own or an extract's, through every reload of the file.
import { Signal } from '../../system/signal';
import type { Filter, Replacement, Rows, Source } from '../../text';
import { Extract, ExtractRows, FileRows } from '../../text';
import { headingOf } from './heading';

export class Content {
  rows!: Rows;
  extract?: Extract;
  /** The rows have grown, or more is known of them or of the file. */
  readonly changed: Signal = new Signal();
  /** `rows` is another object, and no key of the old one holds. */
  readonly replaced: Signal<[Replacement]> = new Signal();

  private readonly stopListening: (() => void)[];
  private stopListeningToRows?: () => void;

  constructor(
    readonly source: Source,
    private readonly fileName: string,
    public filters: readonly Filter[],
  ) {
    this.open('same-text');
    this.stopListening = [
      source.replaced.listen((replacement: Replacement) => this.open(replacement)),
      source.changed.listen(() => this.changed.emit()),
    ];
  }

  /** The lines of the file that it shows, so far. */
  get lineCount(): number {
    return this.extract?.result.selected.size ?? this.rows.document.index.lineCount;
  }

  /** Where the newest file starts, after the older ones that following has kept. */
  get firstLineOfFile(): number {
    return this.source.document.origins.lineOf(this.source.currentFile, 0) ?? 0;
  }

  /** Whether every line that the file has now has been looked at. */
  get isComplete(): boolean {
    return (this.extract ?? this.rows.document.index).isComplete;
  }

  /** Whether rows are on their way that are sure to come. A pipe's may never. */
  get isLoading(): boolean {
    return this.rows.isBusy || (this.source.isReading && this.source.canReopen);
  }

  get failure(): unknown {
    return this.rows instanceof FileRows ? this.rows.failure : this.extract?.failure;
  }

  /** Takes up the count again, if it was stopped. */
  countLines(): void {
    if (this.rows instanceof FileRows) this.rows.count();
  }

  /** Changes the last filter's N. The text is not read again. */
  setContext(context: number): void {
    const last = this.filters.at(-1);
    if (!last || last.context === context || last.not) return;
    this.filters = this.filters.with(-1, { ...last, context });
    this.open('same-text');
  }

  close(): void {
    for (const stop of this.stopListening) stop();
    this.stopListeningToRows?.();
    this.rows.close();
  }

  private open(replacement: Replacement): void {
    const { source } = this;
    const old = this.rows as Rows | undefined;
    const extract =
      this.filters.length > 0 ? new Extract(source.document, this.filters) : undefined;
    this.extract = extract;
    this.rows = extract
      ? new ExtractRows(extract, () => headingOf(this.fileName, extract, source.isReading))
      : new FileRows(source.document);
    this.stopListeningToRows?.();
    this.stopListeningToRows = this.rows.changed.listen(() => this.changed.emit());
    // Only now, so that the new rows have taken over the scans of the old.
    old?.close();
    this.replaced.emit(replacement);
  }
}
