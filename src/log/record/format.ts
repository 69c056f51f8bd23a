// How one log is laid out, as plain data that can be sent to a worker.
import { type Layout, BARE_LAYOUT } from '../syntax/syntax';
import type { StampPlace } from '../time/stamp-finder';
import type { RunTable } from './mix';
import type { Template } from '../templates/template';

/**
 * Records that the log has reached the time `wall` at a line. A later stamp with no year or date is placed as
 * near to that time as possible. If a repeated hour ends by `wall`, a later stamp in that hour belongs to its
 * second occurrence.
 */
export interface DateAnchor {
  /** See `positionOf`. */
  readonly position: number;
  readonly wall: number;
  /** The layout that a directive has substituted for the log's first one. */
  readonly layout?: Layout;
}

/** What has been learnt of a log's patterns: see the folder patterns/. */
export interface PatternRules {
  /** Identifies these rules across threads. */
  readonly id: number;
  readonly variableFamilies: ReadonlySet<number>;
}

export interface LogFormat {
  /** A line is read by the first layout that accepts it. */
  readonly layouts: readonly Layout[];
  /** Every kind of stamp that the log is known to have, the commonest first. */
  readonly stamps: readonly StampPlace[];
  /** The zone of stamps that name none. The default is the local zone. */
  readonly zone?: string;
  readonly anchors: readonly DateAnchor[];
  /** The `--parse` templates, whose fields override what the layouts read. */
  readonly templates?: readonly Template[];
  /** Without these rules, entries have no `pattern` field. */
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

/** A sortable position that needs no line numbers. A block has fewer than 2^20 lines. */
export function positionOf(block: number, lineInBlock: number): number {
  return block * 2 ** 20 + lineInBlock;
}
