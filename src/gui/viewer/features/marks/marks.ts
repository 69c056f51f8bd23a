// The marked lines of a source. A mark is tied to the line's text and not its number, so it is located again in
// each new document, and is not shown if the text is gone.
import { realPath } from '../../../../system/file-names';
import { Signal, nextOf } from '../../../../system/signal';
import { type LogFile, withFullPath } from '../../../../query';
import {
  type Document,
  type LineFingerprint,
  type OriginFile,
  type Replacement,
  type Source,
  FileChangedError,
  findFingerprints,
  fingerprintOf,
  hasFingerprint,
  isCopyOf,
} from '../../../../text';
import type { ViewedFile } from '../../viewed-file';
import { type StoredMark, marksStore, withMark } from './stored-marks';

/** A mark, and the path that it is stored under. A pipe has no path, and its marks are not stored. */
interface MarkWithPath {
  readonly path?: string;
  readonly mark: StoredMark;
}

interface MarkCandidate extends MarkWithPath {
  readonly file: OriginFile;
}

/** The marks of an archive's member, a host's file, a journal or a command are kept under its name. */
function realPathOf(file: OriginFile & Partial<LogFile>): string | undefined {
  const { path, read } = file;
  if (read) return withFullPath(file).path;
  try {
    return realPath(path);
  } catch {
    return undefined;
  }
}

export class Marks {
  readonly changed: Signal = new Signal();
  /** Settles when the stored marks have been looked for in the document. */
  placed: Promise<void>;

  private readonly shown = new Map<number, MarkWithPath>();
  private placing = new AbortController();
  private readonly stopListening: () => void;

  constructor(private readonly source: Source) {
    this.placed = this.place();
    this.stopListening = source.replaced.listen((replacement) => this.placeAgain(replacement));
  }

  /** The marked lines of the document, from 0, in ascending order. */
  get lines(): number[] {
    return [...this.shown.keys()].sort((a, b) => a - b);
  }

  has(line: number): boolean {
    return this.shown.has(line);
  }

  /** The line must have been counted. Returns a message if the mark could not be stored. */
  async toggle(line: number): Promise<string | undefined> {
    const old = this.shown.get(line);
    const entry = old ?? this.markFor(line);
    if (old) this.shown.delete(line);
    else this.shown.set(line, entry);
    this.changed.emit();
    return this.store(entry.path, old ? { remove: entry.mark } : { add: entry.mark });
  }

  noteAt(line: number): string {
    return this.shown.get(line)?.mark.note ?? '';
  }

  /** Marks the line if it has no mark. Returns a message as `toggle` does. */
  async setNote(line: number, note: string): Promise<string | undefined> {
    const { path, mark: old } = this.shown.get(line) ?? this.markFor(line);
    const mark = { ...old, note: note.replace(/[\s\p{Cc}]+/gu, ' ').trim() || undefined };
    this.shown.set(line, { path, mark });
    this.changed.emit();
    return this.store(path, { add: mark });
  }

  close(): void {
    this.stopListening();
    this.placing.abort();
  }

  private markFor(line: number): MarkWithPath {
    const { document, canReopen } = this.source;
    const { file } = document.origins.runAt(line);
    const mark = {
      line: document.origins.lineInFile(line) + 1,
      file: file.identity,
      text: fingerprintOf(document, line),
    };
    return { path: canReopen ? realPathOf(file) : undefined, mark };
  }

  private async store(
    path: string | undefined,
    change: Parameters<typeof withMark>[2],
  ): Promise<string | undefined> {
    return path === undefined ? undefined : marksStore.update((all) => withMark(all, path, change));
  }

  private placeAgain(replacement: Replacement): void {
    if (replacement !== 'same-text') this.shown.clear();
    this.placing.abort();
    this.placing = new AbortController();
    this.placed = this.place();
    this.changed.emit();
  }

  /** The stored marks that may belong to the source's files: by path, by a rotated copy's path, or by inode. */
  private candidates(): MarkCandidate[] {
    const stored = Object.entries(this.source.canReopen ? marksStore.read() : {});
    return this.source.files.flatMap((file) => {
      const own = stored.length > 0 ? realPathOf(file) : undefined;
      return stored.flatMap(([path, marks]) => {
        const isRelated = own !== undefined && (isCopyOf(path, own) || isCopyOf(own, path));
        const mayBeHere = (mark: StoredMark): boolean =>
          path === own || (!!mark.text && (isRelated || mark.file === file.identity));
        return marks.filter(mayBeHere).map((mark) => ({ path, mark, file }));
      });
    });
  }

  private async place(): Promise<void> {
    const { signal } = this.placing;
    const { source } = this;
    const { document } = source;
    // The files of a merged log are not known until its folders have been listed.
    while (source.files.length === 0 && source.isReading && !signal.aborted)
      await source.changed.next(signal).catch(() => undefined);
    const candidates = signal.aborted ? [] : this.candidates();
    if (candidates.length === 0) return;
    const { pass, release } = document.usePass();
    try {
      const moved: MarkCandidate[] = [];
      for (const candidate of candidates) {
        const lineOf = (): number | undefined =>
          document.origins.lineOf(candidate.file, candidate.mark.line - 1);
        while (lineOf() === undefined && (pass.isBusy || this.source.isReading))
          await nextOf([pass.changed, this.source.changed], signal);
        if (!this.showAt(document, lineOf(), candidate)) moved.push(candidate);
      }
      await this.placeMoved(document, moved, signal);
    } catch (error) {
      // A file that changes meanwhile gets a new document, or a warning of its own.
      if (!signal.aborted && !(error instanceof FileChangedError)) throw error;
    } finally {
      release();
    }
  }

  /**
   * Shows the mark at `line` if the text there matches, and returns whether it did. A version 1 mark has no
   * text, and adopts that of the line.
   */
  private showAt(
    document: Document,
    line: number | undefined,
    { path, mark }: MarkWithPath,
  ): boolean {
    if (line === undefined || (mark.text && !hasFingerprint(document, line, mark.text)))
      return false;
    const pinned = mark.text ? mark : this.markFor(line).mark;
    if (pinned !== mark) void this.store(path, { remove: mark, add: pinned });
    this.shown.set(line, { path, mark: pinned });
    this.changed.emit();
    return true;
  }

  /** Trimming a file moves its lines up, so a lost mark's text is sought before its old line. */
  private async placeMoved(
    document: Document,
    moved: MarkCandidate[],
    abort: AbortSignal,
  ): Promise<void> {
    const isShown = ({ mark }: MarkWithPath): boolean =>
      [...this.shown.values()].some((each) => each.mark === mark);
    const lost = moved.filter((candidate) => candidate.mark.text && !isShown(candidate));
    if (lost.length === 0) return;
    const end = Math.max(
      ...lost.map(({ file, mark }) => document.origins.lineOf(file, mark.line - 1) ?? Infinity),
    );
    const texts = lost.map(({ mark }) => mark.text as LineFingerprint);
    const lines = await findFingerprints(document, texts, end, abort);
    lost.forEach((candidate, index) => this.showAt(document, lines[index], candidate));
  }
}

/** The factory to pass to `file.shared`, which also uses it as the key. */
export function createMarks({ source, closed }: ViewedFile): Marks {
  const created = new Marks(source);
  closed.addEventListener('abort', () => created.close());
  return created;
}
