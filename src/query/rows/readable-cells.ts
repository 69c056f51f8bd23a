// Formats an entry's cells for a person: times are short and in one zone, and no value is shown twice.
import { type EntryOrigin, Field } from '../../log/fields';
import { SPACE } from '../../log/line/ascii';
import type { LogFormat } from '../../log/record/format';
import type { EntryRecord } from '../../log/record/record';
import { DAY } from '../../log/time/civil-time';
import { printable } from '../../system/file-names';
import { type Clock, timeGetter, wallAt } from '../count/entry-time';
import { THE_REST, restBeside } from './columns';

/** Plain data, so that it can be sent to a worker. */
export interface ReadableStyle {
  readonly clock: Clock;
  /** Times are shown as the distance from this one, which is in UTC. */
  readonly since?: number;
  /** The log is plain text with no stamps, so no line is taken apart. */
  readonly keepsLines: boolean;
  readonly showsYear: boolean;
  /** The log lists requests, so a line that is not a request shows its message in the place of a path. */
  readonly listsRequests: boolean;
}

/** The columns that stay empty when the whole line is shown as the message, since it contains them. */
const PARTS_OF_LINE: readonly string[] = ['time', 'level', THE_REST];

/** Whether the log, or each of the files in it, is an access log. */
export function listsRequests(format: LogFormat): boolean {
  return (format.mix?.formats ?? [format]).every(({ layouts }) => layouts[0].syntax === 'access');
}

/** Gives `03-10 15:05:21.123`, with the year if asked, or an empty string for an invalid time. */
function shortTime(wall: number, showsYear: boolean = false): string {
  return (
    new Date(Math.floor(wall))
      .toJSON()
      ?.slice(showsYear ? 0 : -19, -1)
      .replace('T', ' ') ?? ''
  );
}

/** Gives `+00:01:02.345`, with days before the hours if there are any. */
function elapsedText(milliseconds: number): string {
  if (Number.isNaN(milliseconds)) return '';
  const length = Math.round(Math.abs(milliseconds));
  const days = length >= DAY ? `${Math.floor(length / DAY)}d ` : '';
  return `${milliseconds < 0 ? '-' : '+'}${days}${shortTime(length % DAY).slice(6)}`;
}

/** A message's indentation. Blanks after a level are padding, so only those straight after a stamp count. */
function indentOf(record: EntryRecord): string {
  const { parser, bytes } = record;
  if (record.level() || parser.findMessage() >= 0) return '';
  let from = parser.messageStart;
  while (from > parser.start && bytes[from - 1] === SPACE) from--;
  return ' '.repeat(Math.max(0, parser.messageStart - from - 1));
}

/**
 * The text after the stamp, if it has a margin like a compiler's `  | `, which the parser drops as a
 * separator.
 */
function textWithMargin(record: EntryRecord): string | undefined {
  const { parser, bytes } = record;
  const from = parser.stamp()?.to;
  if (from === undefined || parser.findMessage() >= 0) return undefined;
  const text = bytes.toString('utf8', from, parser.end).trimEnd();
  const margin = bytes.toString('latin1', from, Math.max(from, parser.messageStart));
  return /^ [ \t]/.test(text) && !/\w/.test(margin) ? text.slice(1) : undefined;
}

function indentedMessage(record: EntryRecord, message: string): string {
  const text = textWithMargin(record) ?? indentOf(record) + message;
  return text.split('\t').map(printable).join('\t');
}

export function readableCellReader(
  names: readonly string[],
  { clock, since, keepsLines, showsYear, listsRequests }: ReadableStyle,
): (record: EntryRecord, origin: EntryOrigin) => string[] {
  const fields = names.map((name) => new Field(name));
  const timeOf = timeGetter(clock);
  const showsMessage = names.includes('message');

  function timeCell(record: EntryRecord): string {
    if (Number.isNaN(record.wall())) return '';
    return since === undefined
      ? shortTime(wallAt(clock, timeOf(record)), showsYear)
      : elapsedText(record.time() - since);
  }

  return (record, origin) => {
    const message = showsMessage ? record.messageText() : '';
    const isProse = message !== '' && record.parser.findMessage() < 0;
    const isWhole = showsMessage && (keepsLines || (isProse && Number.isNaN(record.wall())));
    return fields.map((field) => {
      const { name } = field;
      if (name === 'message') return isWhole ? record.lineText() : indentedMessage(record, message);
      if (isWhole && PARTS_OF_LINE.includes(name)) return '';
      if (name === 'time') return timeCell(record);
      if (name === 'path' && listsRequests && !showsMessage)
        return printable(field.text(record, origin) ?? record.messageText());
      if (name !== THE_REST) return printable(field.text(record, origin) ?? '');
      return printable(restBeside(message, record, names));
    });
  };
}
