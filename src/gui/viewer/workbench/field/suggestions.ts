// The suggestions for the text in the field.
import { LEVEL_NAMES, logOf } from '../../../../log';
import { sampleValues } from '../../../../query';
import type { Document } from '../../../../text';
import { grouped } from '../../../../system/numbers';
import { type FieldComparison, quotedIfNeeded } from './expression';
import { type FieldInput, interpret } from './input';

export const MOST_SUGGESTIONS = 12;
/** Fields whose sampled values would make no useful completions. */
const UNSAMPLED = ['time', 'line', 'pattern'];

export interface Suggestion {
  readonly label: string;
  readonly detail: string;
  /** The text that the field holds once the suggestion is accepted. */
  readonly text: string;
  /** With no action, the suggestion only completes the text. */
  readonly action?: 'find' | 'keep' | 'hide';
  /** Whether the text is taken literally, even if it reads as a test of a field. */
  readonly isText?: boolean;
}

function contains(name: string, part: string): boolean {
  return name.toLowerCase().includes(part.trim().toLowerCase());
}

function levelSuggestions(part: string): Suggestion[] {
  return LEVEL_NAMES.filter((name) => name && contains(name, part))
    .map((name): Suggestion => {
      return { label: `${name} or worse`, detail: 'level', text: `level>=${name}`, action: 'keep' };
    })
    .reverse();
}

export class Suggester {
  private sampled?: { document: Document; key: string; sample: ReturnType<typeof sampleValues> };

  /** Discards the sample, so that the next values come from a new one. */
  forget(): void {
    this.sampled = undefined;
  }

  suggestionsFor(document: Document, input: FieldInput): Suggestion[] {
    const { text } = input;
    const { words, isText, isCompound, lastTerm } = interpret(document, input);
    const before = text.slice(0, lastTerm.start);
    const completing = (suggestion: Suggestion): Suggestion => ({
      ...suggestion,
      text: before + suggestion.text,
    });
    const find: Suggestion = {
      label: `Find “${text}”`,
      detail: isCompound ? 'as text' : 'Return',
      text,
      action: 'find',
    };
    const steps: Suggestion[] = words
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
    if (isText)
      return [...(text ? [find, ...steps] : []), ...completions].slice(0, MOST_SUGGESTIONS);
    const asText: Suggestion = {
      label: `Keep “${text}”`,
      detail: 'as text',
      text,
      action: 'keep',
      isText: true,
    };
    const actions = comparison?.value === '' ? [] : [...steps, find, asText];
    const some = completions.slice(0, MOST_SUGGESTIONS - actions.length);
    return comparison ? [...some, ...actions] : [...actions, ...some];
  }

  private names(document: Document, part: string): Suggestion[] {
    const { fieldNames } = logOf(document);
    const own = document.origins.hasLabels ? ['source', ...fieldNames] : fieldNames;
    const fields = [...new Set(own)]
      .filter((name) => contains(name, part))
      .sort((a, b) => Number(UNSAMPLED.includes(a)) - Number(UNSAMPLED.includes(b)))
      .map((name) => {
        const text = name === 'time' ? 'time>=' : `${name}=`;
        return { label: text, detail: 'field', text };
      });
    const levels = fieldNames.includes('level') ? levelSuggestions(part) : [];
    return [...(part ? levels : levels.filter(({ text }) => /error|warn/.test(text))), ...fields];
  }

  private values(
    document: Document,
    { key, operator, value: part }: FieldComparison,
  ): Suggestion[] {
    if (key === 'level' && operator === '>=') return levelSuggestions(part);
    if (UNSAMPLED.includes(key) || !/^[!~]?=$/.test(operator)) return [];
    if (this.sampled?.document !== document || this.sampled.key !== key)
      this.sampled = { document, key, sample: sampleValues(document, key) };
    const { counts, entries } = this.sampled.sample;
    return counts
      .filter(([value]) => contains(value, part))
      .slice(0, MOST_SUGGESTIONS)
      .map(([value, count]) => ({
        label: key + operator + value,
        detail: `${grouped(count)} of ${grouped(entries)} sampled`,
        text: key + operator + quotedIfNeeded(value),
        action: 'keep',
      }));
  }
}
