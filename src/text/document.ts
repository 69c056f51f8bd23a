// A text that can grow but never changes otherwise. When a file is reloaded, truncated or read in
// another encoding, its Source makes a new Document.
import { Signal } from '../system/signal';
import type { Bytes, TextBytes } from './bytes';
import { NO_BYTES } from './bytes';
import { BLOCK_SIZE } from './kernel/kernel';
import { LineIndex } from './line-index';
import type { Pattern } from './match/pattern';
import { patternKey } from './match/pattern';
import { Origins } from './origins';
import { Pass } from './scan/pass';

export interface PassLease {
  readonly pass: Pass;
  release(): void;
}

export class Document {
  text: TextBytes;
  /** This becomes true once nothing more will be added to the text. */
  isFinal = false;
  /** The text ends where a file does, so whatever is added will start a new entry. */
  endsWithFile = false;
  readonly index: LineIndex = new LineIndex(this);
  readonly origins: Origins = new Origins(this.index);
  readonly changed: Signal = new Signal();

  private readonly passes = new Map<string, { pass: Pass; users: number }>();

  constructor(blockSize: number = BLOCK_SIZE) {
    this.text = { ...NO_BYTES, blockSize };
  }

  /** `bytes` must start with the text as it stands. */
  update(bytes: Bytes, isFinal: boolean, endsWithFile: boolean = isFinal): void {
    const isSame = isFinal === this.isFinal && endsWithFile === this.endsWithFile;
    if (isSame && bytes.size === this.text.size) return;
    this.text = { ...bytes, blockSize: this.text.blockSize };
    this.isFinal = isFinal;
    this.endsWithFile = endsWithFile;
    this.changed.emit();
  }

  /** With no pattern, the pass only counts lines. All who ask for one pattern share its pass. */
  usePass(pattern?: Pattern): PassLease {
    const key = pattern ? patternKey(pattern) : '';
    const shared = this.passes.get(key) ?? { pass: new Pass(this, pattern), users: 0 };
    this.passes.set(key, shared);
    shared.users++;
    let released = false;
    const release = (): void => {
      if (released) return;
      released = true;
      if (--shared.users > 0) return;
      shared.pass.close();
      this.passes.delete(key);
    };
    return { pass: shared.pass, release };
  }
}
