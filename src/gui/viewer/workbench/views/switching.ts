// Puts a view in the place of the window's own, as one change that undo takes back whole.
import type { Template } from '../../../../log';
import { type StoredView, requestOf, setTemplates } from '../../../../query';
import { type Step, stepsOf } from '../../model/chain';
import type { Model } from '../../model/model';

type Reading = Omit<StoredView, 'filters'>;

function isAmong(templates: readonly Template[], { text, isRegexp }: Template): boolean {
  return templates.some((each) => each.text === text && each.isRegexp === isRegexp);
}

export class Switcher {
  /** The chain's states so far. One that a view made has the reading that the view replaced. */
  private readonly states: { readonly steps: readonly Step[]; replaced?: Reading }[] = [];

  constructor(private readonly model: Model) {
    this.follow();
    model.chain.changed.listen(() => this.follow());
  }

  get present(): StoredView {
    const { filters, columns, source } = this.model.shown;
    return { filters, columns, templates: requestOf(source).templates ?? [] };
  }

  /** The window keeps its own templates, and its columns if the view names none. */
  use({ filters, templates, columns }: StoredView): void {
    const replaced = this.present;
    const added = templates.filter((each) => !isAmong(replaced.templates, each));
    this.readAs({
      templates: [...replaced.templates, ...added],
      columns: columns ?? replaced.columns,
    });
    this.model.chain.set(stepsOf(filters));
    this.states[this.states.length - 1].replaced = replaced;
  }

  private readAs({ templates, columns }: Reading): void {
    const { shown } = this.model;
    const old = this.present;
    const isSame =
      templates.length === old.templates.length &&
      templates.every((each) => isAmong(old.templates, each));
    if (!isSame) setTemplates(shown.source, templates);
    if (columns?.join() !== old.columns?.join()) shown.setColumns(columns);
  }

  private follow(): void {
    const { steps } = this.model.chain;
    const index = this.states.findIndex((state) => state.steps === steps);
    if (index < 0) return void this.states.push({ steps });
    const reading = this.states.splice(index + 1).find(({ replaced }) => replaced)?.replaced;
    if (reading) this.readAs(reading);
  }
}
