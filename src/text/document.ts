// A text that can grow but never changes otherwise. When a file is replaced, truncated or read in
// another encoding, its Source makes a new Document.
import { Signal } from '../system/signal';
import type { TextBytes } from './bytes';
import { BLOCK_SIZE } from './kernel/kernel';
import { LineIndex } from './line-index';
import type { Pattern } from './match/pattern';
import { patternKey } from './match/pattern';
import { Pass } from './scan/pass';

export interface PassLease {
  readonly pass: Pass;
  release(): void;
}

export class Document {
  text: TextBytes;
  /** Nothing more will be added. */
  isFinal = false;
  readonly index: LineIndex = new LineIndex(this);
  readonly changed: Signal = new Signal();

  private readonly passes = new Map<string, { pass: Pass; users: number }>();

  constructor(fd: number, skip: number = 0, blockSize: number = BLOCK_SIZE) {
    this.text = { fd, skip, size: 0, blockSize };
  }

  update(size: number, isFinal: boolean): void {
    if (size === this.text.size && isFinal === this.isFinal) return;
    this.text = { ...this.text, size };
    this.isFinal = isFinal;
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
