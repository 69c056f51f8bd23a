// "Or" and "not" for chains of filters. A chain keeps what all its filters keep.
import { UserError } from '../../system/errors';
import { type Filter, alternativesOf, anyOf } from './filter';

/** The limit on a chain's length, since "or" of two chains gives the product of their lengths. */
const MOST_FILTERS = 32;

function keysOf(filter: Filter): string[] {
  return alternativesOf(filter).map((each) => JSON.stringify(each));
}

/** A filter adds nothing if it has all the alternatives of another. */
function simplified(chain: readonly Filter[]): Filter[] {
  const keys = chain.map(keysOf);
  const isImplied = (own: readonly string[], at: number): boolean =>
    keys.some(
      (other, place) =>
        (other.length < own.length || place < at) && other.every((key) => own.includes(key)),
    );
  return chain.filter((_, at) => !isImplied(keys[at], at));
}

/** The chain that keeps what any of some chains keeps. Throws a UserError if that is too long. */
export function eitherOf([first, ...others]: readonly (readonly Filter[])[]): Filter[] {
  return others.reduce<Filter[]>(
    (left, right) => {
      if (left.length * right.length > MOST_FILTERS)
        throw new UserError(
          'The filter has too many "and" within "or". Split it into several filters.',
        );
      return simplified(left.flatMap((one) => right.map((other) => anyOf([one, other]))));
    },
    [...first],
  );
}

/** The chain that keeps what this one leaves out. */
export function negationOf(chain: readonly Filter[]): Filter[] {
  return eitherOf(
    chain.map((filter) => alternativesOf(filter).map((each) => ({ ...each, not: !each.not }))),
  );
}
