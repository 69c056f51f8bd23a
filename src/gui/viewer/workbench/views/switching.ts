// Applies a saved view to the window, as a single undoable change.
import type { Template } from '../../../../log';
import { type StoredView, requestOf, setTemplates } from '../../../../query';
import { type Step, stepsOf } from '../../model/chain';
import type { Model } from '../../model/model';

type ViewOptions = Omit<StoredView, 'filters'>;

function isAmong(templates: readonly Template[], { text, isRegexp }: Template): boolean {
  return templates.some((each) => each.text === text && each.isRegexp === isRegexp);
}

/**
 * The templates and columns that a view replaced, by the steps that it made. Kept at module level, since the
 * undo history survives a reopening of the window.
 */
const replacedOptions = new WeakMap<readonly Step[], ViewOptions>();

export class ViewSwitcher {
  constructor(private readonly model: Model) {
    model.chain.undone.listen((left) => {
      const options = left.map((steps) => replacedOptions.get(steps)).find(Boolean);
      if (options) this.applyOptions(options);
    });
  }

  get present(): StoredView {
    const { filters, columns, source } = this.model.shown;
    return { filters, columns, templates: requestOf(source).templates ?? [] };
  }

  /** The view's templates are added to the window's. The columns stay if the view names none. */
  use({ filters, templates, columns }: StoredView): void {
    const replaced = this.present;
    const added = templates.filter((each) => !isAmong(replaced.templates, each));
    this.applyOptions({
      templates: [...replaced.templates, ...added],
      columns: columns ?? replaced.columns,
    });
    this.model.chain.set(stepsOf(filters));
    replacedOptions.set(this.model.chain.steps, replaced);
  }

  private applyOptions({ templates, columns }: ViewOptions): void {
    const { shown } = this.model;
    const old = this.present;
    const isSame =
      templates.length === old.templates.length &&
      templates.every((each) => isAmong(old.templates, each));
    if (!isSame) setTemplates(shown.source, templates);
    if (columns?.join() !== old.columns?.join()) shown.setColumns(columns);
  }
}
