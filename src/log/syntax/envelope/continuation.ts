// Decides whether a payload that fits no layout continues its sender's last entry, or starts one.
import { COLON, SPACE, byteSet, isBlank } from '../../line/ascii';
import { headOfLine, isTraceLine } from '../../line/trace-line';
import type { Stream, PayloadSpan } from './stream';

const FRAME = /^\s+(at |File "|\.\.\. \d+ |from |Suppressed: )/;
/** Python marks the part of a source line that failed. */
const MARKS = /^\s+[~^]+\s*$/;
const LINK_IN_TRACE = /^(Traceback |Caused by|During handling)/;
/** The first letters of `LINK_IN_TRACE`. */
const LINK_INITIALS = byteSet('TCD');
/** The first line of a crash, which starts an entry since the runtime wrote it and not the logger. */
const CRASH = /^(panic: |fatal error: |Exception in thread )/;
const SHORTEST_EXCEPTION = 'Error'.length;

export function isFrame(head: string): boolean {
  return FRAME.test(head);
}

export function isCrash(bytes: Buffer, { start, end }: PayloadSpan): boolean {
  return CRASH.test(headOfLine(bytes, start, end));
}

/** A quick test on the bytes, so that most lines need no string. */
function mayNameException(bytes: Buffer, { start, end }: PayloadSpan): boolean {
  let at = start;
  while (at < end && bytes[at] > SPACE && bytes[at] !== COLON) at++;
  return (
    at - start >= SHORTEST_EXCEPTION && (bytes[at] !== SPACE || LINK_INITIALS[bytes[start]] === 1)
  );
}

/**
 * Handles a sender that writes one entry on each line, apart from stack traces. Returns the step to the line
 * that the payload continues, or 0 if it starts an entry.
 */
export function stepInTrace(bytes: Buffer, payload: PayloadSpan, stream: Stream): number {
  const headOf = ({ start, end }: PayloadSpan): string => headOfLine(bytes, start, end);
  const isIndented = isBlank(bytes[payload.start]);
  if (!isIndented && !mayNameException(bytes, payload)) return 0;
  const head = headOf(payload);
  if (!isIndented && (!isTraceLine(head) || head.startsWith('#') || CRASH.test(head))) return 0;
  const previous = stream.before();
  if (previous === 0) return 0;
  if (FRAME.test(head) || FRAME.test(headOf(stream.line)) || LINK_IN_TRACE.test(head))
    return previous;
  if (MARKS.test(head) || MARKS.test(headOf(stream.line))) return previous;
  if (isIndented) return 0;
  // An exception's name stands before its frames or, in Python, after their source lines.
  const isAtFrame = (step: number): boolean => step !== 0 && FRAME.test(headOf(stream.line));
  const followsSource = isBlank(bytes[stream.line.start]) && isAtFrame(stream.before(previous));
  return followsSource || isAtFrame(stream.after()) ? previous : 0;
}
