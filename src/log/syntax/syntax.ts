// A syntax is a way of writing entries, such as JSON or syslog. It detects itself in sampled lines,
// which gives a layout, and makes the parser that reads lines of that layout.
import { kernel } from '../../text/kernel/kernel';
import type { FieldList, Key } from '../line/field-list';
import type { Scratch } from '../line/scratch';
import type { Stamp } from '../time/stamp';
import type { StampPlace } from '../time/stamp-finder';
import type { StampChoice } from '../time/stamp-vote';

/** How one log uses a syntax, which adds what else it needs. It is plain data, so a worker can be sent it. */
export interface Layout {
  readonly syntax: string;
  /** The commonest comes first. */
  readonly stamps: readonly StampPlace[];
  /** A zone that the lines name apart from their stamps. */
  readonly zone?: string;
  /** The zone that its specification gives to stamps, unless the user names another. */
  readonly usualZone?: string;
  /** It takes a line only on good evidence, since most of the log is of another layout. */
  readonly isStrict?: boolean;
  readonly isFallback?: boolean;
  /** Its lines are JSON, which is hard to read as it stands. */
  readonly isJson?: boolean;
  /** This is set where the lines hold another log, and is their layout apart from that. */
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
  /** The next line is at 1, and the one before at -1. It returns false if there is none, or none near. */
  moveTo(step: number): boolean;
  /** After `moveTo` has failed, this says that the line is another file's, and that more may lie past it. */
  readonly isAtOtherFile?: boolean;
  /** It rises by one from a line to the next, and never has the same value for two lines. */
  readonly serial: number;
}

/** What a record lends to its parsers. */
export interface Workspace {
  readonly fields: FieldList;
  readonly neighbours: Neighbours;
  readonly scratch: Scratch;
  /** An envelope makes the parsers of its payload with this. */
  readonly parserFor: (layout: Layout, workspace: Workspace) => Parser;
}

/** The fields that make the pattern of a request. */
export type RequestKeys = Readonly<Record<'method' | 'path' | 'status', Key>>;

/** It stands for a place or an index that has not been looked for. */
export const NOT_YET = -2;

/** One parser serves for every line, and works out only what is asked of it. */
export abstract class Parser<Own extends Layout = Layout> {
  readonly bytes: Buffer = kernel().bytes;
  readonly fields: FieldList;
  start = 0;
  end = 0;
  /** After `findMessage`, these are the two ends of it, unless it is the value of a field. */
  messageStart = 0;
  messageEnd = 0;
  /** The fields before this one are those of an envelope. */
  firstField = 0;
  /** After `read` has returned false, it says that the line is of this layout all the same. */
  ownsLine = false;
  /** After `read` has returned false, a negative step names the neighbour whose entry the line goes on with. */
  continuesStep = 0;
  /** How many of the file's lines were joined to read the entry's first. */
  linesJoined = 1;
  /** The parser of an access log has these, and has listed them after `findMessage`. */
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
  /** Adds the entry's own fields to the list, once. It returns false if the entry is damaged or cut short. */
  abstract listFields(): boolean;
  /** Returns the index of the field that is the message, or else -1. */
  abstract findMessage(): number;

  /** The fields that serve as the time, the level and the message. An index may be -1. */
  builtInFields(): [name: string, index: number][] {
    return [];
  }

  /** It gives `linesJoined`, which a parser may not know until it has listed the fields. */
  countLines(): number {
    return this.linesJoined;
  }

  /** The step of the sender's next line after a step, both counted past the joined lines. It is 0 for none. */
  nextStep(step: number): number {
    return step + 1;
  }

  /** The parser of what is inside any envelopes. */
  get payload(): Parser {
    return this;
  }

  /** The same, but past any templates that only add fields. */
  get ownPayload(): Parser {
    return this.payload;
  }
}

/** The sampled lines of a log, as a syntax may question them. */
export interface Poll {
  /** The first lines of the log come first. */
  readonly lines: readonly Buffer[];
  readonly modifiedAt: number;
  /** The same log's first lines, with none left out between them. */
  readonly head: Poll;
  /** How many envelopes the lines were taken out of. */
  readonly depth: number;
  /** The layouts of lines that were taken out of an envelope, with the fallbacks last. */
  layoutsOf(payloads: readonly Buffer[]): Verdicts;
  /** A poll of some other lines of the log. */
  pollOf(lines: readonly Buffer[]): Poll;
  /** The share of the lines that start as an expression does, traces aside. Indented ones count only if they are `trimmed`. */
  shareOf(expression: RegExp, trimmed?: boolean): number;
  /** The stamps that the lines have, when they are taken as text. */
  textStamps(): StampChoice;
  /** The lines that start no entry by any of some layouts, and belong to none of them. */
  misfitsOf(layouts: readonly Layout[]): Buffer[];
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
  /** One sentence for `--explain`, which says what in the lines speaks for the syntax. */
  readonly evidence?: string;
  readonly payloadReasons?: readonly Reason[];
  /** What the user should be told of a guess. */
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

export interface Verdicts {
  readonly layouts: readonly Layout[];
  /** The fallbacks have none. */
  readonly reasons: readonly Reason[];
  readonly refusal?: string;
  readonly doubt?: string;
}

/** What a line that speaks of the log itself says of the lines after it. */
export interface Directive<Own extends Layout = Layout> {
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
  detect(poll: Poll, isForced?: boolean): Detection<Own> | undefined;
  parser(layout: Own, workspace: Workspace): Parser<Own>;
  /** It reads a line of this syntax in a log that has not voted for it. */
  readonly fallback?: Own;
  /** The lines that start with `mark` may change how those after them are read. */
  readonly directives?: { readonly mark: string; read(line: string, layout: Own): Directive<Own> };
}
