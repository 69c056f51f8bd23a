// A syntax is a way of writing entries, such as JSON or syslog. It detects itself in sampled lines,
// which gives a layout, and makes the parser that reads lines of that layout.
import { kernel } from '../../text/kernel/kernel';
import type { FieldList } from '../line/field-list';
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
  /** A first line does not say all of its entry. */
  readonly looksAhead?: boolean;
}

/** The lines around the one that is being read. */
export interface Neighbours {
  /** After `moveTo`, that line lies between these addresses. */
  readonly start: number;
  readonly end: number;
  /** The next line is at 1, and the one before at -1. It returns false if there is none, or none near. */
  moveTo(step: number): boolean;
}

/** What a record lends to its parsers. */
export interface Workspace {
  readonly fields: FieldList;
  readonly neighbours: Neighbours;
}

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

  /** The indices of the fields that serve as the time, the level and the message. */
  builtInFields(): number[] {
    return [];
  }
}

/** The sampled lines of a log, as a syntax may question them. */
export interface Poll {
  /** The first lines of the log come first. */
  readonly lines: readonly Buffer[];
  readonly modifiedAt: number;
  /** The stamps that the lines have, when they are taken as text. */
  textStamps(): StampChoice;
  /** Calls `visit` for each line that starts an entry by a layout, and returns how many do. */
  eachEntry<Own extends Parser>(
    layout: Own['layout'],
    visit: (parser: Own, number: number) => unknown,
  ): number;
}

export interface Detection<Own extends Layout = Layout> {
  readonly layout: Own;
  /** What the user should be told of a guess. */
  readonly doubt?: string;
}

export interface Syntax<Own extends Layout = Layout> {
  readonly name: Own['syntax'];
  /** It gives undefined unless the lines are of this syntax. */
  detect(poll: Poll): Detection<Own> | undefined;
  parser(layout: Own, workspace: Workspace): Parser<Own>;
}
