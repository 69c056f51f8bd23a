// What `--changes` has to say, as plain data for a terminal, JSON or a window.
import type { Clock } from '../count/clock';
import type { Filter } from '../filter/filter';
import type { UserRow } from './meanings/user-table';

export const MOST_FINDINGS = 20;

/** A report that had too little to judge ends its `compared` with this sentence. */
export const BASELINE_ADVICE = '--baseline can name a good run.';

export type FindingKind = 'new' | 'gone' | 'more' | 'fewer' | 'value' | 'number' | 'failure';

/**
 * `change`: something was done. `cause`: a service itself failed. `effect`: something that depends on it
 * failed.
 */
export type Role = 'change' | 'cause' | 'effect' | 'other';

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
  /** The entry's first line. */
  readonly text: string;
  readonly message: string;
  /** The line of its trace that names the root cause, if the message does not hold that. */
  readonly exceptionLine?: string;
  /** For a structured entry, as in JSON: the fields that its message lacks, as `key=value`. */
  readonly fields?: string;
  /** The entry's byte offset in the judged log. An example from a baseline has none. */
  readonly offset?: number;
}

export interface Finding {
  readonly kind: FindingKind;
  /** The default is `cause` for a `failure`, and `other` for the rest. */
  readonly role?: Role;
  /** The default is the example's source. */
  readonly service?: string;
  /** The first such entry or, if the entries are gone, the last. */
  readonly example: Example;
  /** How many entries there are since the onset, and how many the good period would predict. */
  readonly count: number;
  readonly expected: number;
  /** One plain sentence. */
  readonly why: string;
  /** The filters that select the finding's entries. If there are none, a viewer goes to the example's line. */
  readonly filters: readonly Filter[];
  /** The user's filters, which apply before `filters`. */
  readonly scope?: readonly Filter[];
  /** With these rows in the user's table, its entries would be normal. */
  readonly silencing?: readonly UserRow[];
}

/** One period of trouble. Its times are on the report's clock. */
export interface Episode {
  readonly onset: number;
  /** Undefined if the trouble lasts to the end of the log. */
  readonly end?: number;
  /** Whether no later entry could extend the episode. */
  readonly isOver: boolean;
  /** Whether the episode would be trouble even if the log went on calmly from here. */
  readonly isCertain: boolean;
  /** Where the trouble showed first. */
  readonly source: string;
  readonly service: string;
  /** The message of the episode's first failure. */
  readonly message: string;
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
  /** No line gives a run's verdict, so its failure is inferred from an error. */
  readonly isGuess?: boolean;
  /** One sentence on what was compared with what, or on why it is too little. */
  readonly compared: string;
  /** Sentences on how much of the work the leading episode hit. */
  readonly impact?: readonly string[];
  /** Sentences on what could not be read or judged. */
  readonly caveats?: readonly string[];
  /** The best come first. A quiet report may list differences that are no trouble. */
  readonly findings: readonly Finding[];
  /** A build's report has none. */
  readonly timeline?: {
    readonly clock: Clock;
    /** In a merge, the offset from UTC with which JSON gives every time, as in the examples. */
    readonly offset?: number;
    /** The leading episode comes first, and the others in order of time. */
    readonly episodes: readonly Episode[];
    readonly activity: Activity;
    /** The time of the last entry that was judged. */
    readonly until: number;
    /** Equal to `until` or, for a watched log whose stamps keep up with the clock, the present. */
    readonly now: number;
  };
}

export function roleOf({ role, kind }: Finding): Role {
  return role ?? (kind === 'failure' ? 'cause' : 'other');
}

/** The example's message, with that of its exception. */
export function wordsOf({ message, exceptionLine }: Example): string {
  return [message, exceptionLine].filter(Boolean).join('\n');
}
