// Reads a command line in order. node:util's parseArgs cannot serve: wish's options have one dash
// and may be shortened, and a value such as -geometry's or a search string may start with a dash.
import { UserError } from '../system/errors';
import type { WishOptions } from '../tk';

/** Handlers by option name, dashes included. A handler that declares a parameter takes a value. */
export type Handlers = Readonly<Record<string, (value: string) => unknown>>;

export interface CommandLine {
  readonly wish: WishOptions;
  readonly operands: string[];
}

export interface Grammar {
  readonly handlers?: Handlers;
  /** The operands are added to this list, so that a handler can count them, or add one. */
  readonly operands?: string[];
  /** Sees each word before `--` that is not a known option. Returns whether it took the word. */
  other?(word: string, operands: string[]): boolean;
}

export const WISH_VALUES = ['colormap', 'display', 'geometry', 'name', 'use', 'visual'] as const;

function wishHandlers(wish: WishOptions): Handlers {
  const valued = WISH_VALUES.map(
    (name: (typeof WISH_VALUES)[number]): [string, Handlers[string]] => [
      `-${name}`,
      (value: string): unknown => (wish[name] = value),
    ],
  );
  return { ...Object.fromEntries(valued), '-sync': (): unknown => (wish.sync = true) };
}

export function parseCommandLine(args: readonly string[], grammar: Grammar = {}): CommandLine {
  const line: CommandLine = { wish: {}, operands: grammar.operands ?? [] };
  const ofWish = wishHandlers(line.wish);
  const own = new Map(Object.entries(grammar.handlers ?? {}));
  const rest = [...args];
  for (let word = rest.shift(); word !== undefined && word !== '--'; word = rest.shift()) {
    const [, name = word, attached] = /^(--[^=]+)=(.*)$/s.exec(word) ?? [];
    const wishName =
      name.length > 1 && Object.keys(ofWish).find((full: string) => full.startsWith(name));
    const handler = own.get(name) ?? (wishName ? ofWish[wishName] : undefined);
    const letters = [...word.slice(1)].map((letter: string) => `-${letter}`);
    if (handler) {
      const value = attached ?? (handler.length > 0 ? rest.shift() : '');
      if (value === undefined) throw new UserError(`${name} needs a value.`);
      if (attached !== undefined && handler.length === 0)
        throw new UserError(`${name} takes no value.`);
      handler(value);
    } else if (grammar.other?.(word, line.operands)) {
      continue;
    } else if (!/^-./s.test(word)) {
      line.operands.push(word);
    } else if (letters.every((letter: string) => own.has(letter))) {
      rest.unshift(...letters);
    } else {
      throw new UserError(
        `Unknown option ${name}. Try --help, or put -- before a name that starts with a dash.`,
      );
    }
  }
  line.operands.push(...rest);
  return line;
}

export function wholeNumber(name: string, text: string, lowest: number): number {
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  if (value >= lowest && Number.isSafeInteger(value)) return value;
  throw new UserError(`${name} needs a whole number from ${lowest} up, not "${text}".`);
}

export function oneOf<Choice extends string>(
  name: string,
  text: string,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(text as Choice)) return text as Choice;
  throw new UserError(`${name} must be one of ${choices.join(', ')}, not "${text}".`);
}
