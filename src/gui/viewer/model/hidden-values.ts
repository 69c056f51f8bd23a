// Finds and changes the filters that hide sources or files of a log.
import { type Filter, filterOf, filterOfValues, valuesChosenBy } from '../../../query';
import { type Chain, type Step, stepOf } from './chain';

const ORIGIN = 'hidden sources';

/** The filter's test is inspected, because a saved command does not keep a step's `origin`. */
function valuesHiddenBy(filter: Filter, key: string): readonly string[] {
  const { test, not } = filter;
  if (test.kind !== 'field' || test.key !== key) return [];
  const choice = valuesChosenBy(filter);
  if (choice) return choice.hide ? choice.values : [];
  return test.operator === (not ? '=' : '!=') ? [test.value] : [];
}

export function hiddenValues({ filters }: Chain, key: string): Set<string> {
  return new Set(filters.flatMap((filter) => valuesHiddenBy(filter, key)));
}

export interface HidingChange {
  readonly key: 'file' | 'source';
  readonly values: readonly string[];
  readonly isHidden: boolean;
  /** All the hidden values share one step. Otherwise one value gets a step of its own, as KEY!=VALUE. */
  readonly sharesStep?: boolean;
}

/** A new step goes first in the chain, so that the last step keeps its matches and its context lines. */
export function setHidden(chain: Chain, { key, values, isHidden, sharesStep }: HidingChange): void {
  const changed = new Set(values);
  function replacedIn({ filters, isOn, origin }: Step): readonly Filter[] {
    if (!isOn) return sharesStep && origin === ORIGIN ? filters : [];
    const joins = !!sharesStep && filters.length === 1;
    return filters.filter((filter) =>
      valuesHiddenBy(filter, key).some((value) => joins || changed.has(value)),
    );
  }

  const { steps } = chain;
  const stillHidden = steps
    .filter(({ isOn }) => isOn)
    .flatMap(replacedIn)
    .flatMap((filter) => valuesHiddenBy(filter, key))
    .filter((value) => !changed.has(value));
  const hidden = [...new Set([...stillHidden, ...(isHidden ? values : [])])];
  const filter = (): Filter =>
    sharesStep || hidden.length > 1
      ? filterOfValues({ key, values: hidden, hide: true })
      : filterOf({ kind: 'field', key, operator: '!=', value: hidden[0], caseSensitive: false });
  const added = stepOf(hidden.length > 0 ? [filter()] : [], sharesStep ? ORIGIN : undefined);
  const kept = steps.map((step) => {
    const replaced = replacedIn(step);
    if (replaced.length === 0) return step;
    return { ...step, filters: step.filters.filter((each) => !replaced.includes(each)) };
  });
  const at = kept.findIndex(({ filters }) => filters.length === 0);
  chain.set(kept.toSpliced(Math.max(0, at), 0, added));
}
