// Goes from a finding to its entries, and says when the filters hide them.
import { isDeepStrictEqual } from 'node:util';
import type { Example, Finding } from '../../../../query';
import type { FeatureHost } from '../../host';
import { type Step, stepsOf } from '../../model/chain';

const ORIGIN = 'finding';

export function placeOf({ file, line }: Example): string {
  return `${file}:${line}`;
}

export class FindingNavigator {
  /** Numbers the calls of `goTo`, so that a waiting call gives up when a later one is made. */
  private requests = 0;

  /** `showNotice` gets the notice that a finding is hidden, if this window's filters can be switched off. */
  constructor(
    private readonly host: FeatureHost,
    private readonly showNotice: (notice: string | undefined) => void,
  ) {}

  async preview({ example }: Finding): Promise<void> {
    this.showNotice(undefined);
    if ((await this.goTo(example)) === 'hidden' && this.host.layout.editsFilters)
      this.sayHidden(example);
  }

  /**
   * Filters to a finding's entries. In this window, its step replaces that of the previous finding. A new
   * window starts from the filters that the report covered.
   */
  async open({ example, filters, scope = [] }: Finding): Promise<void> {
    const { layout, model } = this.host;
    if (filters.length > 0) {
      const after = layout.editsFilters
        ? model.chain.steps.filter(({ origin }) => origin !== ORIGIN)
        : stepsOf(scope);
      if (layout.addStep(filters, { after, origin: ORIGIN }) !== model.chain) return;
    }
    if ((await this.goTo(example)) === 'hidden') this.sayHidden(example);
  }

  /** First removes another finding's step. The user's own steps are switched off only if that is not enough. */
  async reveal({ example, filters }: Finding): Promise<void> {
    const { model, notices } = this.host;
    const { chain } = model;
    const isOwn = (step: Step): boolean => isDeepStrictEqual(step.filters, filters);
    const kept = chain.steps.filter((step) => step.origin !== ORIGIN || isOwn(step));
    if (kept.length < chain.steps.length) {
      chain.set(kept);
      if ((await this.goTo(example)) !== 'hidden') return;
      chain.undo();
    }
    chain.set(kept.map((step) => (isOwn(step) ? step : { ...step, isOn: false })));
    notices.flash('Your filters are off, to show this finding. Ctrl+Z brings them back.');
    await this.goTo(example);
  }

  private sayHidden(example: Example): void {
    const { layout, notices } = this.host;
    if (layout.editsFilters) this.showNotice('A filter hides this finding.');
    else notices.flash(`The filters here leave out ${placeOf(example)}.`);
  }

  /** Waits until the filters' scan has reached the example. The view moves only if the example is shown. */
  private async goTo({ offset }: Example): Promise<'shown' | 'hidden' | 'given up'> {
    const { model, navigation, closed } = this.host;
    const { shown, chain } = model;
    const { steps } = chain;
    const request = ++this.requests;
    const line = offset === undefined ? undefined : shown.rows.document.index.lineAt(offset);
    if (line === undefined) return 'given up';
    while (shown.rows.isBusy && shown.rows.keyFromLine(line) === undefined) {
      await shown.changed.next(closed);
      if (request !== this.requests || steps !== chain.steps) return 'given up';
    }
    const { rows } = shown;
    const key = rows.keyFromLine(line);
    // A line of context has a row, and a folded line is shown without one.
    if (!rows.showsLine(line) && (key === undefined || rows.lineOf(key) !== line)) return 'hidden';
    await navigation.goToLine(line, 'centre');
    return 'shown';
  }
}
