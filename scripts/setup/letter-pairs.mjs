// Writes share/letter-pairs.json, by which code pages are guessed: how often one letter follows
// another in each language. It counts them in the system's message catalogues, whose short
// technical sentences are much like a log's. Run it only to add a language.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import iconv from 'iconv-lite';

const LOCALES = '/usr/share/locale';
const LATIN = {
  ca: 'àçèéíïòóúü',
  cs: 'áčďéěíňóřšťúůýž',
  da: 'åæéø',
  de: 'äößü',
  es: 'áéíñóúü',
  et: 'äõöšüž',
  fi: 'äåö',
  fr: 'àâçèéêëîïôœùû',
  ga: 'áéíóú',
  hr: 'čćđšž',
  hu: 'áéíóöőúüű',
  is: 'áæðéíóöúýþ',
  it: 'àèéìòù',
  lt: 'ąčęėįšųūž',
  lv: 'āčēģīķļņšūž',
  nb: 'åæéø',
  nl: 'èéëïóö',
  pl: 'ąćęłńóśźż',
  pt: 'àáâãçéêíóôõú',
  ro: 'ăâîşţ',
  sk: 'áäčďéíĺľňóôŕšťúýž',
  sl: 'čšž',
  sq: 'çë',
  sv: 'åäéö',
  tr: 'âçğıîöşü',
};
const OTHERS = {
  ar: 'ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىي',
  bg: 'абвгдежзийклмнопрстуфхцчшщъьюя',
  el: 'αάβγδεέζηήθιίϊκλμνξοόπρσςτυύϋφχψωώ',
  he: 'אבגדהוזחטיךכלםמןנסעףפץצקרשת',
  ru: 'абвгдеёжзийклмнопрстуфхцчшщъыьэюя',
  uk: 'абвгґдеєжзиіїйклмнопрстуфхцчшщьюя',
};
/** A letter's plain frequency weighs as much as this many pairs. */
const SMOOTHING = 5;
const MOST_BITS = 14;

/** @param {string} path */
function translationsIn(path) {
  const bytes = readFileSync(path);
  /** @param {number} at */
  const word = (at) => (bytes[0] === 0xde ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
  const [header, ...messages] = Array.from({ length: word(8) }, (_, index) => {
    const entry = word(16) + 8 * index;
    return bytes.subarray(word(entry + 4), word(entry + 4) + word(entry));
  });
  const charset = /charset=([\w-]+)/.exec(String(header))?.[1] ?? '';
  return iconv.encodingExists(charset) ? messages.map((text) => iconv.decode(text, charset)) : [];
}

/**
 * Counts the words that have a non-ASCII letter. The ISO catalogues are skipped, as they hold foreign names.
 * @param {string} language
 * @param {string[]} alphabet
 */
function wordCounts(language, alphabet) {
  const folder = `${LOCALES}/${language}/LC_MESSAGES`;
  const text = readdirSync(folder)
    .filter((name) => name.endsWith('.mo') && !name.startsWith('iso'))
    .flatMap((name) => translationsIn(`${folder}/${name}`))
    .join(' ')
    .toLocaleLowerCase(language)
    // The code pages have Romanian's letters with a cedilla only. An underscore marks a menu's key.
    .replaceAll('ș', 'ş')
    .replaceAll('ț', 'ţ')
    .replaceAll('_', '');
  const counts = new Map();
  for (const word of text.match(/\p{L}+/gu) ?? []) counts.set(word, (counts.get(word) ?? 0) + 1);
  /** @param {string} word */
  const isWanted = (word) =>
    /[^a-z]/.test(word) && [...word].every((letter) => alphabet.includes(letter));
  return [...counts].filter(([word]) => isWanted(word));
}

/**
 * For each letter, the cost of each letter after it in half bits, as a digit of base 36.
 * @param {string} language
 * @param {string} letters
 */
function pairCosts(language, letters) {
  const alphabet = [' ', ...letters];
  const pairs = alphabet.map(() => alphabet.map(() => 0));
  for (const [word, count] of wordCounts(language, alphabet)) {
    const places = [...` ${word} `].map((letter) => alphabet.indexOf(letter));
    for (let at = 1; at < places.length; at++) pairs[places[at - 1]][places[at]] += count ** 0.5;
  }
  const totals = pairs.map((row) => row.reduce((sum, count) => sum + count, 1));
  const all = totals.reduce((sum, count) => sum + count);
  /** @type {(first: number, second: number) => string} */
  const digit = (first, second) => {
    const count = pairs[first][second] + (SMOOTHING * totals[second]) / all;
    const bits = Math.min(MOST_BITS, -Math.log2(count / (totals[first] + SMOOTHING)));
    return Math.round(2 * bits).toString(36);
  };
  /** @param {number} first */
  const row = (first) => alphabet.map((_, second) => digit(first, second)).join('');
  return Object.fromEntries(alphabet.map((letter, first) => [letter, row(first)]));
}

const alphabets = [
  ...Object.entries(LATIN).map(([name, more]) => [name, `abcdefghijklmnopqrstuvwxyz${more}`]),
  ...Object.entries(OTHERS),
];
const costs = alphabets.map(([language, letters]) => [language, pairCosts(language, letters)]);
writeFileSync('share/letter-pairs.json', `${JSON.stringify(Object.fromEntries(costs), null, 2)}\n`);
