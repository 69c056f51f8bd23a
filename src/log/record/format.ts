// How one log is laid out. It is plain data, so that it can be sent to a worker.
import type { RunTable } from './mix';

/** Where a stamp of one shape stands: in a column of the line, or under a key. */
export interface StampPlace {
  /** A pattern of stamp-shapes.ts. */
  readonly pattern: string;
  readonly key?: string;
  readonly column?: number;
  /** The byte just before the stamp, within its column. It is 0 if the stamp starts the column. */
  readonly lead?: number;
}

/** Where most entries state their level. A level that is plainly marked counts near there too. */
export interface LevelPlace {
  readonly key?: string;
  /** The stamp itself is not counted. */
  readonly column?: number;
  /** It starts the entry's second line. */
  readonly isOnNextLine?: boolean;
}

/** The kinds of column that stand between a level and a message, such as a thread or a logger. */
export type HeaderPart =
  'bracketed' | 'number' | 'labelled' | 'dotted' | 'dash' | 'barred' | 'padded';

/**
 * The log has come to `wall` by this line. A later stamp with no year or no date is taken for the
 * nearest time to that, and one in a repeated hour that ends by then for its second turn.
 */
export interface Anchor {
  /** See `positionOf`. */
  readonly position: number;
  readonly wall: number;
}

/** What has been learnt of a log's patterns: see pattern/joins.ts. */
export interface PatternRules {
  /** It tells these rules from others, on every thread. */
  readonly id: number;
  readonly joins: ReadonlySet<number>;
}

export interface LogFormat {
  readonly syntax: 'text' | 'json' | 'logfmt' | 'syslog' | 'access' | 'w3c';
  /** The commonest comes first. With none, each line that is not indented starts an entry. */
  readonly stamps: readonly StampPlace[];
  readonly level: LevelPlace;
  readonly header: readonly HeaderPart[];
  readonly messageKeys: readonly string[];
  /** The names of a W3C log's columns. */
  readonly columnNames: readonly string[];
  /** The zone of stamps that name none. Without it, that is the local zone. */
  readonly zone?: string;
  readonly anchors: readonly Anchor[];
  /** Entries have a `pattern` only by a format that has these. */
  readonly patterns?: PatternRules;
  /** A merged text is read run by run, each by one of these formats. */
  readonly mix?: {
    readonly formats: readonly LogFormat[];
    readonly table: RunTable; /** The files were put in time order, and not merely joined. */
    readonly isSorted: boolean;
  };
}

export const PLAIN_FORMAT: LogFormat = {
  syntax: 'text',
  stamps: [],
  level: {},
  header: [],
  messageKeys: [],
  columnNames: [],
  anchors: [],
};

/** Orders lines without a count of them. No block has as many lines as this factor. */
export function positionOf(block: number, lineInBlock: number): number {
  return block * 2 ** 20 + lineInBlock;
}

export function isKeyed({ syntax }: Pick<LogFormat, 'syntax'>): boolean {
  return syntax === 'json' || syntax === 'logfmt';
}
