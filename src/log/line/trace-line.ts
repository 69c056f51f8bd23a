const TRACE_LINE =
  /^(Traceback |Caused by|During handling|goroutine |panic: |Exception in |[\w.$]*(Error|Exception)\b|#)/;

/** As much of a line's start as tells what kind of line it is. */
export function headOfLine(bytes: Buffer, start: number = 0, end: number = bytes.length): string {
  return bytes.toString('latin1', start, Math.min(end, start + 100));
}

/** Some lines of a stack trace are not indented, but say nothing against a log's format. */
export function isTraceLine(head: string): boolean {
  return TRACE_LINE.test(head);
}
