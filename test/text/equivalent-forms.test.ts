import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linesWithHits, markedLines, spansInLine, spansInLines } from '../support/matching';
import { withDocument } from '../support/reference';

const BLOCK = 256 * 1024;
const literal = (text, caseSensitive = false) => ({ text, syntax: 'alternatives', caseSensitive });

/** In each group, any spelling finds any other. */
const GROUPS = [
  ['é', 'É', 'e\u0301', 'E\u0301'],
  ['ộ', 'Ộ', 'ọ\u0302', 'ô\u0323', 'o\u0323\u0302', 'O\u0302\u0323'],
  ['å', '\u212b', 'A\u030a'],
  ['й', 'Й', 'и\u0306'],
  ['\u03ac', '\u1f71', 'Α\u0301'],
  ['ǰ', 'J\u030c'],
  ['한', '\u1112\u1161\u11ab', '하\u11ab'],
  ['が', 'か\u3099'],
  ['\u09df', '\u09af\u09bc'],
  ['k', 'K', '\u212a'],
  ['c', 'C'],
  [' ', '\u00a0', '\u202f', '\u2007'],
];
const anyLetter = fc.record({ group: fc.nat(GROUPS.length - 1), way: fc.nat(11) });
const written = ({ group, way }) => GROUPS[group][way % GROUPS[group].length];
const typed = (letter) => (GROUPS[letter.group][0] === ' ' ? ' ' : written(letter));
const bytesOf = (letters) => Buffer.byteLength(letters.map(written).join(''));

function expectedSpans(line, needle) {
  const spans = [];
  for (let at = 0; at < line.length; at++) {
    if (!needle.every(({ group }, index) => line[at + index]?.group === group)) continue;
    spans.push([bytesOf(line.slice(0, at)), bytesOf(line.slice(0, at + needle.length))]);
    at += needle.length - 1;
  }
  return spans;
}

test('any mix of spellings finds any other, and the hit covers its bytes', async () => {
  const needles = fc.array(anyLetter, { minLength: 1, maxLength: 4 });
  const others = fc.array(fc.tuple(fc.array(anyLetter), fc.nat(11)), { minLength: 2 });
  const blockSizes = fc.constantFrom(2, 16, BLOCK);
  await fc.assert(
    fc.asyncProperty(
      needles,
      others,
      blockSizes,
      fc.boolean(),
      (needle, rest, blockSize, isOneOfMany) => {
        const letters = rest.flatMap(([line, shift]) => [
          line,
          [
            ...line,
            ...needle.map(({ group, way }, at) => ({ group, way: way + shift * (at + 1) })),
            ...line,
          ],
        ]);
        const lines = letters.map((line) => line.map(written).join(''));
        const absent = Array.from({ length: isOneOfMany ? 40 : 0 }, (_, index) => `absent${index}`);
        const pattern = literal([needle.map(typed).join(''), ...absent].join('|'));
        const expected = letters.map((line) => expectedSpans(line, needle));
        return withDocument(`${lines.join('\n')}\n`, blockSize, ({ text }) => {
          expect(markedLines(text, pattern)).toEqual(linesWithHits(expected));
          expect(spansInLines(text, pattern, lines)).toEqual(expected);
        });
      },
    ),
  );
});

test.each([
  [literal('échec'), [0, 1]],
  [literal('e\u0301chec'), [0, 1]],
  [literal('échec', true), [0]],
  [literal('echec'), [2]],
  [literal('a b'), [3, 4]],
  [literal('a b', true), [3]],
  [literal('a\xa0b'), [4]],
  [{ text: 'échec|a b', syntax: 'regexp', caseSensitive: false }, [0, 3]],
])('%j marks the lines %j', async (pattern, expected) => {
  await withDocument('échec\ne\u0301chec\nechec\na b\na\xa0b\n', BLOCK, ({ text }) => {
    expect(markedLines(text, pattern)).toEqual(expected);
  });
});

test('a space finds the no-break space of Windows-1252, and not the same byte in à', async () => {
  const bytes = Buffer.from('12\xa0kB\n\xc3\xa0kB\n', 'latin1');
  await withDocument(bytes, BLOCK, ({ text }) => {
    expect(markedLines(text, literal(' kb'))).toEqual([0]);
    expect(spansInLine(text, literal('2 kb'))).toEqual([[1, 5]]);
  });
});

test('the longest string is found in its longest spelling, far into a line', async () => {
  const needle = `x${'한'.repeat(99_999)}`;
  await withDocument(`${'-'.repeat(3e6)}${needle.normalize('NFD')}-\n`, BLOCK, ({ text }) => {
    expect(spansInLine(text, literal(needle))).toEqual([[3e6, 3e6 + 899_992]]);
  });
});
