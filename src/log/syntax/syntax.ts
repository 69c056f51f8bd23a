// A syntax is a way of writing entries, such as JSON or syslog. It detects itself in sampled lines,
// which gives a layout, and makes the parser that reads lines of that layout.
import { kernel } from '../../text/kernel/kernel';
import type { FieldList, Key } from '../line/field-list';
import type { Scratch } from '../line/scratch';
import type { Stamp } from '../time/stamp';
import type { StampPlace } from '../time/stamp-finder';
import type { StampChoice } from '../time/stamp-vote';

/** How one log uses a syntax. Each syntax extends this with plain data, which can be sent to a worker. */
export interface Layout {
  readonly syntax: string;
  /** The commonest comes first. */
  readonly stamps: readonly StampPlace[];
  /** A zone that the lines name apart from their stamps. */
  readonly zone?: string;
  /** The zone that the syntax's specification gives to stamps, unless the user names another. */
  readonly usualZone?: string;
  /** Accept a line only on strong evidence, since most of the log has another layout. */
  readonly isStrict?: boolean;
  readonly isFallback?: boolean;
  /** The lines are JSON. */
  readonly isJson?: boolean;
  /** Set where the lines hold another log: the layout of the outer one alone. */
  readonly outer?: Layout;
  /** Where senders interleave, two lines of one entry may be this many lines apart. */
  readonly reach?: number;
}

export const BARE_LAYOUT: Layout = { syntax: 'plain', stamps: [] };

/** A layout with no stamps and no keys takes every line that is not indented. */
export function takesAll({ syntax, stamps }: Layout): boolean {
  return stamps.length === 0 && (syntax === 'plain' || syntax === 'logfmt');
}

/** The lines around the one that is being read. */
export interface Neighbours {
  /** After `moveTo`, that line lies between these addresses. */
  readonly start: number;
  readonly end: number;
  /** Moves to the line at a step: 1 is the next, -1 the previous. Returns false if none is in reach. */
  moveTo(step: number): boolean;
  /** After `moveTo` has failed, whether that line is another file's, so that more may lie past it. */
  readonly isAtOtherFile?: boolean;
  /** Identifies the current line. It rises by one from each line to the next, and is never reused. */
  readonly serial: number;
}

/** The state that all the parsers of one record share. */
export interface Workspace {
  readonly fields: FieldList;
  readonly neighbours: Neighbours;
  readonly scratch: Scratch;
  /** Makes the parsers of an envelope's payload. */
  readonly parserFor: (layout: Layout, workspace: Workspace) => Parser;
}

/** The fields that make the pattern of a request. */
export type RequestKeys = Readonly<Record<'method' | 'path' | 'status', Key>>;

/** Marks a position or an index that has not been computed yet. */
export const NOT_YET = -2;

/** A parser is reused for every line, and computes each part of an entry only on demand. */
export abstract class Parser<Own extends Layout = Layout> {
  readonly bytes: Buffer = kernel().bytes;
  readonly fields: FieldList;
  start = 0;
  end = 0;
  /** After `findMessage` has returned -1, the start and end of the message. */
  messageStart = 0;
  messageEnd = 0;
  /** The fields before this one are those of an envelope. */
  firstField = 0;
  /** After `read` has returned false, whether the line still belongs to this layout. */
  ownsLine = false;
  /**
   * After `read` has returned false, the negative step to the line that this one continues, or 0 if unknown.
   */
  continuesStep = 0;
  /** How many of the file's lines were joined to read the entry's first. */
  linesJoined = 1;
  /** Set by the parser of an access log. The fields are listed once `findMessage` has run. */
  readonly requestKeys?: RequestKeys;

  constructor(
    readonly layout: Own,
    protected readonly workspace: Workspace,
  ) {
    this.fields = workspace.fields;
  }

  /** Takes a line of plain text in the kernel's memory, and returns whether it starts an entry. */
  abstract read(start: number, end: number): boolean;
  abstract stamp(): Stamp | undefined;
  abstract level(): number;
  /** Adds the entry's own fields to the list, once. Returns false if the entry is damaged or cut short. */
  abstract listFields(): boolean;
  /** Returns the index of the field that is the message, or else -1. */
  abstract findMessage(): number;

  /** The fields that serve as the time, the level and the message. An index may be -1. */
  builtInFields(): [name: string, index: number][] {
    return [];
  }

  /** Gives `linesJoined`, first listing the fields if the parser needs that to know it. */
  countLines(): number {
    return this.linesJoined;
  }

  /** The step to the sender's next line after `step`, or 0. Both count from the last joined line. */
  nextStep(step: number): number {
    return step + 1;
  }

  /** The parser of what is inside any envelopes. */
  get payload(): Parser {
    return this;
  }

  /** Like `payload`, but ignoring any templates that only add fields. */
  get ownPayload(): Parser {
    return this.payload;
  }
}

/** The sampled lines of a log, with the queries that a syntax uses to detect itself. */
export interface LineSample {
  /** The first lines of the log come first. */
  readonly lines: readonly Buffer[];
  readonly modifiedAt: number;
  /** The same log's first lines, consecutive and not sampled. */
  readonly head: LineSample;
  /** How many envelopes the lines were taken out of. */
  readonly depth: number;
  /** The layouts of lines that were taken out of an envelope, with the fallbacks last. */
  layoutsOf(payloads: readonly Buffer[]): LayoutDetection;
  /** Makes a sample of the same log from other lines. */
  withLines(lines: readonly Buffer[]): LineSample;
  /**
   * The share of the lines that match an expression, leaving out traces and, unless `trimmed`, indented
   * lines.
   */
  shareOf(expression: RegExp, trimmed?: boolean): number;
  /** The stamps that the lines have, when they are taken as text. */
  textStamps(): StampChoice;
  /** The lines that none of the layouts accepts, as an entry's start or otherwise. */
  unparsedBy(layouts: readonly Layout[]): Buffer[];
  /** How many lines start an entry by a layout. */
  countEntries(layout: Layout): number;
  eachLine<Own extends Parser>(layout: Own['layout'], visit: (parser: Own) => unknown): void;
  /** Calls `visit` for each line that starts an entry by a layout, and returns how many do. */
  eachEntry<Own extends Parser>(
    layout: Own['layout'],
    visit: (parser: Own, number: number) => unknown,
  ): number;
}

export interface Detection<Own extends Layout = Layout> {
  readonly layout: Own;
  /** One sentence for `--explain`, which says why the lines were taken for this syntax. */
  readonly evidence?: string;
  readonly payloadReasons?: readonly Reason[];
  /** A warning for the user, if part of the layout is a guess. */
  readonly doubt?: string;
}

/** What a log inside another adds to the outer one's detection. */
export type Nesting = Pick<Detection, 'layout' | 'payloadReasons'>;

/** Why a layout was chosen. */
export interface Reason {
  readonly syntax: string;
  readonly evidence: string;
  /** The reasons for the layouts of what an envelope holds. */
  readonly payloads: readonly Reason[];
}

export interface LayoutDetection {
  readonly layouts: readonly Layout[];
  /** One for each layout except the fallbacks. */
  readonly reasons: readonly Reason[];
  readonly refusal?: string;
  readonly doubt?: string;
}

/** What a directive, such as W3C's `#Fields:`, sets for the lines after it. */
interface Directive<Own extends Layout = Layout> {
  readonly layout?: Own;
  /** A wall time near which their stamps lie. */
  readonly wall?: number;
}

export interface Syntax<Own extends Layout = Layout> {
  readonly name: Own['syntax'];
  /**
   * Returns undefined unless the lines are of this syntax. If the user named it (`isForced`), no
   * evidence is needed, and undefined means that no layout can be made, as for a table with no names.
   */
  detect(sample: LineSample, isForced?: boolean): Detection<Own> | undefined;
  parser(layout: Own, workspace: Workspace): Parser<Own>;
  /** The layout for lines of this syntax in a log that voted for another. */
  readonly fallback?: Own;
  /** The lines that start with `mark` may change how those after them are read. */
  readonly directives?: { readonly mark: string; read(line: string, layout: Own): Directive<Own> };
}
