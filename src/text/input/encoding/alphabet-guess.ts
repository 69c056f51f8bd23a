// Guesses a one-byte code page: decodes the words with each candidate, and picks the result that looks most
// like one of its languages. Lines and words are raw bytes in Latin-1 strings.
import { iconv } from './encodings';
import { wordCosts } from './word-cost';

type CodePage = readonly [encoding: string, languages: string];

const WESTERN: CodePage = ['windows-1252', 'ca da de es et fi fr ga is it nb nl pt sq sv'];
/** On a tie, the earlier code page wins. Windows-1254 has every letter of ISO-8859-9. */
const OTHER_LATIN: readonly CodePage[] = [
  ['windows-1250', 'cs hr hu pl ro sk sl'],
  ['iso-8859-2', 'cs hr hu pl ro sk sl'],
  ['windows-1254', 'tr'],
  ['windows-1257', 'et lt lv'],
  ['iso-8859-13', 'et lt lv'],
  ['iso-8859-4', 'et lt lv'],
];
const NOT_LATIN: readonly CodePage[] = [
  ['windows-1251', 'bg ru uk'],
  ['koi8-r', 'bg ru'],
  ['koi8-u', 'uk'],
  ['cp866', 'bg ru'],
  ['iso-8859-5', 'bg ru uk'],
  ['windows-1253', 'el'],
  ['iso-8859-7', 'el'],
  ['windows-1255', 'he'],
  ['windows-1256', 'ar'],
];

const MOST_WORDS = 600;
const MOST_WORDS_OF_A_LINE = 30;
const LONGEST_WORD = 40;
/** The extra cost, in bits, of a word from another language of the same code page, such as a name. */
const FOREIGN_WORD_COST = 8;
/** The bits by which a code page must beat Windows-1252, or another rival. */
const LEAST_MARGIN = 8;
const LEAST_MARGIN_OF_LONE_LINE = 16;
/** The highest plausible cost for each letter, in bits. Text costs about 3.5, and random letters about 8. */
const MOST_COST = 6;
const MOST_COST_IF_SURE = 4.2;
/** Units such as m³ are ignored, since their bytes could as well be Polish letters. */
const UNITS = /^(?:[kcdm]?m[\xb2\xb3]|\xb5[A-Za-z]{1,2})$/;

interface Word {
  readonly bytes: string;
  /** The one line that holds the word. Undefined if several do. */
  onlyLine?: number;
}

interface Decoded {
  readonly encoding: string;
  readonly text: string;
  /** The cost of each word, in bits. */
  readonly costs: readonly number[];
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total: number, number: number) => total + number, 0);
}

function distinctWords(lines: readonly string[]): Word[] {
  const words = new Map<string, Word>();
  for (const [line, text] of lines.entries()) {
    const found = [...new Set(text.match(/[A-Za-z\x80-\xff]+/g))].filter(
      (word: string) => /[\x80-\xff]/.test(word) && !UNITS.test(word),
    );
    for (const whole of found.slice(0, MOST_WORDS_OF_A_LINE)) {
      const bytes = whole.slice(0, LONGEST_WORD);
      words.set(bytes, { bytes, onlyLine: words.has(bytes) ? undefined : line });
    }
    if (words.size >= MOST_WORDS) break;
  }
  return [...words.values()];
}

/** Decodes the words with a code page, and returns their costs in each of its languages. */
function decodingsOf(words: readonly Word[], [encoding, names]: CodePage): Decoded[] {
  const languages = names.split(' ');
  const bytes = Buffer.from(words.map((word: Word) => word.bytes).join('\n'), 'latin1');
  const text = iconv().decode(bytes, encoding);
  const byWord = text.split('\n').map((word: string) => wordCosts(word, languages));
  const borrowed = byWord.map((costs: number[]) => FOREIGN_WORD_COST + Math.min(...costs));
  return languages.map((_: string, language: number) => ({
    encoding,
    text,
    costs: byWord.map((costs: number[], word: number) => Math.min(costs[language], borrowed[word])),
  }));
}

function marginsOf(decoded: Decoded, rival: Decoded): number[] {
  return rival.costs.map((cost: number, word: number) => cost - decoded.costs[word]);
}

function cheaper(best: Decoded, next: Decoded): Decoded {
  return sum(next.costs) < sum(best.costs) ? next : best;
}

/** Returns the best decoding. A single line can decide only if the other lines give no clear margin. */
function likeliest(words: readonly Word[], codePages: readonly CodePage[]): Decoded {
  return codePages
    .map((codePage: CodePage) => decodingsOf(words, codePage).reduce(cheaper))
    .reduce((best: Decoded, next: Decoded) => {
      const margin = trimmedMargin(words, marginsOf(next, best));
      if (Math.abs(margin) < LEAST_MARGIN) return cheaper(best, next);
      return margin > 0 ? next : best;
    });
}

function costPerLetter({ text, costs }: Decoded): number {
  return sum(costs) / (text.length + 1);
}

/**
 * Sums the margins, leaving out the most favourable line and the least, so that one odd line cannot decide.
 */
function trimmedMargin(words: readonly Word[], margins: readonly number[]): number {
  const byLine = new Map<number, number>();
  for (const [index, { onlyLine }] of words.entries()) {
    if (onlyLine !== undefined) byLine.set(onlyLine, (byLine.get(onlyLine) ?? 0) + margins[index]);
  }
  return sum(margins) - Math.max(0, ...byLine.values()) - Math.min(0, ...byLine.values());
}

/**
 * Guesses the code page of text in Latin letters. Undefined means Windows-1252, the default when in doubt.
 */
export function guessLatinCodePage(lines: readonly string[]): string | undefined {
  const words = distinctWords(lines);
  if (words.length === 0) return undefined;
  const western = likeliest(words, [WESTERN]);
  const other = likeliest(words, OTHER_LATIN);
  if (other.text === western.text || costPerLetter(other) > MOST_COST) return undefined;
  const margins = marginsOf(other, western);
  // A single line cannot be checked against others, so it needs a larger margin.
  const isAhead =
    lines.length === 1
      ? sum(margins) >= LEAST_MARGIN_OF_LONE_LINE
      : trimmedMargin(words, margins) >= LEAST_MARGIN;
  return isAhead ? other.encoding : undefined;
}

/** For Cyrillic, Greek, Hebrew and Arabic. Undefined if the text reads as none of them. */
export function guessOtherAlphabet(
  lines: readonly string[],
): { encoding: string; isSure: boolean } | undefined {
  const words = distinctWords(lines);
  if (words.length === 0) return undefined;
  const best = likeliest(words, NOT_LATIN);
  const cost = costPerLetter(best);
  return cost > MOST_COST
    ? undefined
    : { encoding: best.encoding, isSure: cost <= MOST_COST_IF_SURE };
}
