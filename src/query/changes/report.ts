// What `--changes` has to say, as plain data for a terminal, JSON or a window.
import type { Clock } from '../count/clock';
import type { Filter } from '../filter/filter';
import type { UserRow } from './meanings/user-table';

export const MOST_FINDINGS = 20;

/** A report that had too little to judge ends its `compared` with this sentence. */
export const BASELINE_ADVICE = '--baseline can name a good run.';

export type FindingKind = 'new' | 'gone' | 'more' | 'fewer' | 'value' | 'number' | 'failure';

/** Something was done, a service itself failed, or what depends on it did. */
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
  /** Its first line. */
  readonly text: string;
  readonly message: string;
  /** The line of its trace that names the root cause, if the message does not hold that. */
  readonly exceptionLine?: string;
  /** Of an entry that is all fields, as in JSON: those that its message lacks, as `key=value`. */
  readonly fields?: string;
  /** Where it starts in the log that is judged. One from a baseline has none. */
  readonly offset?: number;
}

export interface Finding {
  readonly kind: FindingKind;
  /** Without it, a `failure` is a cause. */
  readonly role?: Role;
  /** Without it, that is the example's source. */
  readonly service?: string;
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
  /** With these rows in the user's table, its entries would be normal. */
  readonly silencing?: readonly UserRow[];
}

/** Its times are on the report's clock. */
export interface Episode {
  readonly onset: number;
  /** It is undefined if the trouble lasts to the end of the log. */
  readonly end?: number;
  /** Nothing that comes later could join it. */
  readonly isOver: boolean;
  /** It would be trouble even if the log went on calmly from here. */
  readonly isCertain: boolean;
  /** Where it showed first. */
  readonly source: string;
  readonly service: string;
  /** The words of its first failure. */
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
    /** A program gets every time with this offset, as the examples have it. Only a merge has one. */
    readonly offset?: number;
    /** The leading one comes first, and the others in order of time. */
    readonly episodes: readonly Episode[];
    readonly activity: Activity;
    /** The time of the last entry that was judged. */
    readonly until: number;
    /** The same or, for a watched log whose stamps keep up with the clock, the present. */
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
