import { locateTask } from '../../src/text/scan/locate';
import { markTask } from '../../src/text/scan/text-tasks';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { visibleMatches } from '../../src/query';
import { OverBudgetError, checkTerm, timeLimitedBudget } from '../../src/text';
import { planRegexp } from '../../src/text/match/regexp-syntax';
import { runTask } from '../../src/text/scan/tasks';
import {
  linesWithHits,
  markedLines,
  patient,
  spansInLine,
  spansInLines,
} from '../support/matching';
import { plainMatches } from '../support/plain-pcre2';
import { withDocument } from '../support/reference';

const BLOCK = 256 * 1024;
const regexp = (text, caseSensitive = false) => ({ text, syntax: 'regexp', caseSensitive });
const words = (list) => fc.constantFrom(...list.split(/\s+/));
const withText = (content, blockSize, use) =>
  withDocument(content, blockSize, ({ text }) => use(text));

const usualAtom =
  words(String.raw`a b ab foo k s A é É 1 " \] \. . .* .+ ^ $ \b \B \s \S \w \W \d \D \h
  [ab] [^a] [^"] [a-z] [^\s] [^\W1] [[:alpha:]] [[:punct:]] [^[:space:]] []a] [^]a] [^-a] [\s1]`);
const rareAtom = words(String.raw`\A \z \Z \G \K \R \X \N \v \H \1 \x61 \x{e9} \p{Lu} \PL [^\x{17f}]
  [^\p{Ll}] [\Q]\E\s] [\E]\s] [^\Q\E]a] [\c]\s] \Q[\E \Q\s\E \Q\m\E (?i) (?-i) (?x) (?s) (?m) (?U) (?^)
  (?#[) (?#\m) (?#\Q) (?C"\m)") (?<=a) (?<!b) (?<=^.) (?<=(?<!a).) (?<!\s) (*SKIP)(*F) (*COMMIT) (*PRUNE)
  (*ACCEPT) (*:[) {,2} #`);
const repeat = fc.constantFrom('', '', '', '', '', '?', '*', '+', '{2}', '{0,2}', '+?', '*+');

function expressions(atom) {
  const branches = (item) =>
    fc
      .array(fc.array(item, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((list) => list.map((items) => items.join('')).join('|'));
  const simple = fc
    .tuple(atom, repeat)
    .map(([text, times]) => (/^[$^(]|^\.[*+]|^\\[bBAzZGK]/.test(text) ? text : text + times));
  const group = fc
    .tuple(words('( (?: (?> (?= (?!'), branches(simple), fc.constantFrom('', '', '?'))
    .map(([open, inner, times]) => `${open}${inner})${times}`);
  return branches(fc.oneof({ weight: 4, arbitrary: simple }, group));
}

const anyExpression = fc.oneof(expressions(usualAtom), expressions(fc.oneof(usualAtom, rareAtom)));
const ASCII = [
  'a',
  'b',
  'ab',
  'foo',
  'A',
  'k',
  'S',
  '1',
  ' ',
  '\t',
  '\f',
  '"',
  ']',
  '.',
  '$',
  '\\m',
];
const lineOf = (pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 7 }).map((parts) => parts.join(''));
const anyLine = fc.oneof(
  { weight: 5, arbitrary: lineOf(ASCII) },
  lineOf([...ASCII, 'é', 'É', '\u212a', 'ſ', '\xa0', '\u0301', '😀', '\u2028']),
);

async function expectPlainResults(expression, caseSensitive, lines, blockSizes) {
  const pattern = regexp(expression, caseSensitive);
  const expected = plainMatches(expression, caseSensitive, lines);
  if (!expected) {
    expect(() => checkTerm(pattern)).toThrow('Bad regular expression');
    return;
  }
  for (const blockSize of blockSizes) {
    await withText(`${lines.join('\n')}\n`, blockSize, (text) => {
      expect(markedLines(text, pattern)).toEqual(linesWithHits(expected));
      expect(spansInLines(text, pattern, lines)).toEqual(expected);
    });
  }
}

test('every line has the matches that plain PCRE2 finds in it alone, in blocks and in pieces', async () => {
  const lines = fc.array(anyLine, { minLength: 4, maxLength: 14 });
  await fc.assert(
    fc.asyncProperty(anyExpression, fc.boolean(), lines, (expression, caseSensitive, lines) =>
      expectPlainResults(expression, caseSensitive, lines, [BLOCK, 32, 3]),
    ),
    { numRuns: 4 * fc.readConfigureGlobal().numRuns },
  );
});

test('so has a line that is too long for one call', async () => {
  // What stands between the ends of the line is one that few of the atoms repeat over.
  const short = anyExpression.filter(
    (text) => !/[*+]\)?[^|]|[*+]$/.test(text.replaceAll('(*', '')),
  );
  const gap = fc.integer({ min: 8180, max: 8210 });
  await fc.assert(
    fc.asyncProperty(short, anyLine, gap, anyLine, (expression, head, length, tail) => {
      const lines = [head, head + '-'.repeat(length) + tail, tail];
      return expectPlainResults(expression, false, lines, [BLOCK, 2048]);
    }),
    { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 4) },
  );
});

test.each([
  [String.raw`[\Q]\E\s]b`, [' b', ']b', 'ab', 'b'], [0, 1]],
  [String.raw`[\E]\s]b`, [' b', ']b', 'ab', 'b'], [0, 1]],
  [String.raw`(?xx)[ ]\s]b`, [' b', ']b', 'ab'], [0, 1]],
  [String.raw`(?#[)\mb(?#\M])`, ['ab', 'a b'], [1]],
  ['(?x) a # [ \\Q \n \\M', ['ab', 'a b'], [1]],
  [String.raw`(?x:a)#\m1`, ['a#1', 'a1'], [0]],
  [String.raw`^[^\x{17f}]$`, ['s', 'a', 'S'], [1]],
  [String.raw`[\u00e9]`, ['e', 'É'], [1]],
  [String.raw`(?>\S*+\h|a{0,2})\b(?<!é)(?<!^)`, ['k\t', 'k\tk'], [1]],
  ['(*ANY)^b', ['a\fb', 'b'], [1]],
  ['^[[:lower:]]+ 42', ['ERROR 42', 'ÉCHEC 42', '1 42'], [0, 1]],
  ['^[^[:upper:]]', ['a', 'A', '1'], [2]],
  ['^[[:^upper:]]', ['a', 'A', '1'], [2]],
  ['(?-i)^[[:lower:]]+ 42', ['ERROR 42', 'error 42'], [1]],
])(
  '%s marks and finds the same lines, whatever their neighbours',
  async (text, lines, expected) => {
    for (const neighbours of [[], ['é'], Array(20).fill('é')]) {
      const all = [...lines, ...neighbours];
      const own = (numbers) => numbers.filter((line) => line < lines.length);
      await withText(`${all.join('\n')}\n`, BLOCK, (bytes) => {
        expect(own(markedLines(bytes, regexp(text)))).toEqual(expected);
        expect(own(linesWithHits(spansInLines(bytes, regexp(text), all)))).toEqual(expected);
      });
    }
  },
);

const OUTSIDE_QUOTES = regexp('"[^"]*"(*SKIP)(*F)|foo');

test.each([100, 9000, 3_000_000])(
  '(*SKIP) passes over quotes of %i bytes, from any start',
  async (length) => {
    const quoted = `"${'x'.repeat(length)} foo"`;
    await withText(`foo ${quoted}\n${quoted}\n`, BLOCK, (text) => {
      expect(markedLines(text, OUTSIDE_QUOTES)).toEqual([0]);
      expect(spansInLine(text, OUTSIDE_QUOTES, 0, 50)).toEqual([]);
      const task = { text, term: OUTSIDE_QUOTES, lineStart: 0, backward: true };
      expect(runTask(locateTask({ ...task, from: quoted.length + 4 }), patient())).toEqual({
        start: 0,
        end: 3,
      });
    });
  },
);

test('a spent budget stops a verb in the middle of a long line', async () => {
  await withText(`${'a'.repeat(200_000)}\n`, BLOCK, (text) => {
    let checks = 0;
    const check = () => {
      if (++checks > 10) throw new OverBudgetError();
    };
    const task = {
      text,
      term: regexp('a.*[bc](*SKIP)|x'),
      firstBlock: 0,
      blockCount: 1,
    };
    expect(() => runTask(markTask(task), { ...patient(), check })).toThrow(OverBudgetError);
    expect(markedLines(text, regexp('a(*SKIP)a'))).toEqual([0]);
  });
});

test.each([
  [String.raw`\Gx*b`, []],
  ['(?<=a.{3000})b', [[3001, 3002]]],
  ['(?<=(?<=a.{1500}).{1500})b', [[3001, 3002]]],
  ['(?<!a.{3000})b', []],
  [String.raw`ax+\Kb`, [[3001, 3002]]],
])('%s sees the whole of a line that comes in pieces', async (expression, spans) => {
  await withText(`a${'x'.repeat(3000)}b${'x'.repeat(9000)}\n`, 64, (text) => {
    expect(spansInLine(text, regexp(expression))).toEqual(spans);
  });
});

test('a search from the middle of a line looks behind a long run of colours', async () => {
  await withText(`a${'\x1b[0m'.repeat(2000)}b\n`, BLOCK, (text) => {
    expect(spansInLine(text, regexp('(?<=a)b'), 0, 8001)).toEqual([[8001, 8002]]);
    expect(spansInLine(text, regexp('\\bb'), 0, 8001)).toEqual([]);
  });
});

test.each([
  ['x$', []],
  ['x(?!.*z)', []],
  ['"[^"]*"', [{ start: 0, end: 9002 }]],
])('the tints of %s in a part of a line are those of the whole', async (expression, spans) => {
  await withText(`"${'x'.repeat(9000)}" z\n`, BLOCK, (text) => {
    const row = { text, start: 0, length: 9004 };
    const part = { start: 3000, end: 3100 };
    expect(visibleMatches(row, part, regexp(expression), timeLimitedBudget(60_000))).toEqual(spans);
  });
});

test.each([
  ['(metric|message).*[0-9]{3}', [['metric', 'message']]],
  [String.raw`(?i)\merror\s+[^ ]+`, [['error']]],
  [String.raw`^[[:upper:]]+ \d{2}`, [[' ']]],
  ['[0-9]{5}.[a-c]', []],
])('%s keeps its fast paths', (expression, required) => {
  expect(planRegexp(expression, false)).toMatchObject({
    multiline: expect.any(String),
    suitsAscii: true,
    needsWholeLine: false,
    required,
  });
});
