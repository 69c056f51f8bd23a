// Chooses among the orders of day, month and year that all fit a log's dates, such as `03/04/26`.
import { DOT, SLASH } from '../line/ascii';
import { DAY } from './civil-time';
import type { Candidate } from './stamp-candidates';

/** A log's last stamp is usually this near to its file's modification time. */
const NEAR = 2 * DAY;

function isSameText(a: Candidate, b: Candidate): boolean {
  const { key, token, byteBefore } = a.place;
  return (
    key === b.place.key &&
    token === b.place.token &&
    byteBefore === b.place.byteBefore &&
    a.values.size === b.values.size &&
    a.shape.weight === b.shape.weight
  );
}

function readsAlike(a: Candidate, b: Candidate): boolean {
  return [...a.values].every(([line, value]) => b.values.get(line) === value);
}

function orderOf(notation: string): string {
  return notation.toLowerCase().replace(/[^ymd]/g, '');
}

/** The month comes first only in a date with slashes, under a US or C locale. */
function isUsualOrder(notation: string, separator: number): boolean {
  if (notation.includes('y') && separator !== DOT) return orderOf(notation) === 'ymd';
  if (!/y/i.test(notation)) return orderOf(notation) === 'md';
  const locale = process.env.LC_ALL || process.env.LC_TIME || process.env.LANG || 'C';
  const isMonthFirst = separator === SLASH && /^(en_US|C\b|POSIX)/.test(locale);
  return orderOf(notation) === (isMonthFirst ? 'mdy' : 'dmy');
}

function describeOrder(notation: string): string {
  const words: Readonly<Record<string, string>> = { y: 'year', m: 'month', d: 'day' };
  const order = [...orderOf(notation)].map((letter) => words[letter]).join(', ');
  return `Its dates could be read in more than one order, and are taken as ${order}.`;
}

/** The order whose costs add up to the least is taken. */
const COSTS: Readonly<Record<string, (order: Candidate, modifiedAt: number) => number>> = {
  /** In a wrong order, the next day is a month or a year away. */
  totalJump({ values }) {
    const times = [...values.values()];
    const steps = times.slice(1).map((time, index) => Math.abs(time - times[index]));
    return 4 * Math.round(Math.log2(1 + steps.reduce((sum, step) => sum + step, 0) / DAY));
  },
  /** A log ends near its file's modification time, and seldom after it. */
  age({ values, shape }, modifiedAt) {
    if (!/y/i.test(shape.notation)) return 0;
    const age = modifiedAt - Math.max(...values.values());
    return Math.abs(age) < NEAR ? -3 : age < -NEAR ? 3 : 0;
  },
  /** The conventional order breaks a tie. */
  convention: ({ shape, separator }) => (isUsualOrder(shape.notation, separator) ? 0 : 0.5),
};

/** Picks the likeliest order for the dates of `ranked[0]`. `doubt` is set if another gives other times. */
export function likeliestOrder(
  ranked: readonly Candidate[],
  modifiedAt: number,
): { best: Candidate; doubt?: string } {
  const orders = ranked.filter((other) => isSameText(other, ranked[0]));
  const costOf = (order: Candidate): number =>
    Object.values(COSTS).reduce((sum, cost) => sum + cost(order, modifiedAt), 0);
  const [best] = orders.toSorted((a, b) => costOf(a) - costOf(b));
  const isSure = orders.every((other) => readsAlike(other, best));
  return { best, doubt: isSure ? undefined : describeOrder(best.shape.notation) };
}
