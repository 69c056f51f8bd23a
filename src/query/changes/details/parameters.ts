// Takes an entry apart into the values that its fields and the `<*>`s of its pattern hold.
import { nameOfOwnKey, otherFields } from '../../../log/fields';
import { WILDCARD, wildcardValues } from '../../../log/patterns/wildcards';
import type { EntryRecord } from '../../../log/record/record';
import { WITH_UNIT } from './quantities';

export interface Parameter {
  /** A field's name, or else the word before a `<*>`. */
  readonly name: string;
  /** The value's position among those in the `<*>`s of its pattern. A field has none. */
  readonly slot?: number;
  readonly value: string;
}

const MOST_PARAMETERS = 24;
const MOST_IN_A_SLOT = 6;
const LONGEST_VALUE = 100;
const LONGEST_MESSAGE = 2000;
const STANDARD_FIELDS = ['time', 'level', 'message'];
const VALUE = new RegExp(`${WITH_UNIT}(?![\\w/])|[^\\s,;()[\\]{}"']+`, 'g');
const LAST_WORD = /([\p{L}_]{1,40})[^\p{L}_]{0,4}$/u;

/** The text of a pattern around its `<*>`s. */
export class PatternTemplate {
  private readonly pieces: readonly string[];
  private readonly names: readonly string[];

  constructor(pattern: string) {
    this.pieces = pattern.split(WILDCARD);
    this.names = this.pieces.map((piece) => LAST_WORD.exec(piece)?.[1] ?? '');
  }

  /** Returns none if the message does not fit the pattern. A value after `=` is left to the fields. */
  parametersOf(message: string): Parameter[] {
    const { pieces, names } = this;
    const [line] = message.slice(0, LONGEST_MESSAGE).trimStart().split('\n', 1);
    const text = line.replace(/\s{2,}|\t/g, ' ').trimEnd();
    const parameters: Parameter[] = [];
    wildcardValues(pieces, text)?.forEach((filling, wildcard) => {
      const values = /="?$/.test(pieces[wildcard]) ? null : filling.match(VALUE);
      values?.slice(0, MOST_IN_A_SLOT).forEach((value, place) => {
        const slot = (wildcard + 1) * MOST_IN_A_SLOT + place;
        if (!value.includes('='))
          parameters.push({ name: place === 0 ? names[wildcard] : '', slot, value });
      });
    });
    return parameters;
  }
}

export function parametersOfEntry(record: EntryRecord, template: PatternTemplate): Parameter[] {
  const fields = otherFields(record, STANDARD_FIELDS)
    .slice(0, MOST_PARAMETERS)
    .map(([key, value]): Parameter => ({ name: nameOfOwnKey(key), value }));
  return fields
    .concat(template.parametersOf(record.messageText()).slice(0, MOST_PARAMETERS))
    .filter(({ value }) => value !== '' && value.length <= LONGEST_VALUE);
}

/** A key that identifies a parameter's field or slot across all patterns. */
export function parameterKey(pattern: string, { name, slot }: Parameter): string {
  return `${slot ?? `.${name}`}\n${pattern}`;
}
