// What the list under the field offers for a text.
import { LEVEL_NAMES, logOf } from '../../../../log';
import { sampleValues } from '../../../../query';
import type { Document } from '../../../../text';
import { grouped } from '../../../../system/numbers';
import { type Comparison, quotedIfNeeded } from './expression';
import { type Typed, interpret } from './typed';

export const MOST_OFFERS = 12;
/** Fields whose sampled values would make no useful completions. */
const UNSAMPLED = ['time', 'line', 'pattern'];

export interface Offer {
  readonly label: string;
  readonly detail: string;
  /** The text that the field holds once the offer is taken. */
  readonly text: string;
  /** With no action, the offer only completes the text. */
  readonly action?: 'find' | 'keep' | 'hide';
  /** Whether the text is taken literally, even if it reads as a test of a field. */
  readonly isText?: boolean;
}

function holds(name: string, part: string): boolean {
  return name.toLowerCase().includes(part.trim().toLowerCase());
}

function levelOffers(part: string): Offer[] {
  return LEVEL_NAMES.filter((name) => name && holds(name, part))
    .map((name): Offer => {
      return { label: `${name} or worse`, detail: 'level', text: `level>=${name}`, action: 'keep' };
    })
    .reverse();
}

export class Offers {
  private sampled?: { document: Document; key: string; sample: ReturnType<typeof sampleValues> };

  /** Discards the sample, so that the next values come from a new one. */
  forget(): void {
    this.sampled = undefined;
  }

  of(document: Document, typed: Typed): Offer[] {
    const { text } = typed;
    const { words, isText, isCompound, lastTerm } = interpret(document, typed);
    const before = text.slice(0, lastTerm.start);
    const completing = (offer: Offer): Offer => ({ ...offer, text: before + offer.text });
    const find: Offer = {
      label: `Find “${text}”`,
      detail: isCompound ? 'as text' : 'Return',
      text,
      action: 'find',
    };
    const steps: Offer[] = words
      ? [
          {
            label: `Keep ${words}`,
            detail: isCompound ? 'Return' : 'Ctrl+Return',
            text,
            action: 'keep',
          },
          { label: `Hide ${words}`, detail: 'Ctrl+H', text, action: 'hide' },
        ]
      : [];
    const { comparison } = lastTerm;
    const completions = (
      comparison
        ? this.values(document, comparison)
        : this.names(document, text.slice(lastTerm.start))
    ).map(completing);
    if (isText) return [...(text ? [find, ...steps] : []), ...completions].slice(0, MOST_OFFERS);
    const asText: Offer = {
      label: `Keep “${text}”`,
      detail: 'as text',
      text,
      action: 'keep',
      isText: true,
    };
    const actions = comparison?.value === '' ? [] : [...steps, find, asText];
    const some = completions.slice(0, MOST_OFFERS - actions.length);
    return comparison ? [...some, ...actions] : [...actions, ...some];
  }

  private names(document: Document, part: string): Offer[] {
    const { fieldNames } = logOf(document);
    const own = document.origins.hasLabels ? ['source', ...fieldNames] : fieldNames;
    const fields = [...new Set(own)]
      .filter((name) => holds(name, part))
      .sort((a, b) => Number(UNSAMPLED.includes(a)) - Number(UNSAMPLED.includes(b)))
      .map((name) => {
        const text = name === 'time' ? 'time>=' : `${name}=`;
        return { label: text, detail: 'field', text };
      });
    const levels = fieldNames.includes('level') ? levelOffers(part) : [];
    return [...(part ? levels : levels.filter(({ text }) => /error|warn/.test(text))), ...fields];
  }

  private values(document: Document, { key, operator, value: part }: Comparison): Offer[] {
    if (key === 'level' && operator === '>=') return levelOffers(part);
    if (UNSAMPLED.includes(key) || !/^[!~]?=$/.test(operator)) return [];
    if (this.sampled?.document !== document || this.sampled.key !== key)
      this.sampled = { document, key, sample: sampleValues(document, key) };
    const { counts, entries } = this.sampled.sample;
    return counts
      .filter(([value]) => holds(value, part))
      .slice(0, MOST_OFFERS)
      .map(([value, count]) => ({
        label: key + operator + value,
        detail: `${grouped(count)} of ${grouped(entries)} sampled`,
        text: key + operator + quotedIfNeeded(value),
        action: 'keep',
      }));
  }
}
