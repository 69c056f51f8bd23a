// The text of each marked line, in order of time, and that list as Markdown.
import { logOf, startOfEntry } from '../../../../log';
import { clockOf, timeGetter, timeText, visibleText } from '../../../../query';
import { readableName } from '../../../../system/file-names';
import { type Document, type Source, readPiece } from '../../../../text';
import { codeSpan } from '../../model/markdown';
import { newNameOf } from '../../model/current-names';
import type { Marks } from './marks';

const LONGEST_TEXT_BYTES = 2000;

export interface MarkedEntry {
  /** The document's line, from 0. */
  readonly line: number;
  /** The time, on the same clock for all marks. Empty for an entry with no timestamp. */
  readonly time: string;
  /** The file and its line, as in `web.log:12`. */
  readonly place: string;
  readonly text: string;
  readonly note: string;
}

function textAt({ text, index }: Document, offset: number): string {
  const end = index.startAfter(offset) ?? text.size;
  const start = readPiece(text, offset, offset + LONGEST_TEXT_BYTES).plain.toString();
  return visibleText(start.trim()) + (end - offset > LONGEST_TEXT_BYTES ? '…' : '');
}

/** `name` is the file's name in a log of one file. A line with no time sorts after the mark above it. */
export function markedEntries(marks: Marks, source: Source, name: string): MarkedEntry[] {
  const { document } = source;
  const { lines } = marks;
  if (lines.length === 0) return [];
  const clock = clockOf(document);
  const timeOf = timeGetter(clock);
  let order = -Number.MAX_VALUE;
  const timed = lines.flatMap((line) => {
    const offset = document.index.offsetOf(line);
    if (offset === undefined) return [];
    const start = startOfEntry(document, offset);
    const time = start === undefined ? NaN : timeOf(logOf(document).readLine(start).record);
    if (Number.isFinite(time)) order = time;
    const origin = document.origins.placeOf(line);
    const file = newNameOf(source, line) ?? (document.origins.hasLabels ? origin.file : name);
    const entry = {
      line,
      time: Number.isFinite(time) ? timeText(clock, time) : '',
      place: `${visibleText(readableName(file))}:${origin.line}`,
      text: textAt(document, offset),
      note: marks.noteAt(line),
    };
    return { order, entry };
  });
  return timed.sort((a, b) => a.order - b.order).map(({ entry }) => entry);
}

/** A note is the user's own Markdown, so it is not escaped. */
export function asMarkdown(entries: readonly MarkedEntry[]): string {
  const item = ({ time, place, text, note }: MarkedEntry): string =>
    ['-', time && `**${time}**`, codeSpan(place), codeSpan(text), note && `— ${note}`]
      .filter(Boolean)
      .join(' ');
  return entries.map((entry) => `${item(entry)}\n`).join('');
}
