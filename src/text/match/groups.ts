// Extracts the named groups of a regular expression from a line.
import { kernel } from '../kernel/kernel';
import type { Budget } from './budget';
import { matcherFor } from './matchers';
import { Compile, NO_MATCH, Pcre2, addressOf } from './pcre2';
import { STARTS_PER_CALL } from './regexp-matcher';
import { planRegexp } from './regexp-syntax';
import type { SearchTerm } from './term';

/** Matches candidate group names. PCRE2 then confirms which are real. */
const GROUP_NAME = /(?<=\(\?(?:P?<|'))[\p{L}\p{N}_]+/gu;

export class Groups {
  readonly names: readonly string[];

  private readonly term: SearchTerm;
  private readonly code: Pcre2;
  private readonly numbers: readonly number[];
  private readonly bytes: Buffer = kernel().bytes;
  private readonly address = addressOf(this.bytes);

  constructor(expression: string) {
    const { source, ignoresCase } = planRegexp(expression, true);
    const options =
      Compile.neverBackslashC | Compile.unicode | (ignoresCase ? Compile.caseless : 0);
    this.term = { text: expression, syntax: 'regexp', caseSensitive: true };
    this.code = new Pcre2(source, options);
    this.names = [...new Set(source.match(GROUP_NAME))].filter(
      (name) => this.code.groupNamed(name) > 0,
    );
    this.numbers = this.names.map((name) => this.code.groupNamed(name));
  }

  /**
   * Tries text in the kernel's memory. If it matches, `spans` gets the two ends of each named group,
   * or -1 for one that took no part.
   */
  match(start: number, end: number, spans: Int32Array, budget: Budget): boolean {
    const { bytes, code, numbers } = this;
    budget.check();
    if (end - start > STARTS_PER_CALL) {
      // A long line may be cut inside a character. It is searched first, since only a search can be
      // interrupted.
      while (end > start && (bytes[end] & 0xc0) === 0x80) end--;
      const subject = { bytes: bytes.subarray(start, end), startsLine: true, endsLine: true };
      if (typeof matcherFor(this.term).find(subject, 0, budget) === 'number') return false;
    }
    code.limit(budget.matchLimit + 4 * (end - start));
    const count = code.matchGroups(this.address + start, end - start);
    if (count < NO_MATCH) throw budget.tooComplex();
    for (let index = 0; index < numbers.length && count > 0; index++) {
      const from = numbers[index] < count ? code.groupOffset(2 * numbers[index]) : -1;
      spans[2 * index] = from < 0 ? -1 : start + from;
      spans[2 * index + 1] = from < 0 ? -1 : start + code.groupOffset(2 * numbers[index] + 1);
    }
    return count > 0;
  }
}

const compiled = new Map<string, Groups>();

/** Compiles and caches a case-sensitive expression. Throws a UserError if it is invalid. */
export function groupsOf(expression: string): Groups {
  let groups = compiled.get(expression);
  if (!groups) compiled.set(expression, (groups = new Groups(expression)));
  return groups;
}
