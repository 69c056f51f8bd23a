// The summary: a window that lists the values of each field, and extracts or hides the chosen ones.
import { UserError } from '../../../../system/errors';
import type { Filter } from '../../../../query';
import { checkFilter } from '../../../../query';
import type { Contribution, Host } from '../../host';
import type { ValueChoice } from '../../model/value-filter';
import { filterOfValues } from '../../model/value-filter';
import type { SummaryActions, SummaryState } from './summary-window';
import { SummaryWindow } from './summary-window';

/** A summary on its way to the viewer that is being opened. */
interface Move {
  readonly state: SummaryState;
  /** The chain that Undo leads back to. */
  readonly filters: readonly Filter[];
  arrived(): void;
}

function createMoving(): { move?: Move } {
  return {};
}

function chainWith(filters: readonly Filter[], choice: ValueChoice): Filter[] {
  const filter = filterOfValues(choice);
  try {
    checkFilter(filter);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError('The ticked values are too much text for one filter. Tick fewer.');
  }
  // The neighbours of the last filter's matches were not counted, so they must not be taken.
  const last = filters.slice(-1).map((each) => ({ ...each, context: 0 }));
  return [...filters.slice(0, -1), ...last, filter];
}

export function summary(host: Host): Contribution {
  const { model, window, opener, file, widgets } = host;
  const { shown } = model;
  const moving = file.shared(createMoving);
  const { move } = moving;
  /** Each Hide that changed this viewer: the filter that it added, and the chain before it. */
  const hidings = move ? [{ added: shown.filters.at(-1), before: move.filters }] : [];
  let current: SummaryWindow | undefined;
  let leaving: SummaryWindow | undefined;

  function setFilters(filters: readonly Filter[]): void {
    shown.setFilters(filters);
    widgets.variables.context.set(filters.at(-1)?.context ?? 0);
  }

  /** The first Hide opens a viewer, and the summary moves to it. Later ones change that viewer. */
  function hide(choice: ValueChoice, state: SummaryState): void {
    const before = shown.filters;
    const filters = chainWith(before, choice);
    if (move) {
      hidings.push({ added: filters.at(-1), before });
      return setFilters(filters);
    }
    // A second press may come before the new viewer has appeared.
    if (leaving === current) return;
    moving.move = { state, filters: before, arrived: () => current?.destroy() };
    try {
      opener.openFiltered(filters);
      leaving = current;
    } finally {
      moving.move = undefined;
    }
  }

  const actions: SummaryActions = {
    filter: (choice, state) =>
      choice.hide ? hide(choice, state) : opener.openFiltered(chainWith(shown.filters, choice)),
    canUndo: () => hidings.length > 0 && hidings.at(-1)?.added?.test === shown.filters.at(-1)?.test,
    undo(): void {
      const last = actions.canUndo() ? hidings.pop() : undefined;
      if (last) setFilters(last.before);
    },
  };

  function open(state?: SummaryState): void {
    if (current?.isOpen) current.present();
    else current = new SummaryWindow(host, actions, state);
  }

  return {
    commands: [{ label: 'Summary...', menu: 'Filter/entries', keys: ['s'], run: () => open() }],
    start(): void {
      if (!move) return;
      // It comes after the viewer, so that it lies above it and has the keys.
      window.app.root.onceMapped(() => {
        open(move.state);
        move.arrived();
      });
    },
  };
}
