// The summary: a window or a tab that lists the values of each field, and extracts or hides the chosen ones.
import type { Frame, Widget } from '../../../../tk';
import type { Contribution, FeatureHost } from '../../host';
import { withContext } from '../../model/chain';
import { type SummaryActions, type SummaryState, Summary } from './summary';
import { type RowChoice, filtersOfRows } from './value-filters';

const HIDING = 'hidden by the summary';

/** The state of a summary that is moving to a viewer that is being opened. */
interface Move {
  readonly state: SummaryState;
  arrived(): void;
}

function createMoving(): { move?: Move } {
  return {};
}

function fieldsTab(host: FeatureHost, actions: SummaryActions): Contribution {
  const isOn = host.window.app.variable(false);
  let built: Summary | undefined;

  function build(parent: Frame): Widget {
    built = new Summary(host, actions, { key: 'pattern', order: 'most' }, { parent, isOn });
    return built.frames.outer;
  }

  function open(): void {
    isOn.set(true);
    built?.present();
  }

  return {
    panels: [{ id: 'fields', title: 'Fields', side: 'tab', order: 1, isOn, build }],
    commands: [{ label: 'Patterns and fields', menu: 'Filter/entries', keys: ['s'], run: open }],
  };
}

export function summary(host: FeatureHost): Contribution {
  const { model, window, layout, file } = host;
  const { chain } = model;
  const moving = file.shared(createMoving);
  const { move } = moving;
  let current: Summary | undefined;
  let leaving: Summary | undefined;

  /** The first Hide opens a new viewer, and the summary moves to it. Later Hides change that viewer in place. */
  function filter(choice: RowChoice, state: SummaryState): void {
    const filters = filtersOfRows(choice);
    // Context lines were not counted, so the last filter's context is set to 0 before the new step.
    const after = withContext(chain.steps, 0);
    if (!choice.hide) return void layout.addStep(filters, { after });
    if (move || layout.editsFilters) return chain.add(filters, { after, origin: HIDING });
    // A second press may come before the new viewer has appeared.
    if (leaving === current) return;
    moving.move = { state, arrived: () => current?.destroy() };
    try {
      if (layout.addStep(filters, { after, origin: HIDING }) !== chain) leaving = current;
    } finally {
      moving.move = undefined;
    }
  }

  function canUndo(): boolean {
    const last = chain.steps.at(-1);
    return last?.origin === HIDING && chain.canUndo(last.id);
  }

  const undo = (): unknown => canUndo() && chain.undo(chain.steps.at(-1)?.id);
  const showGone = (choice: RowChoice): unknown =>
    layout.addStep(filtersOfRows(choice), { after: [] });
  const actions: SummaryActions = { filter, showGone, canUndo, undo };

  if (layout.holdsTabs) return fieldsTab(host, actions);

  function open(state?: SummaryState): void {
    if (current?.isOpen) current.present();
    else current = new Summary(host, actions, state);
  }

  return {
    commands: [{ label: 'Summary...', menu: 'Filter/entries', keys: ['s'], run: () => open() }],
    start(): void {
      if (!move) return;
      // The summary opens after the viewer is mapped, so that it lies on top and has the focus.
      window.app.root.onceMapped(() => {
        open(move.state);
        move.arrived();
      });
    },
  };
}
