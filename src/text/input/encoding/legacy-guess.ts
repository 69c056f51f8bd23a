// Guesses the code page of text that is not UTF-8. Alphabets are recognized by their words, and other
// scripts by chardet. chardet is made for prose and is misled by a log's ASCII, so it gets only the
// non-ASCII words, and its guess is checked.
import type * as Chardet from 'chardet';
import { loadLate } from '../../../system/load-late';
import { guessLatinCodePage, guessOtherAlphabet } from './alphabet-guess';
import { iconv } from './encodings';

/** With fewer non-ASCII bytes than this, no guess is made: they may just be damage. */
const LEAST_EVIDENCE = 4;
const SURE_CONFIDENCE = 25;
const PLAUSIBLE_SHARE = 0.85;
const TWO_BYTE_ENCODINGS = /^(shift_jis|euc-|gb|big5)/;

interface Candidate {
  readonly encoding: string;
  /** chardet's name for the encoding, if it has one. */
  readonly chardetName?: string;
  /** Matches the encoding's common characters, as raw bytes in a Latin-1 string. */
  readonly commonCharacters: RegExp;
}

/** Whole words of an alphabet: in lower case, or with a capital first. */
function wordsOf(capitals: string, lowerCase: string): RegExp {
  return new RegExp(
    `(?<![\\x80-\\xff])(?:[${capitals}]?[${lowerCase}]+|[${capitals}])(?![\\x80-\\xff])`,
    'g',
  );
}

/** Narrower sets come first: where chardet cannot tell, the first that fits is taken. */
const CANDIDATES: readonly Candidate[] = [
  {
    encoding: 'shift_jis',
    chardetName: 'Shift_JIS',
    commonCharacters: /[\x81-\x83\x88-\x98][\x40-\x7e\x80-\xfc]/g,
  },
  {
    encoding: 'windows-1251',
    chardetName: 'windows-1251',
    commonCharacters: wordsOf('\xc0-\xdf\xa8\xaa\xaf\xb2', '\xe0-\xff\xb8\xb3\xba\xbf'),
  },
  {
    encoding: 'koi8-r',
    chardetName: 'KOI8-R',
    commonCharacters: wordsOf('\xe0-\xff', '\xc0-\xdf\xa3'),
  },
  { encoding: 'cp866', commonCharacters: wordsOf('\x80-\x9f', '\xa0-\xaf\xe0-\xef\xf1') },
  { encoding: 'euc-kr', chardetName: 'EUC-KR', commonCharacters: /[\xb0-\xc8][\xa1-\xfe]/g },
  {
    encoding: 'gb18030',
    chardetName: 'GB18030',
    commonCharacters: /[\xa1\xa3\xa6-\xa8\xb0-\xd7][\xa1-\xfe]/g,
  },
  {
    encoding: 'euc-jp',
    chardetName: 'EUC-JP',
    commonCharacters: /[\xa1\xa3-\xa5\xb0-\xcf][\xa1-\xfe]/g,
  },
  {
    encoding: 'big5',
    chardetName: 'Big5',
    commonCharacters: /[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]/g,
  },
];

/** In Windows-1251, a word in capitals looks like lower case in KOI8-R, so it is no evidence. */
const CAPITALS_OR_SYMBOLS =
  /(?<![\x80-\xff])[\xc0-\xdf]{2,}(?![\x80-\xff])|[\xab\xbb\x96\x97\xb9]/g;

function highBytesIn(text: string): number {
  return text.match(/[\x80-\xff]/g)?.length ?? 0;
}

function shareOf(words: string, expression: RegExp): number {
  return highBytesIn(words.match(expression)?.join('') ?? '') / highBytesIn(words);
}

function chardetGuesses(words: string): string[] {
  const chardet = loadLate<typeof Chardet>('chardet');
  return chardet
    .analyse(Buffer.from(words, 'latin1'))
    .filter(({ confidence }: { confidence: number }) => confidence >= SURE_CONFIDENCE)
    .map(({ name }: { name: string }) => name);
}

function nonAsciiWords(text: string): string {
  return [...new Set(text.match(/(?<![A-Za-z])[A-Za-z]*(?:[\x80-\xff][\x40-\x7e]*)+/g))].join(' ');
}

/**
 * Whether text is in Latin letters: its non-ASCII bytes are scattered, where other scripts have runs of
 * them.
 */
function isLatin(text: string): boolean {
  return shareOf(nonAsciiWords(text), /[\x80-\xff]{3,}|[\x81-\x83]/g) < 0.3;
}

function guessByByteRanges(words: string): string | undefined {
  const isMixedCase = shareOf(words, CAPITALS_OR_SYMBOLS) < 0.6;
  const sampleFor = ({ encoding }: Candidate): string =>
    encoding === 'windows-1251' && isMixedCase ? words.replace(CAPITALS_OR_SYMBOLS, ' ') : words;
  const fitting = CANDIDATES.filter(
    (candidate: Candidate) =>
      shareOf(sampleFor(candidate), candidate.commonCharacters) >= PLAUSIBLE_SHARE,
  );
  // Two in five characters of Big5 end in an ASCII byte, so text that fits GBK as well is seldom Big5.
  const fitsGbk = fitting.some(({ encoding }: Candidate) => encoding === 'gb18030');
  const plausible = fitting.filter(({ encoding }: Candidate) => !fitsGbk || encoding !== 'big5');
  if (plausible.length > 0 && !plausible[0].chardetName) return plausible[0].encoding;
  for (const name of chardetGuesses(words)) {
    const known = CANDIDATES.find(({ chardetName }: Candidate) => chardetName === name);
    if (known && !plausible.includes(known) && plausible.length > 0) continue;
    const encoding = known?.encoding ?? name.toLowerCase();
    if (/^(utf|iso-8859-[129]$|windows-125[024]|ascii)/.test(encoding)) continue;
    if (!iconv().encodingExists(encoding)) continue;
    const decoded = iconv().decode(Buffer.from(words, 'latin1'), encoding);
    if ((decoded.match(/\ufffd/g)?.length ?? 0) <= highBytesIn(words) / 100) return encoding;
  }
  return plausible[0]?.encoding;
}

/** `lines` are raw bytes in Latin-1 strings. Returns undefined for Windows-1252, or if no guess is good. */
export function guessLegacyEncoding(lines: readonly string[]): string | undefined {
  if (highBytesIn(lines.join('')) < LEAST_EVIDENCE) return undefined;
  // Each line has one vote on the script, however long it is.
  const latin = lines.filter(isLatin);
  if (latin.length * 2 > lines.length) return guessLatinCodePage(latin);
  const others = lines.filter((line: string) => !isLatin(line));
  const words = nonAsciiWords(others.join('\n'));
  if (highBytesIn(words) < LEAST_EVIDENCE) return guessLatinCodePage(lines);
  const alphabet = guessOtherAlphabet(others);
  if (alphabet?.isSure) return alphabet.encoding;
  const byRanges = guessByByteRanges(words);
  if (byRanges && TWO_BYTE_ENCODINGS.test(byRanges)) return byRanges;
  // Turkish and Czech have runs of accented letters too.
  return guessLatinCodePage(lines) ?? alphabet?.encoding ?? byRanges;
}
