// The log that is judged and the good run beside it, as the rules read them.
import { exceptionOf } from '../../log/exception';
import { LEVEL_NAMES } from '../../log/levels/levels';
import { logOf } from '../../log/log';
import { patternOfEntry } from '../../log/patterns/finder';
import type { LogFormat } from '../../log/record/format';
import type { LineSet } from '../../text/core/line-set';
import type { Document } from '../../text/document';
import { clockOf } from '../count/clock';
import { restBeside } from '../rows/columns';
import type { Example, Finding } from './report';

/** Its lines have all been counted, and it can be read again at any offset. */
export interface Side {
  readonly document: Document;
  /** The lines of the entries that the user's filters take. Without it they all count. */
  readonly taken?: LineSet;
  /** Once patterns have been learnt, over both sides, it has their rules. */
  readonly format: LogFormat;
  readonly isBaseline: boolean;
}

export interface Sides {
  readonly judged: Side;
  readonly baseline?: Side;
}

/** A finding before it is ranked, and before its example is read. */
export interface Clue extends Omit<Finding, 'example'> {
  readonly side: Side;
  /** The example's line in its side's document, from 0. */
  readonly line: number;
  /** When it began in the judged log, on that log's clock. */
  readonly time: number;
}

export type Progress = (fraction: number) => void;

const LONGEST_TEXT = 1000;
const SHOWN_APART: readonly string[] = ['time', 'level', 'message'];

/** The times of a merge are all given with one offset from UTC, so that they sort as text. */
export function sharedOffset({ document, format }: Side): number | undefined {
  return format.mix?.isSorted ? clockOf(document).offset : undefined;
}

/** With no `timeOffset`, its time is as its stamp has it. */
export function exampleAt(
  { document, format, isBaseline }: Side,
  line: number,
  timeOffset?: number,
): Example {
  const offset = document.index.offsetOf(line) as number;
  const { file, source = file, line: number } = document.origins.placeOf(line);
  const { record, startsEntry } = logOf(document).readLine(offset, format);
  const text = record.lineText().slice(0, LONGEST_TEXT);
  const place = { source, file, line: number, text, offset: isBaseline ? undefined : offset };
  if (!startsEntry) return { ...place, message: text, pattern: text };
  const message = record.messageText().slice(0, LONGEST_TEXT);
  const isAllFields = record.parser.builtInFields().length > 0;
  return {
    ...place,
    message,
    fields: isAllFields
      ? restBeside(message, record, SHOWN_APART).slice(0, LONGEST_TEXT)
      : undefined,
    time: record.timeText(timeOffset) || undefined,
    level: LEVEL_NAMES[record.level()] || undefined,
    pattern: patternOfEntry(record) ?? message,
    exception: exceptionOf(record),
  };
}
