// Shows the first line of each entry as aligned columns. Keys, line numbers and every other line are
// those of the rows beneath, so marks, copying and jumps work as they do there.
import { Cache } from '../../system/cache';
import { bytesIn } from '../../text/core/bytes';
import { patternsOf } from '../count/patterns';
import type { Document } from '../../text/document';
import { type ColumnLayout, cellReader, fittingWidths, rowFormatter } from './columns';
import type { EntryOrigin } from '../../log/fields';
import type { LogFormat } from '../../log/record/format';
import { logOf } from '../../log/log';
import type { SearchTerm } from '../../text/match/term';
import { type Origins, nameOf, sourceNameOf } from '../../text/core/origins';
import type { Probe } from '../../text/scan/probe';
import { columnTask } from './column-task';
import { rowChunks } from './range-text';
import { type Row, type Rows, ROW_START } from './rows';

const SAMPLED_ROWS = 60;

function longestName(origins: Origins, key: 'file' | 'source'): string {
  const names = origins.files.map(key === 'file' ? nameOf : sourceNameOf);
  return names.reduce((a, b) => (b.length > a.length ? b : a), origins.placeOf(0)[key] ?? '');
}

/** Rows that answer with `ColumnRows` where that has a method, and as `inner` does otherwise. */
export function inColumns(inner: Rows, names: readonly string[]): Rows {
  const columns = new ColumnRows(inner, names);
  return new Proxy(inner, {
    get(_, name): unknown {
      const owner = Object.hasOwn(ColumnRows.prototype, name) ? columns : inner;
      const member: unknown = Reflect.get(owner, name);
      return typeof member === 'function' ? member.bind(owner) : member;
    },
  });
}

class ColumnRows implements Pick<Rows, 'row' | 'probeFor' | 'chunks' | 'chunksOfLines' | 'close'> {
  private readonly document: Document;
  private fitted?: {
    format: LogFormat;
    hadText: boolean;
    layout: ColumnLayout;
    formatRow: ReturnType<typeof rowFormatter>;
  };
  private readonly closing = new AbortController();
  private readonly texts = new Cache<string, Buffer | undefined>(512);

  constructor(
    private readonly inner: Rows,
    private readonly names: readonly string[],
  ) {
    this.document = inner.document;
    if (!names.includes('pattern')) return;
    // The column of patterns is empty until they have been learnt.
    const patterns = patternsOf(this.document);
    patterns.changed.listenUntil(
      this.closing.signal,
      () => patterns.areKnown && inner.changed.emit(),
    );
    patterns.learn(this.closing.signal);
  }

  close(): void {
    this.closing.abort();
    this.inner.close();
  }

  row(key: number): Row {
    const row = this.inner.row(key);
    if (row.kind !== 'line') return row;
    const { format, layout, formatRow } = this.fit();
    const origin = this.originOf(key);
    const shown = this.texts.get(
      `${row.offset} ${row.length} ${origin.line} ${layout.widths?.join()} ${format.patterns?.id}`,
      () => {
        const { record, startsEntry } = logOf(this.document).readLine(row.offset, format);
        return startsEntry && record.isWhole ? Buffer.from(formatRow(record, origin)) : undefined;
      },
    );
    if (!shown) return row;
    const text = { ...bytesIn(shown, 0, shown.length), blockSize: row.text.blockSize };
    return { ...row, text, start: 0, length: shown.length };
  }

  probeFor(term: SearchTerm): Probe {
    const { format, layout } = this.fit();
    return {
      key: `columns ${JSON.stringify([layout, term, format.patterns?.id])}`,
      taskFor: (text, firstBlock, blockCount) =>
        columnTask({
          text,
          format,
          layout,
          term,
          origins: this.originsIn(firstBlock, blockCount),
          firstBlock,
          blockCount,
        }),
    };
  }

  *chunks(from: number, to: number): Generator<Uint8Array> {
    for (
      let key: number | undefined = from;
      key !== undefined && key < to;
      key = this.inner.next(key)
    )
      yield Buffer.concat(
        Array.from(rowChunks(this.row(key), ROW_START, Infinity), (chunk) => Buffer.from(chunk)),
      );
  }

  chunksOfLines(from: number, to: number): Iterable<Uint8Array> {
    return this.chunks(
      this.inner.keyFromLine(from) ?? Infinity,
      this.inner.keyFromLine(to) ?? Infinity,
    );
  }

  private originOf(key: number): EntryOrigin {
    const line = this.inner.lineOf(key);
    return line === undefined ? { file: '', line: 0 } : this.document.origins.placeOf(line);
  }

  /** The origins of the first line of some blocks, and of each that may not follow the one before. */
  private originsIn(firstBlock: number, blockCount: number): Map<number, EntryOrigin> {
    const { text, index, origins } = this.document;
    const counted = Math.ceil(index.countedBytes / text.blockSize);
    const first = index.firstLineOf(Math.min(firstBlock, counted));
    const end = index.firstLineOf(Math.min(firstBlock + blockCount, counted));
    const places = new Map([[0, origins.placeOf(first)]]);
    for (let line = first; line < end;) {
      const { file, to } = origins.runAt(line);
      places.set(line - first, origins.placeOf(line));
      line = file.sharedLines ? line + 1 : to;
    }
    return places;
  }

  /** The widths are those that lines from across the document need. */
  private fit(): NonNullable<ColumnRows['fitted']> {
    const log = logOf(this.document);
    const { format } = patternsOf(this.document);
    const { text, index, origins } = this.document;
    const hadText = text.size > 0;
    if (this.fitted?.format === format && this.fitted.hadText === hadText) return this.fitted;
    const cellsOf = cellReader(this.names);
    const origin = {
      file: longestName(origins, 'file'),
      source: longestName(origins, 'source'),
      line: text.size,
    };
    const samples = Array.from({ length: text.size > 0 ? SAMPLED_ROWS : 0 }, (_, sample) => {
      const offset = index.startOfLineAt(Math.floor((sample * text.size) / SAMPLED_ROWS));
      const line = offset === undefined ? undefined : log.readLine(offset, format);
      return line?.startsEntry ? [cellsOf(line.record, origin)] : [];
    }).flat();
    const widths = fittingWidths(this.names, samples);
    const layout = { names: this.names, widths };
    return (this.fitted = { format, hadText, layout, formatRow: rowFormatter(layout) });
  }
}
