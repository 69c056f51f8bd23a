// How one log is laid out. It is plain data, so that it can be sent to a worker.
import { type Layout, BARE_LAYOUT } from '../syntax/syntax';
import type { StampPlace } from '../time/stamp-finder';
import type { RunTable } from './mix';
import type { Template } from '../templates/template';

/**
 * The log has come to `wall` by this line. A later stamp with no year or no date is taken for the
 * nearest time to that, and one in a repeated hour that ends by then for its second turn.
 */
export interface Anchor {
  /** See `positionOf`. */
  readonly position: number;
  readonly wall: number;
  /** A directive has put this in the place of the log's first layout. */
  readonly layout?: Layout;
}

/** What has been learnt of a log's patterns: see patterns/joins.ts. */
export interface PatternRules {
  /** It tells these rules from others, on every thread. */
  readonly id: number;
  readonly joins: ReadonlySet<number>;
}

export interface LogFormat {
  /** A line is read by the first that takes it. */
  readonly layouts: readonly Layout[];
  /** Every kind of stamp that it is known to have, the commonest first. */
  readonly stamps: readonly StampPlace[];
  /** The zone of stamps that name none. Without it, that is the local zone. */
  readonly zone?: string;
  readonly anchors: readonly Anchor[];
  /** What these find is laid over what the layouts read. */
  readonly templates?: readonly Template[];
  /** Entries have a `pattern` only by a format that has these. */
  readonly patterns?: PatternRules;
  /** A merged text is read run by run, each by one of these formats. */
  readonly mix?: {
    readonly formats: readonly LogFormat[];
    readonly table: RunTable;
    /** The files were put in time order, and not merely joined. */
    readonly isSorted: boolean;
  };
}

export function formatOf(layouts: readonly Layout[], zone?: string): LogFormat {
  const stamps = layouts.flatMap((layout) => (layout.isFallback ? [] : layout.stamps));
  return { layouts, stamps, zone: layouts[0].zone ?? zone ?? layouts[0].usualZone, anchors: [] };
}

/** How far apart two lines of one entry may be. It is 0 for a log whose senders do not interleave. */
export function reachOf({ layouts, mix }: LogFormat): number {
  return Math.max(...layouts.map(({ reach = 0 }) => reach), ...(mix?.formats.map(reachOf) ?? []));
}

export const PLAIN_FORMAT: LogFormat = formatOf([BARE_LAYOUT]);

/** Orders lines without a count of them. No block has as many lines as this factor. */
export function positionOf(block: number, lineInBlock: number): number {
  return block * 2 ** 20 + lineInBlock;
}
