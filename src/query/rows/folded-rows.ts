// Folds a stack trace, or a run of one pattern, into its first row. A hidden row keeps its key and can
// still be read and found: only `next` and `previous` skip it. A run ends with its block, and a trace with
// the block after, so a page reads only the blocks around it.
import { logOf } from '../../log/log';
import type { LogFormat } from '../../log/record/format';
import { Cache } from '../../system/cache';
import { firstWhere } from '../../text/core/bisect';
import { blockAt, blockCount } from '../../text/core/bytes';
import { patternsOf } from '../count/patterns';
import { chunksByRow, overlay } from './overlay';
import type { Fold, Folding, Row, Rows } from './rows';
import { type EntryPart, entryPartsOf } from './entry-parts';

const BLOCKS_REMEMBERED = 128;

/** Which folds are open. The state outlives a change of filters or columns. */
export class FoldState {
  foldsRepeats = false;

  private readonly openByDefault = { trace: false, run: false };
  private readonly exceptions = { trace: new Set<number>(), run: new Set<number>() };

  get foldsNothing(): boolean {
    return !this.foldsRepeats && this.openByDefault.trace && this.exceptions.trace.size === 0;
  }

  get areAllOpen(): boolean {
    return this.openByDefault.trace && (this.openByDefault.run || !this.foldsRepeats);
  }

  isOpen(kind: Fold['kind'], id: number): boolean {
    return this.openByDefault[kind] !== this.exceptions[kind].has(id);
  }

  toggle(kind: Fold['kind'], id: number): void {
    if (!this.exceptions[kind].delete(id)) this.exceptions[kind].add(id);
  }

  setAll(kind: Fold['kind'], isOpen: boolean): void {
    this.openByDefault[kind] = isOpen;
    this.exceptions[kind].clear();
  }

  /** Forgets the folds that were toggled one by one. Call this when the document is replaced. */
  forgetPlaces(): void {
    for (const ids of Object.values(this.exceptions)) ids.clear();
  }
}

export function folded(inner: Rows, state: FoldState): Rows {
  return overlay(inner, new FoldedRows(inner, state));
}

class FoldedRows implements Partial<Rows>, Folding {
  private known?: { format: LogFormat; blocks: Cache<string, EntryPart[]> };
  private readonly closing = new AbortController();
  private hasAskedForPatterns = false;

  constructor(
    private readonly inner: Rows,
    private readonly state: FoldState,
  ) {}

  get folding(): Folding {
    return this;
  }

  close(): void {
    this.closing.abort();
    this.inner.close();
  }

  last(): number | undefined {
    return this.shownOrNone(this.inner.last());
  }

  next(key: number): number | undefined {
    return this.inner.next(this.lastUnder(key));
  }

  previous(key: number): number | undefined {
    return this.shownOrNone(this.inner.previous(this.shownKey(key)));
  }

  /** A closed fold's count is the row's suffix, so copied text also says what it leaves out. */
  row(key: number): Row {
    const row = this.inner.row(key);
    const fold = this.closedFoldOver(key);
    if (fold?.key !== key) return row;
    const lines = `+${fold.count} line${fold.count === 1 ? '' : 's'}`;
    return { ...row, suffix: `  [${fold.kind === 'run' ? `×${fold.count}` : lines}]` };
  }

  chunks(from: number, to: number): Iterable<Uint8Array> {
    return this.state.foldsNothing ? this.inner.chunks(from, to) : chunksByRow(this, from, to);
  }

  shownKey(key: number): number {
    return this.closedFoldOver(key)?.key ?? key;
  }

  lastUnder(key: number): number {
    return this.closedFoldOver(key)?.lastKey ?? key;
  }

  foldsOver(key: number): Fold[] {
    const part = this.partAt(key);
    if (!part) return [];
    const { state } = this;
    const folds: Fold[] = [];
    const add = (
      kind: Fold['kind'],
      { id, key }: EntryPart,
      last: EntryPart,
      count: number,
    ): void => {
      const { lastKey } = this.restOf(last) ?? last;
      folds.push({ kind, id, key, lastKey, count, isOpen: state.isOpen(kind, id) });
    };
    const run = state.foldsRepeats ? part.run : undefined;
    if (run) add('run', run.first, run.last, run.count);
    // A row has only one fold marker, so the first trace of a run opens with the run.
    if (part.startsStampedEntry && run?.first !== part) {
      const count = part.lineCount - 1 + (this.restOf(part)?.lineCount ?? 0);
      if (count > 0) add('trace', part, part, count);
    }
    return folds;
  }

  private closedFoldOver(key: number): Fold | undefined {
    return this.state.foldsNothing ? undefined : this.foldsOver(key).find(({ isOpen }) => !isOpen);
  }

  private shownOrNone(key: number | undefined): number | undefined {
    return key === undefined ? key : this.shownKey(key);
  }

  /** The part that starts the entry of a row. */
  private partAt(key: number): EntryPart | undefined {
    const { document, extract } = this.inner;
    const line = extract && this.inner.lineOf(key);
    const offset = extract ? document.index.offsetOf(line ?? Infinity) : key;
    if (offset === undefined) return undefined;
    const block = blockAt(document.text, offset);
    const all = this.partsIn(block);
    const part = all[firstWhere(0, all.length, (at) => all[at].key > key) - 1] as
      EntryPart | undefined;
    if (!part || key > (part.run?.last ?? part).lastKey) return undefined;
    const before = part.continuesPreviousBlock ? this.partsIn(block - 1).at(-1) : undefined;
    return before?.endsBlock && before.startsStampedEntry ? before : part;
  }

  /** The part of an entry that lies in the next block. */
  private restOf({ block, endsBlock, startsStampedEntry }: EntryPart): EntryPart | undefined {
    const rest = endsBlock && startsStampedEntry ? this.partsIn(block + 1).at(0) : undefined;
    return rest?.continuesPreviousBlock ? rest : undefined;
  }

  private partsIn(block: number): EntryPart[] {
    const { inner } = this;
    const { text, index } = inner.document;
    const end = inner.extract ? Math.ceil(index.countedBytes / text.blockSize) : blockCount(text);
    if (block < 0 || block >= end) return [];
    const format = this.format();
    if (this.known?.format !== format)
      this.known = { format, blocks: new Cache(BLOCKS_REMEMBERED) };
    const isSettled =
      (block + 2) * text.blockSize <= index.countedBytes &&
      inner.settledLines >= index.firstLineOf(block + 1);
    const name = isSettled ? `${block}` : `${block} ${text.size} ${inner.lineCount}`;
    return this.known.blocks.get(name, () => entryPartsOf(inner, format, block));
  }

  /** Runs are folded only once the patterns have been learnt, which this starts. */
  private format(): LogFormat {
    const { document, changed } = this.inner;
    if (!this.state.foldsRepeats) return logOf(document).format;
    const patterns = patternsOf(document);
    if (!this.hasAskedForPatterns) {
      this.hasAskedForPatterns = true;
      patterns.changed.listenUntil(this.closing.signal, () => patterns.areKnown && changed.emit());
      patterns.learn(this.closing.signal);
    }
    return patterns.format;
  }
}
