// The state of Search(again): where the next search starts, and how many hits there have been.
import type { Pattern, Position, Range } from '../../text';
import { comparePositions, findNext } from '../../text';
import type { Content } from './content';
import { isEmpty } from './selection';

export interface Query {
  readonly pattern: Pattern;
  /** The Backward switch. */
  readonly backward: boolean;
  /** One step against the switch, which starts no new series of hits. */
  readonly reversed: boolean;
}

export interface Outcome {
  readonly hit?: Range;
  readonly from?: Position;
  readonly backward: boolean;
  /** In this series. */
  readonly hitCount: number;
}

export class Search {
  /** Where the next search starts. Undefined is the top or, going backward, the end. */
  cursor?: Position;

  private wasPlaced = false;
  private lastHit?: Range;
  private series = { text: '', backward: false, hits: new Set<string>() };

  constructor(
    private readonly content: Pick<Content, 'rows' | 'changed' | 'source'>,
    private readonly onNewSeries: () => void,
  ) {}

  /** After a click or a jump. */
  startFrom(position: Position | undefined): void {
    [this.cursor, this.wasPlaced, this.lastHit] = [position, !!position, undefined];
  }

  async next(
    query: Query,
    abort: AbortSignal,
    onProgress: (fraction: number) => void,
  ): Promise<Outcome> {
    this.beginSeriesIfNew(query);
    const backward = query.backward !== query.reversed;
    const from =
      query.reversed && this.lastHit ? this.lastHit[backward ? 'from' : 'to'] : this.cursor;
    const hit = await this.find(query.pattern, backward, from, abort, onProgress);
    abort.throwIfAborted();
    if (hit) this.series.hits.add(`${hit.from.row} ${hit.from.at}`);
    else this.series.text = '';
    [this.cursor, this.wasPlaced, this.lastHit] = [
      hit?.[query.backward ? 'from' : 'to'],
      false,
      hit,
    ];
    return { hit, from, backward, hitCount: this.series.hits.size };
  }

  private beginSeriesIfNew({ pattern: { text }, backward, reversed }: Query): void {
    const isNewText = text !== this.series.text;
    if (!isNewText && backward === this.series.backward) return;
    if (isNewText && backward === reversed && !this.wasPlaced) this.cursor = undefined;
    if (isNewText) this.lastHit = undefined;
    this.series = { text, backward, hits: new Set() };
    this.onNewSeries();
  }

  /** Going forward, it keeps up with a file that is still being unpacked or converted. */
  private async find(
    pattern: Pattern,
    backward: boolean,
    from: Position | undefined,
    abort: AbortSignal,
    onProgress: (fraction: number) => void,
  ): Promise<Range | undefined> {
    const { rows, source, changed } = this.content;
    let skipEmpty = !!this.lastHit && isEmpty(this.lastHit);
    for (;;) {
      const [{ size }, last] = [rows.document.text, rows.last()];
      const isUnfinished = (): boolean =>
        source.isReading && source.canReopen && source.limit.waitingAt === undefined;
      const willGrow = isUnfinished();
      const hit = await findNext(rows, { pattern, backward, from, skipEmpty, abort, onProgress });
      if (hit || backward || !willGrow) return hit;
      while (isUnfinished() && rows.document.text.size === size) await changed.next(abort);
      const lastStart = last === undefined ? undefined : { row: last, at: -Infinity };
      if (lastStart && (!from || comparePositions(lastStart, from) > 0))
        [from, skipEmpty] = [lastStart, false];
    }
  }
}
