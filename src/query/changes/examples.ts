// Reads the entry that a finding quotes.
import { exceptionLineOf, exceptionOf } from '../../log/exception';
import { otherFields } from '../../log/fields';
import { LEVEL_NAMES } from '../../log/levels/levels';
import { logOf } from '../../log/log';
import { patternOfEntry } from '../../log/patterns/finder';
import { clockOf } from '../count/clock';
import { restBeside } from '../rows/columns';
import type { InputLog } from './input-log';
import type { Example } from './report';

/** Texts are cut at this length, which is more than anyone would read. */
const LONGEST_TEXT = 10_000;
/** The line of an exception is looked for among this many after the entry's first. */
const LONGEST_TRACE = 500;
const STANDARD_FIELDS: readonly string[] = ['time', 'level', 'message'];

/** The times of a merge are all given with one offset from UTC, so that they sort as text. */
export function sharedOffset({ document, format }: InputLog): number | undefined {
  return format.mix?.isSorted ? clockOf(document).offset : undefined;
}

/** The entry at a line, as an example. With no `timeOffset`, its time keeps the offset of its stamp. */
export function exampleAt(
  { document, format, isBaseline }: InputLog,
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
  // A field that holds a stack trace is left out, since the exception's line stands for it.
  const traces = otherFields(record, []).flatMap(([key, value]) =>
    value.trim().includes('\n') ? key : [],
  );
  const isAllFields = record.parser.builtInFields().length > 0;
  const exception = exceptionOf(record);
  const cause = exception && exceptionLineOf(record, exception)?.slice(0, LONGEST_TEXT);
  const example = {
    ...place,
    message,
    exceptionLine: cause && !message.includes(cause) ? cause : undefined,
    fields: isAllFields
      ? restBeside(message, record, [...STANDARD_FIELDS, ...traces]).slice(0, LONGEST_TEXT)
      : undefined,
    time: record.timeText(timeOffset) || undefined,
    level: LEVEL_NAMES[record.level()] || undefined,
    pattern: patternOfEntry(record) ?? message,
    exception,
  };
  if (!example.exceptionLine) return example;
  // Where each line of a trace has a stamp, as in syslog, the line of the exception stands for the entry.
  for (
    let later = line + 1;
    later < Math.min(line + LONGEST_TRACE, document.index.lineCount);
    later++
  ) {
    const { record: next, startsEntry: isOther } = logOf(document).readLine(
      document.index.offsetOf(later) as number,
      format,
    );
    const { file: own, line: ownNumber } = document.origins.placeOf(later);
    if (own !== file || isOther || !next.lineText().includes(example.exceptionLine)) continue;
    if (!next.parser.stamp()) break;
    return { ...example, line: ownNumber, text: next.lineText().slice(0, LONGEST_TEXT) };
  }
  return example;
}
