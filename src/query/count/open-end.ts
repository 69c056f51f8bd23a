// The last lines of a log that may grow. The filters hold them back, since a line that is yet to
// come may bring their entry in. A live count takes them once the log is quiet.
import type { LineSet } from '../../text/core/line-set';

export class OpenEnd {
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
