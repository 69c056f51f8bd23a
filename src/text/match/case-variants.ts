// Unicode's simple case folding, taken from V8's regular expressions.

const CASED_RANGES: readonly (readonly [number, number])[] = [
  [0x41, 0x2d2d],
  [0xa640, 0xabbf],
  [0xfb00, 0xff5a],
  [0x10400, 0x10d85],
  [0x118a0, 0x118df],
  [0x16e40, 0x16ed3],
  [0x1e900, 0x1e943],
];

/** The Kelvin sign and the long s are case variants of ASCII letters. */
const NON_ASCII_VARIANTS: Readonly<Record<string, string>> = { k: '\u212a', s: '\u017f' };

const known = new Map<string, string[]>();
let casedCharacters: string | undefined;

function lookUp(character: string): string[] {
  const lower = character.toLowerCase();
  const upper = character.toUpperCase();
  if (lower === upper) return [character];
  if (character < '\x80') return [lower, upper, ...(NON_ASCII_VARIANTS[lower] ?? '')];
  casedCharacters ??= CASED_RANGES.map(([first, last]: readonly [number, number]) =>
    String.fromCodePoint(
      ...Array.from({ length: last - first + 1 }, (_: unknown, at: number) => first + at),
    ),
  ).join('');
  return casedCharacters.match(new RegExp(character, 'giu')) ?? [character];
}

/** Every character that is the same but for case, itself included. There are four at most. */
export function caseVariants(character: string): string[] {
  let variants = known.get(character);
  if (!variants) known.set(character, (variants = lookUp(character)));
  return variants;
}
