// Hides sources. All the hidden sources share one step of the chain.
import { logOf } from '../../../../log';
import { filterOfValues, valuesChosenBy } from '../../../../query';
import { nameOf } from '../../../../text';
import { type Step, stepOf } from '../../model/chain';
import type { Model } from '../../model/model';
import type { Service } from './services';

const ORIGIN = 'hidden sources';

/**
 * The values of `key` that a step hides. Its filter is inspected, since a saved command does not keep `origin`.
 */
function valuesHiddenBy({ filters, isOn }: Step, key: string): readonly string[] {
  const [{ test, not }] = filters;
  if (!isOn || filters.length > 1 || test.kind !== 'field' || test.key !== key) return [];
  const choice = valuesChosenBy(filters[0]);
  if (choice) return choice.hide ? choice.values : [];
  return test.operator === (not ? '=' : '!=') ? [test.value] : [];
}

export class Hiding {
  private readonly key: 'file' | 'source';
  private readonly values: Set<string>;

  /**
   * A snapshot of the chain. If the log has its own `source` field, which shadows xpg's, it filters by `file`.
   */
  constructor(private readonly model: Model) {
    this.key = logOf(model.shown.source.document).hasField('.source') ? 'file' : 'source';
    this.values = new Set(model.chain.steps.flatMap((step) => valuesHiddenBy(step, this.key)));
  }

  hides(service: Service): boolean {
    return this.valuesOf(service).every((value) => this.values.has(value));
  }

  /** Hides or shows sources. A new step goes first, so that the last one keeps its matches and its context. */
  set(services: readonly Service[], isHidden: boolean): void {
    const { key } = this;
    const { chain } = this.model;
    const own = new Set(services.flatMap((service) => this.valuesOf(service)));
    const values = [
      ...[...this.values].filter((value) => !own.has(value)),
      ...(isHidden ? own : []),
    ];
    const isOld = (step: Step): boolean =>
      valuesHiddenBy(step, key).length > 0 || (step.origin === ORIGIN && !step.isOn);
    const filters = values.length > 0 ? [filterOfValues({ key, values, hide: true })] : [];
    const at = Math.max(0, chain.steps.findIndex(isOld));
    chain.set(chain.steps.filter((step) => !isOld(step)).toSpliced(at, 0, stepOf(filters, ORIGIN)));
  }

  private valuesOf({ name, files }: Service): string[] {
    return this.key === 'source' ? [name] : files.map(nameOf);
  }
}
