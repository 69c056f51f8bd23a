// The steps of the chain as a row of chips. The row wraps, and takes no room while it is empty.
import type { Rows } from '../../../../query';
import { throttled } from '../../../../system/pacing';
import type { Frame } from '../../../../tk';
import type { Contribution, FeatureHost } from '../../host';
import { type Step, markedFiltersOf } from '../../model/chain';
import { counted, grouped } from '../../../../system/numbers';
import { retainScans } from '../../model/step-scans';
import type { FilterField } from '../field';
import { type ChipAction, actionsOf } from './actions';
import { type ChipOwner, Chip } from './chip';

const COUNT_INTERVAL_MS = 40;
const HINT_MS = 2000;
const GAP = 4;
const KEY_HELP =
  'Arrows choose, Space switches, ! inverts, Return edits, + and - set context, Delete removes.';
const KEYS: Readonly<Record<string, ChipAction>> = {
  space: 'toggle',
  exclam: 'invert',
  Return: 'edit',
  KP_Enter: 'edit',
  plus: 'more',
  KP_Add: 'more',
  minus: 'fewer',
  KP_Subtract: 'fewer',
  Delete: 'remove',
  BackSpace: 'remove',
};
const MOVES = { Left: -1, Up: -1, Right: 1, Down: 1, Home: -Infinity, End: Infinity };

export function chips(host: FeatureHost, field: FilterField): Contribution {
  const { model, window, widgets, notices, closed } = host;
  const { chain, shown } = model;
  const actions = actionsOf(host, field);
  const owner: ChipOwner = {
    act: (action, step) => actions[action](step),
    hint: (text) => notices.flash(text, HINT_MS),
  };
  const made: Chip[] = [];
  let row: Frame;
  /** The index of the chip that the keys act on. */
  let current = 0;
  let hasFocus = false;

  function countOf(step: Step): string {
    const { extract } = shown.rows;
    if (!step.isOn) return 'off';
    const at = extract?.filters.lastIndexOf(step.filters[step.filters.length - 1]) ?? -1;
    if (!extract || at < 0) return '…';
    if (extract.failure !== undefined) return 'failed';
    const isWhole = !shown.isLoading && extract.isComplete;
    const isSettled = isWhole || (shown.source.isFollowing && !extract.isStopped);
    const lines = extract.linesLeftAfter(at);
    return isSettled ? counted(lines, 'line', 'lines') : `${grouped(lines)}+ lines`;
  }

  function arrange(): void {
    const gap = window.style.px(GAP);
    const room = row.measure('width');
    let x = gap;
    let y = gap / 2;
    let bottom = 1;
    for (const { frame, size } of made) {
      if (x > gap && x + size.width + gap > room) {
        x = gap;
        y = bottom + gap / 2;
      }
      frame.place({ x, y: Math.round(y) });
      x += size.width + gap;
      bottom = Math.round(y + size.height + gap / 2);
    }
    if (Number(row.cget('height')) !== bottom) row.configure({ height: bottom });
  }

  function draw(): void {
    if (!window.isOpen) return;
    const { steps } = chain;
    for (const { frame } of made.splice(steps.length)) frame.destroy();
    current = Math.max(0, Math.min(current, steps.length - 1));
    steps.forEach((step, at) => {
      made[at] ??= new Chip(window, row, `chip${at}`, step, owner);
      const isMarked = (hasFocus && at === current) || step.id === field.editedId;
      made[at].show(step, countOf(step), isMarked);
    });
    if (hasFocus && steps.length === 0) widgets.area.text.focus();
    arrange();
  }

  function bindKey(key: string, run: () => unknown): void {
    row.intercept(`Key-${key}`, () => {
      const outcome = run();
      draw();
      return outcome;
    });
  }

  function build(parent: Frame): Frame {
    row = parent.frame('row', { height: 1 });
    for (const [key, action] of Object.entries(KEYS))
      bindKey(key, () => chain.steps[current] && actions[action](chain.steps[current]));
    for (const [key, by] of Object.entries(MOVES)) bindKey(key, () => (current += by));
    for (const key of ['Escape', 'f']) bindKey(key, () => widgets.area.text.focus());
    for (const event of ['<FocusIn>', '<FocusOut>'])
      row.bind(event, () => {
        hasFocus = event === '<FocusIn>';
        draw();
      });
    row.bind('<Configure>', arrange);
    for (const signal of [shown.replaced, field.editChanged, window.restyled]) signal.listen(draw);
    const drawSoon = throttled(COUNT_INTERVAL_MS, draw);
    let finished: Rows | undefined;
    // The final counts are shown at once, and partial ones are throttled.
    shown.changed.listen(() => {
      if (shown.isLoading || finished === shown.rows) return drawSoon();
      finished = shown.rows;
      draw();
    });
    draw();
    return row;
  }

  function goToChips(): void {
    if (chain.steps.length === 0)
      return notices.flash('There is no filter yet. Ctrl+F goes to the field.');
    current = chain.steps.length - 1;
    row.focus();
    notices.flash(KEY_HELP);
  }

  function undo(): void {
    if (chain.canUndo()) chain.undo();
    else notices.flash('There is no change of the filters to undo.');
  }

  retainScans(chain, shown, closed);
  chain.changed.listen(window.session.touch);
  const menu = 'Filter/chain';
  const isOn = window.app.variable(true);
  return {
    panels: [{ id: 'chips', title: 'Filters', side: 'above', order: -1, isOn, build }],
    commands: [
      { label: 'Go to the filters', menu, keys: ['f'], run: goToChips },
      { label: 'Undo a change of the filters', menu, keys: ['Ctrl+Z'], tool: 'Undo', run: undo },
    ],
    saved: () => ({ markedFilters: markedFiltersOf(chain.steps) }),
  };
}
