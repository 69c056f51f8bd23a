// Opens one file or stream, and provides its text as UTF-8.
import { Signal } from '../../../system/signal';
import type { Bytes } from '../../core/bytes';
import type { OriginFile, FormatOverrides } from '../../core/origins';
import { Decoding } from './decoding';
import { type FileInput, identityOf } from '../raw/file-input';
import type { Input } from '../raw/input';
import { type OpenOptions, openInput } from './open';
import { CopyLimit } from '../raw/spool';

interface TextReaderOptions extends OpenOptions, FormatOverrides {
  readonly encoding?: string;
  readonly source?: string;
  readonly splitsEntries?: boolean;
  /** Overrides the modification time, for a member of an archive or a file whose own time misleads. */
  readonly modifiedAt?: number;
}

export class TextReader {
  readonly changed: Signal = new Signal();
  /** Set for a regular file, compressed or not. */
  readonly file?: FileInput;
  origin: OriginFile;
  decoding: Decoding;

  private readonly input: Input;

  /** Throws a UserError if the path cannot be opened. */
  constructor(
    path: string,
    private readonly options: TextReaderOptions,
  ) {
    const { input, file } = openInput(path, options);
    this.input = input;
    this.file = file;
    this.origin = {
      path,
      source: options.source,
      identity: file && identityOf(file.stats),
      modifiedAt: options.modifiedAt ?? file?.stats.mtimeMs,
      zone: options.zone,
      syntax: options.syntax,
    };
    this.decoding = this.decode(options.encoding);
  }

  get text(): Bytes {
    return this.decoding.text;
  }

  /** Whether bytes are still being unpacked, converted or waited for. */
  get isBusy(): boolean {
    return this.input.isBusy || this.decoding.isBusy;
  }

  get isFinal(): boolean {
    return this.decoding.isFinal;
  }

  /** Why some of the input is missing. */
  get problem(): string | undefined {
    return this.decoding.problem ?? this.input.problem;
  }

  /** Whether the input is stored data, which is sure to end, rather than a pipe. */
  get isStored(): boolean {
    return this.origin.modifiedAt !== undefined;
  }

  get isPacked(): boolean {
    return this.file !== undefined && this.input !== this.file;
  }

  /** Decodes the input again from its start. With undefined, the encoding is detected. */
  setEncoding(encoding: string | undefined): void {
    this.decoding.close();
    this.decoding = this.decode(encoding);
  }

  close(): void {
    this.decoding.close();
    this.input.close();
    this.file?.close();
  }

  private decode(encoding: string | undefined): Decoding {
    // A stream's spool has already applied the copy limit, so the user is not asked twice.
    const limit =
      this.input === this.file
        ? this.options.limit
        : new CopyLimit(Infinity, this.options.limit.ringBytes);
    const decoding = new Decoding(this.input, encoding, limit, this.options.splitsEntries);
    this.origin.sharedLines = decoding.sharedLines;
    decoding.changed.listen(() => {
      this.origin.sharedLines = decoding.sharedLines;
      this.changed.emit();
    });
    return decoding;
  }
}
