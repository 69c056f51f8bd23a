const TRACE_LINE =
  /^(Traceback |Caused by|During handling|goroutine |panic: |Exception in |[\w.$]*(Error|Exception)\b|#)/;

/** The first 100 bytes of a line, which are enough to classify it. */
export function headOfLine(bytes: Buffer, start: number = 0, end: number = bytes.length): string {
  return bytes.toString('latin1', start, Math.min(end, start + 100));
}

/** Recognises the unindented lines of a stack trace, which must not count as lines that fit no format. */
export function isTraceLine(head: string): boolean {
  return TRACE_LINE.test(head);
}
