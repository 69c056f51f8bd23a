// A text that can grow but never changes otherwise. When a file is reloaded, truncated or read in
// another encoding, its Source makes a new Document.
import { Signal } from '../system/signal';
import { type Bytes, type TextBytes, NO_BYTES } from './core/bytes';
import { BLOCK_SIZE } from './kernel/kernel';
import { LineIndex } from './core/line-index';
import { Origins } from './core/origins';
import { Pass } from './scan/pass';
import type { Probe } from './scan/probe';

export interface PassLease {
  readonly pass: Pass;
  release(): void;
}

/** Whether more text is on its way: from a file that is being unpacked or converted, or from a pipe. */
export type Arrival = 'idle' | 'unpacking' | 'piped';

export class Document {
  text: TextBytes;
  /** True once nothing more will be added to the text. */
  isFinal = false;
  arrival: Arrival = 'idle';
  readonly index: LineIndex = new LineIndex(this);
  readonly origins: Origins;
  readonly changed: Signal = new Signal();

  private readonly passes = new Map<string, { pass: Pass; probe?: Probe; users: number }>();

  constructor(
    blockSize: number = BLOCK_SIZE,
    originsOf: (index: LineIndex) => Origins = (index) => new Origins(index),
  ) {
    this.text = { ...NO_BYTES, blockSize };
    this.origins = originsOf(this.index);
  }

  /** The probes whose passes someone holds, so that their answers cost no further scan. */
  get probesInUse(): Probe[] {
    return [...this.passes.values()].flatMap(({ pass, probe }) =>
      probe && pass.failure === undefined ? probe : [],
    );
  }

  /**
   * Returns the lowest offset that must stay readable to process `line` and the lines after it. The line
   * must have been counted.
   */
  offsetNeededFor(line: number): number {
    return line === 0 ? 0 : Math.max(0, this.index.blockOf(line - 1) - 2) * this.text.blockSize;
  }

  /** `bytes` must start with the text as it stands. */
  update(bytes: Bytes, isFinal: boolean, arrival: Arrival = 'idle'): void {
    if (isFinal === this.isFinal && arrival === this.arrival && bytes.size === this.text.size)
      return;
    this.text = { ...bytes, blockSize: this.text.blockSize };
    this.isFinal = isFinal;
    this.arrival = arrival;
    this.changed.emit();
  }

  /**
   * Leases the pass for a probe. Callers with the same probe share a pass. With no probe, it only counts
   * lines.
   */
  usePass(probe?: Probe): PassLease {
    const key = probe?.key ?? '';
    const shared = this.passes.get(key) ?? { pass: new Pass(this, probe), probe, users: 0 };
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
