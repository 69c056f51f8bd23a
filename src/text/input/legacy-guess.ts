// Guesses the code page of text that is not UTF-8. chardet is made for prose and is misled by the
// ASCII that fills a log, so it is shown the non-ASCII words alone, and its guess is checked.
import { createRequire } from 'node:module';
import type * as Chardet from 'chardet';
import { iconv } from './encodings';

/** Fewer bytes than this say nothing: they may be damage. */
const LEAST_EVIDENCE = 4;
const SURE_CONFIDENCE = 25;
const PLAUSIBLE_SHARE = 0.85;

interface Candidate {
  readonly encoding: string;
  readonly chardetNames: readonly string[];
  /** The bytes of its everyday characters, as Latin-1. */
  readonly everyday: RegExp;
}

/** Narrower sets come first: where chardet cannot tell, the first that fits is taken. */
const CANDIDATES: readonly Candidate[] = [
  {
    encoding: 'shift_jis',
    chardetNames: ['Shift_JIS'],
    everyday: /[\x81-\x83\x88-\x98][\x40-\x7e\x80-\xfc]/g,
  },
  {
    encoding: 'windows-1251',
    chardetNames: ['windows-1251'],
    everyday:
      /(?<![\x80-\xff])[\xab\x96\x97\xb9]?(?:[\xc0-\xdf\xa8\xaa\xaf\xb2]?[\xe0-\xff\xb8\xb3\xba\xbf]+|[\xc0-\xdf](?![\x80-\xff]))\xbb?(?![\x80-\xff])|(?<![\x80-\xff])[\xc0-\xdf]+(?![\x80-\xff])(?=[^]*[\xe0-\xff]{3})/g,
  },
  {
    encoding: 'koi8-r',
    chardetNames: ['KOI8-R'],
    everyday: /(?<![\x80-\xff])[\xe0-\xff]?[\xc0-\xdf\xa3]+(?![\x80-\xff])/g,
  },
  { encoding: 'euc-kr', chardetNames: ['EUC-KR'], everyday: /[\xb0-\xc8][\xa1-\xfe]/g },
  { encoding: 'gb18030', chardetNames: ['GB18030'], everyday: /[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/g },
  {
    encoding: 'euc-jp',
    chardetNames: ['EUC-JP'],
    everyday: /[\xa1\xa3-\xa5\xb0-\xcf][\xa1-\xfe]/g,
  },
  { encoding: 'big5', chardetNames: ['Big5'], everyday: /[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]/g },
];

function highBytesIn(text: string): number {
  return text.match(/[\x80-\xff]/g)?.length ?? 0;
}

function shareOf(words: string, expression: RegExp): number {
  return highBytesIn(words.match(expression)?.join('') ?? '') / highBytesIn(words);
}

function chardetGuesses(words: string): string[] {
  const chardet = createRequire(__filename)('chardet') as typeof Chardet;
  return chardet
    .analyse(Buffer.from(words, 'latin1'))
    .filter(({ confidence }: { confidence: number }) => confidence >= SURE_CONFIDENCE)
    .map(({ name }: { name: string }) => name);
}

/** Polish and Czech put letters inside words where Windows-1252 has signs such as ³ and ¹. */
function guessLatin(words: string): string | undefined {
  const inWords = (bytes: string): number =>
    shareOf(words, new RegExp(`(?<=[a-z\\xe0-\\xff])[${bytes}](?=[a-z\\xe0-\\xff])`, 'g'));
  const windows = inWords('\\xb9\\x9c\\x9f\\x9d');
  const iso = inWords('\\xb1\\xb6\\xbc\\xbb\\xbe');
  if (windows + iso + inWords('\\xb3\\xbf') < 0.1) return undefined;
  return iso > windows ? 'iso-8859-2' : 'windows-1250';
}

/** `text` is the bytes as Latin-1. Undefined means Western, or no good guess. */
export function guessLegacyEncoding(text: string): string | undefined {
  const words = [...new Set(text.match(/[A-Za-z]*(?:[\x80-\xff][\x40-\x7e]*)+/g))].join(' ');
  if (highBytesIn(words) < LEAST_EVIDENCE) return undefined;
  // Latin letters with accents stand among plain ones; other scripts come in runs.
  if (shareOf(words, /[\x80-\xff]{3,}|[\x81-\x83]/g) < 0.3) return guessLatin(words);

  const plausible = CANDIDATES.filter(
    ({ everyday }: Candidate) => shareOf(words, everyday) >= PLAUSIBLE_SHARE,
  );
  for (const name of chardetGuesses(words)) {
    const known = CANDIDATES.find(({ chardetNames }: Candidate) => chardetNames.includes(name));
    if (known && !plausible.includes(known) && plausible.length > 0) continue;
    const encoding = known?.encoding ?? name.toLowerCase();
    if (/^(utf|iso-8859-[129]$|windows-125[024]|ascii)/.test(encoding)) continue;
    if (!iconv().encodingExists(encoding)) continue;
    const decoded = iconv().decode(Buffer.from(words, 'latin1'), encoding);
    if ((decoded.match(/\ufffd/g)?.length ?? 0) <= highBytesIn(words) / 100) return encoding;
  }
  return plausible[0]?.encoding;
}
