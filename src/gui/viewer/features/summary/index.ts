// The summary: a window or a tab that lists the values of each field, and extracts or hides the chosen ones.
import type { Frame, Variable, Widget } from '../../../../tk';
import type { Contribution, FeatureHost } from '../../host';
import { withContext } from '../../model/chain';
import { type SummaryActions, type SummaryState, Summary } from './summary';
import { buildTab } from './tab-frames';
import { type ChosenRows, filtersOfRows } from './value-filters';
import { buildWindow } from './window-frames';

const HIDING = 'hidden by the summary';

/** The state of a summary that is moving to a viewer that is being opened. */
interface Move {
  readonly state: SummaryState;
  arrived(): void;
}

function createMoving(): { move?: Move } {
  return {};
}

export function summary(host: FeatureHost): Contribution {
  const { model, window, layout, file } = host;
  const { chain } = model;
  const moving = file.shared(createMoving);
  const { move } = moving;
  let current: Summary | undefined;
  let leaving: Summary | undefined;

  /**
   * If the layout opens a viewer for each step, the summary moves to that of the first Hide. Later Hides change
   * that viewer in place.
   */
  function filter(rows: ChosenRows, state: SummaryState): void {
    const filters = filtersOfRows(rows);
    // Context lines were not counted, so the last filter's context is set to 0 before the new step.
    const after = withContext(chain.steps, 0);
    if (!rows.hide) return void layout.addStep(filters, { after });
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
  const showGone = (rows: ChosenRows): unknown =>
    layout.addStep(filtersOfRows(rows), { after: [] });
  const actions: SummaryActions = { filter, showGone, canUndo, undo };

  const isTabShown = layout.holdsTabs ? window.app.variable(false) : undefined;

  function build(parent: Frame, isShown: Variable<boolean>): Widget {
    current = new Summary(host, actions, { key: 'pattern', order: 'most' }, (controls) =>
      buildTab(window, controls, parent, isShown),
    );
    return current.container.outer;
  }

  function open(state: SummaryState = { key: 'pattern', order: 'different' }): void {
    // The layout builds a tab when it is first shown.
    isTabShown?.set(true);
    if (current?.isOpen) current.present();
    else
      current = new Summary(host, actions, state, (controls) =>
        buildWindow(window, controls, state.geometry),
      );
  }

  return {
    panels: isTabShown && [
      {
        id: 'fields',
        title: 'Fields',
        side: 'tab',
        order: 1,
        isOn: isTabShown,
        build: (parent) => build(parent, isTabShown),
      },
    ],
    commands: [
      {
        name: 'summary',
        label: layout.wording.summary,
        menu: 'Filter/entries',
        keys: ['s'],
        run: () => open(),
      },
    ],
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
