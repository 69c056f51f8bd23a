// How unlikely a word is in a language, in bits, going by its pairs of letters. The table is written
// by scripts/setup/letter-pairs.mjs.
import { readFileSync } from 'node:fs';
import { packageFile } from '../../../system/package';

/** For each letter, a digit of base 36 for each letter after it: the pair's cost in half bits. */
type PairCosts = Readonly<Record<string, string>>;

interface Language {
  readonly places: ReadonlyMap<string, number>;
  readonly rows: readonly string[];
}

const GAP = ' ';
const FOREIGN_LETTER = 16;
const AFTER_FOREIGN_LETTER = 5;
const CAPITAL_INSIDE = 10;
const USUAL_SYMBOL = 6;
const RARE_SYMBOL = 14;
const SYMBOL_INSIDE = 10;
const NO_CHARACTER = 40;

const NOT_LETTERS = /[^\p{Ll}\p{Lu}\p{Lo}]|[ªºµ]/gu;
const USUAL_SYMBOLS = /[‘’“”„«»–—…•·´°§©®™€£¥×ªºµ№¿¡\xa0\xad]/;
const JOINING_SYMBOLS = /[’´·–—…×\xa0\xad]/;

let table: Readonly<Record<string, PairCosts>> | undefined;
const languages = new Map<string, Language>();

function languageNamed(name: string): Language {
  let language = languages.get(name);
  if (language) return language;
  table ??= JSON.parse(readFileSync(packageFile('share/letter-pairs.json'), 'utf8')) as Record<
    string,
    PairCosts
  >;
  const places = new Map<string, number>();
  for (const [place, letter] of Object.keys(table[name]).entries()) {
    places.set(letter, place);
    const capital = name === 'tr' && letter === 'i' ? 'İ' : letter.toUpperCase();
    if (letter !== 'ς') places.set(capital, place);
  }
  language = { places, rows: Object.values(table[name]) };
  languages.set(name, language);
  return language;
}

function lettersCost(letters: string, { places, rows }: Language): number {
  let cost = 0;
  let before = places.get(GAP);
  for (const letter of letters + GAP) {
    const place = places.get(letter);
    if (place === undefined) cost += FOREIGN_LETTER;
    else if (before === undefined) cost += AFTER_FOREIGN_LETTER;
    else if (before !== 0 || place !== 0) cost += parseInt(rows[before][place], 36) / 2;
    before = place;
  }
  return cost;
}

function symbolCost(word: string, at: number): number {
  const symbol = word[at];
  if (/[\x80-\x9f\ufffd]/.test(symbol)) return NO_CHARACTER;
  const isInside = at > 0 && at < word.length - 1 && !JOINING_SYMBOLS.test(symbol);
  const isMisplaced = at === 0 ? symbol === '’' : /[¿¡]/.test(symbol);
  const isUsual = word.length === 1 || (USUAL_SYMBOLS.test(symbol) && !isMisplaced);
  return (isUsual ? USUAL_SYMBOL : RARE_SYMBOL) + (isInside ? SYMBOL_INSIDE : 0);
}

/**
 * Returns a word's cost in each language. The word may contain symbols, as a wrongly decoded one often does.
 */
export function wordCosts(word: string, languageNames: readonly string[]): number[] {
  let shared = CAPITAL_INSIDE * (word.match(/(?![a-z][A-Z])\p{Ll}\p{Lu}/gu)?.length ?? 0);
  for (const { index } of word.matchAll(NOT_LETTERS)) shared += symbolCost(word, index);
  const letters = word.replace(NOT_LETTERS, GAP);
  return languageNames.map((name: string) => shared + lettersCost(letters, languageNamed(name)));
}
