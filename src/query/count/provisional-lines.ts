// The last lines of a log that may grow. The filters hold them back, since a later line of the same
// entry could still match. A live count includes them once the log is quiet, and starts again if that was wrong.
import type { LineSet } from '../../text/core/line-set';

export class ProvisionalLines {
  private readonly bits: Uint32Array;

  /** Records which of the lines from `from` to before `to` the filters take now. */
  constructor(
    private readonly taken: LineSet,
    readonly from: number,
    readonly to: number,
  ) {
    this.bits = taken.read(from, to);
  }

  /** Whether the filters have since decided otherwise, so that the counts are wrong. */
  get isOutdated(): boolean {
    return this.taken.read(this.from, this.to).some((word, at) => word !== this.bits[at]);
  }
}
