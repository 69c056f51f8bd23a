// Builds the filter that finds a value in any source, however that source escapes it.
import { OFTEN_ESCAPED } from '../../../log';
import { type Filter, escapedForRegexp, textFilter } from '../../../query';

/** Patterns for escaped characters. Each level of JSON nesting adds backslashes, and CSV doubles a quote. */
const QUOTED: Readonly<Record<string, string>> = { '"': '\\\\*""?', '/': '\\\\*/', '\\': '\\\\+' };

function spellingsOf(character: string): string {
  const plain = QUOTED[character] ?? escapedForRegexp(character);
  if (!OFTEN_ESCAPED.test(character)) return plain;
  const codeOf = (unit: string): string => unit.charCodeAt(0).toString(16).padStart(4, '0');
  const coded = character.split('').map((unit) => `\\\\+u${codeOf(unit)}`);
  return `(?:${plain}|(?i:${coded.join('')}))`;
}

/** Matches entries that contain `value` as a whole word, either literally or escaped as in JSON or CSV. */
export function filterForValue(value: string): Filter {
  const edge = (character: string | undefined): string => (/\w/.test(character ?? '') ? '\\b' : '');
  // The literal form comes first, since the workbench's chip for a filter shows the start of the expression.
  const spellings = new Set([escapedForRegexp(value), [...value].map(spellingsOf).join('')]);
  const text = [...spellings].map((each) => edge(value[0]) + each + edge(value.at(-1))).join('|');
  return textFilter(text, { regexp: true, caseSensitive: true, records: true });
}
