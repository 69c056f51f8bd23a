// Removes the escapes and formula guards that CSV and TSV writers add to a cell.

const ESCAPE = /\\(?:x([01][\da-f]|7f|[89][\da-f])|([\\tnr]))/g;
const ESCAPED: Readonly<Record<string, string>> = { '\\': '\\', t: '\t', n: '\n', r: '\r' };
const WINDOWS_PATH = /(^|[\s"'=])[A-Z]:\\[^\\]/;
const GUARDED_FORMULA = /^'([\t\r]|[\s\p{Cc}]*[-=+@－＝＋＠])/u;

/** Whether every backslash in a text could be one of TSV's escapes. */
export function mayBeEscaped(text: string): boolean {
  return !text.replace(ESCAPE, '').includes('\\') && !WINDOWS_PATH.test(text);
}

/** The text that TSV's escapes stand for, or undefined if a backslash in the cell is no escape. */
export function withoutEscapes(text: string): string | undefined {
  if (!mayBeEscaped(text)) return undefined;
  return text.replace(ESCAPE, (_, code?: string, letter: string = '') =>
    code ? String.fromCharCode(parseInt(code, 16)) : ESCAPED[letter],
  );
}

/** Drops the apostrophe that keeps a spreadsheet from running a cell. One that opens a quotation stays. */
export function withoutFormulaGuard(text: string): string | undefined {
  return GUARDED_FORMULA.test(text) && !/^'\S*'(\s|$)/.test(text) ? text.slice(1) : undefined;
}
