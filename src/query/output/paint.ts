// How output looks on a terminal.

/** Output to a pipe is neither aligned nor coloured, unless colours are forced. */
export interface TerminalLook {
  readonly isAligned: boolean;
  readonly isColoured: boolean;
}

const LEVEL_CODES: Readonly<Record<string, string>> = {
  trace: '2',
  debug: '2',
  warn: '33',
  error: '31',
  fatal: '1;31',
};

/** `code` holds the parameters of an SGR sequence. */
export function painted(text: string, code: string | undefined): string {
  return code && text ? `\x1b[${code}m${text}\x1b[0m` : text;
}

export function paintedAsLevel(text: string, level: string): string {
  return painted(text, LEVEL_CODES[level]);
}
