// What `--changes` has to say, as plain data for a terminal, JSON or a window.
import type { Clock, TimeRange } from '../count/clock';
import type { Filter } from '../filter/filter';

export const MOST_FINDINGS = 20;

export type FindingKind = 'new' | 'gone' | 'more' | 'fewer' | 'value' | 'number' | 'failure';

/** A real entry, or in a build's log a line. */
export interface Example {
  readonly source: string;
  readonly file: string;
  readonly line: number;
  /** xpg's own number for the line, where `line` counts line feeds alone and so differs. */
  readonly row?: number;
  readonly time?: string;
  readonly level?: string;
  readonly pattern: string;
  readonly exception?: string;
  /** Its first line. */
  readonly text: string;
  readonly message: string;
  /** Of an entry that is all fields, as in JSON: those that its message lacks, as `key=value`. */
  readonly fields?: string;
  /** Where it starts in the log that is judged. One from a baseline has none. */
  readonly offset?: number;
}

export interface Finding {
  readonly kind: FindingKind;
  /** The first example; of what is gone, the last. */
  readonly example: Example;
  /** How many entries there are since the onset, and how many the good stretch would predict. */
  readonly count: number;
  readonly expected: number;
  /** One plain sentence. */
  readonly why: string;
  /** They select its entries. Where there are none, go to the example's line. */
  readonly filters: readonly Filter[];
  /** The user's filters that go before those. */
  readonly scope?: readonly Filter[];
}

/** Its times are on the report's clock. */
export interface Episode {
  readonly onset: number;
  /** It is undefined if the trouble lasts to the end of the log. */
  readonly end?: number;
  /** Where it showed first. */
  readonly source: string;
}

/** How many entries, and how many errors, each step of time holds. */
export interface Activity {
  readonly from: number;
  readonly step: number;
  readonly entries: readonly number[];
  readonly errors: readonly number[];
}

export interface Report {
  readonly verdict: 'trouble' | 'quiet' | 'too-little';
  /** One sentence on what was compared with what, or on why it is too little. */
  readonly compared: string;
  /** The best come first. A quiet report may list differences that are no trouble. */
  readonly findings: readonly Finding[];
  /** A build's report has none. */
  readonly timeline?: {
    readonly clock: Clock;
    /** A program gets every time with this offset, as the examples have it. Only a merge has one. */
    readonly offset?: number;
    /** The worst comes first. */
    readonly episodes: readonly Episode[];
    readonly activity: Activity;
  };
}

/** The stretch of the judged log that is suspected. All before it is good, unless there is a baseline. */
export type Period = TimeRange;
