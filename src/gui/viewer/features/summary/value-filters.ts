// The filters that keep or hide the chosen rows of a count by one field or by two.
import { type Filter, eitherOf, filterOfValues, splitPair } from '../../../../query';

export interface ChosenRows {
  readonly keys: readonly string[];
  readonly values: readonly string[];
  readonly hide: boolean;
}

function either(filters: readonly Filter[]): Filter[] {
  return eitherOf(filters.map((filter) => [filter]));
}

export function filtersOfRows({ keys: [key, second], values, hide }: ChosenRows): Filter[] {
  if (second === undefined) return [filterOfValues({ key, values, hide })];
  const partners = new Map<string, string[]>();
  for (const [first, other] of values.map(splitPair))
    partners.set(first, [...(partners.get(first) ?? []), other]);
  // Each rule passes an entry that has another first value, or whose second value passes.
  const rules = [...partners].map(([first, others]) => [
    filterOfValues({ key, values: [first], hide: true }),
    filterOfValues({ key: second, values: others, hide }),
  ]);
  if (hide) return rules.flatMap(either);
  const firsts = filterOfValues({ key, values: [...partners.keys()], hide: false });
  return [firsts, ...(rules.length > 1 ? rules.flatMap(either) : [rules[0][1]])];
}
