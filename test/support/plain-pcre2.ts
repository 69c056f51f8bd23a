// PCRE2 with nothing of xpg's around it: its interpreter, on one whole line at a time.
import koffi from 'koffi';

const UTF_AND_UCP = 0xa0000;
const CASELESS = 0x8;
/** With the check, PCRE2 10.42 hides from a nested look-behind what lies before the start. */
const NO_UTF_CHECK = 0x40000000;

const pcre = koffi.load('libpcre2-8.so.0');
const compile = pcre.func(
  'void *pcre2_compile_8(void *, size_t, uint32_t, void *, void *, void *)',
);
const free = pcre.func('void pcre2_code_free_8(void *)');
const match = pcre.func(
  'int pcre2_match_8(void *, void *, size_t, size_t, uint32_t, void *, void *)',
);
const data = pcre.func('void *pcre2_match_data_create_8(uint32_t, void *)')(1, null);
const vector = pcre.func('void *pcre2_get_ovector_pointer_8(void *)')(data);

function spansIn(code, line) {
  const bytes = Buffer.from(`${line}\0`);
  const spans = new Map();
  for (let at = 0; at < bytes.length;) {
    const result = match(code, bytes, bytes.length - 1, at, NO_UTF_CHECK, data, null);
    if (result === -1) break;
    if (result < 0) throw new Error(`PCRE2 failed with ${result}`);
    const span = Array.from(koffi.decode(vector, 'size_t', 2), Number);
    spans.set(String(span), span);
    at = Math.max(span[1], at + 1);
    while ((bytes[at] & 0xc0) === 0x80) at++;
  }
  return [...spans.values()];
}

/** For each line, its matches as [start, end] in bytes. Undefined if the expression is refused. */
export function plainMatches(expression, caseSensitive, lines) {
  const source = Buffer.from(`${expression}\0`);
  const options = UTF_AND_UCP | (caseSensitive ? 0 : CASELESS);
  const code = compile(source, source.length - 1, options, Buffer.alloc(4), Buffer.alloc(8), null);
  if (!code) return undefined;
  try {
    return lines.map((line) => spansIn(code, line));
  } finally {
    free(code);
  }
}
