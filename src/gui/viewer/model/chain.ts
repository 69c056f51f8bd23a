// The filters of one window, as steps that can be switched off, changed and removed, with undo.
import { Signal } from '../../../system/signal';
import {
  type Filter,
  type MarkedFilter,
  contextOf,
  endsOf,
  filterOf,
  negationOf,
  unmarked,
  withContextOf,
} from '../../../query';

export interface Step {
  /** The id survives edits of the step, and undo. */
  readonly id: number;
  /** Most steps have one filter. A time range has two. */
  readonly filters: readonly Filter[];
  readonly isOn: boolean;
  /** A tag by which the feature that added the step can find it later. */
  readonly origin?: string;
}

export interface StepOptions extends Pick<Step, 'origin'> {
  /** The steps to put before the new one. The default is the chain's current steps. */
  readonly after?: readonly Step[];
}

let lastId = 0;

export function stepOf(filters: readonly Filter[], origin?: string): Step {
  return { id: ++lastId, filters, isOn: true, origin };
}

export function isPlainTime({ test, not, context }: Filter): boolean {
  return (test.kind === 'since' || test.kind === 'until') && !not && context === 0;
}

export function isRange(filters: readonly Filter[]): boolean {
  const kinds = filters.map((filter) => isPlainTime(filter) && filter.test.kind);
  return kinds.join() === 'since,until';
}

/**
 * Groups filters into steps: one each, but a `since` and the `until` after it share one. A `step` mark
 * overrides that.
 */
export function stepsOf(filters: readonly MarkedFilter[]): Step[] {
  const groups: MarkedFilter[][] = [];
  filters.forEach((filter, at) => {
    const before = filters[at - 1];
    const joins =
      at > 0 &&
      !before.isOff === !filter.isOff &&
      (filter.step ? filter.step === 'same' : isRange([before, filter]));
    if (joins) groups[groups.length - 1].push(filter);
    else groups.push([filter]);
  });
  return groups.map((group) => ({
    ...stepOf(group.map((each) => (each.isOff || each.step ? unmarked(each) : each))),
    isOn: !group[0].isOff,
  }));
}

/** The inverse of `stepsOf`. A filter gets a `step` mark only where the default grouping would be wrong. */
export function markedFiltersOf(steps: readonly Step[]): MarkedFilter[] {
  const all = steps.flatMap(({ filters, isOn }) =>
    filters.map((filter, at) => ({ filter, isOff: !isOn, joins: at > 0 })),
  );
  return all.map(({ filter, isOff, joins }, at) => {
    const isDefault = joins === (at > 0 && isRange([all[at - 1].filter, filter]));
    return { ...filter, isOff, step: isDefault ? undefined : joins ? 'same' : 'new' };
  });
}

/** The index of a step's main filter: the last that does not test time, or the last of all if every one does. */
export function mainFilterIndex(filters: readonly Filter[]): number {
  const at = filters.findLastIndex(({ test }) => !('time' in test));
  return at < 0 ? filters.length - 1 : at;
}

/** A step's times as one text: a single time, or FROM..TO. */
export function timesOf(filters: readonly Filter[]): string {
  return filters.flatMap(({ test }) => ('time' in test ? test.time : [])).join('..');
}

export function rangeOf(times: string): Filter[] {
  const [from, to] = endsOf(times);
  return [filterOf({ kind: 'since', time: from }), filterOf({ kind: 'until', time: to })];
}

/**
 * Inverts a step. A time range becomes an `outside` filter, and the reverse. A step with both time filters
 * and others inverts only the others.
 */
export function inverted(filters: readonly Filter[]): Filter[] {
  if (isRange(filters)) return [filterOf({ kind: 'outside', time: timesOf(filters) })];
  const [{ test, not }] = filters;
  if (filters.length === 1 && test.kind === 'outside' && !not) return rangeOf(test.time);
  const times = filters.filter((each) => 'time' in each.test);
  const others = filters.filter((each) => !times.includes(each));
  if (others.length === 0) return negationOf(times);
  return times[0] === filters[0]
    ? [...times, ...negationOf(others)]
    : [...negationOf(others), ...times];
}

/** The steps, with N lines of context for the last filter that is on. */
export function withContext(steps: readonly Step[], context: number): Step[] {
  const last = steps.findLast(({ isOn }) => isOn)?.filters.at(-1);
  const change = (filter: Filter): Filter =>
    filter === last ? withContextOf(last, context) : filter;
  return steps.map((step) => ({ ...step, filters: step.filters.map(change) }));
}

export class Chain {
  readonly changed: Signal = new Signal();
  /** Fires after `changed` on an undo, with the steps of each discarded state, the oldest first. */
  readonly undone: Signal<[(readonly Step[])[]]> = new Signal();
  /** The undo history, oldest first. The last item is the current state. */
  private states: { steps: readonly Step[]; filters: readonly Filter[] }[] = [];

  constructor(steps: readonly Step[] = []) {
    this.set(steps);
  }

  get steps(): readonly Step[] {
    return this.states[this.states.length - 1].steps;
  }

  /** The filters of the steps that are on. The same array is returned until the chain changes. */
  get filters(): readonly Filter[] {
    return this.states[this.states.length - 1].filters;
  }

  /** The copy includes the undo history. */
  copy(): Chain {
    const copy = new Chain();
    copy.states = [...this.states];
    return copy;
  }

  /** Replaces the steps, as one undoable change. A step with no filter left is dropped. */
  set(wanted: readonly Step[]): void {
    const steps = wanted.filter(({ filters }) => filters.length > 0);
    this.states.push({ steps, filters: steps.flatMap((step) => (step.isOn ? step.filters : [])) });
    this.changed.emit();
  }

  add(filters: readonly Filter[], { after = this.steps, origin }: StepOptions = {}): void {
    this.set([...after, stepOf(filters, origin)]);
  }

  /** Switches, inverts or edits a step. With no filters, it removes the step. */
  change(id: number, changes: Partial<Pick<Step, 'filters' | 'isOn'>>): void {
    this.set(this.steps.map((step) => (step.id === id ? { ...step, ...changes } : step)));
  }

  removeFilters(isRemoved: (filter: Filter) => boolean): void {
    const stays = (filter: Filter): boolean => !isRemoved(filter);
    this.set(this.steps.map((step) => ({ ...step, filters: step.filters.filter(stays) })));
  }

  setContext(context: number): void {
    const last = this.filters.at(-1);
    if (last && contextOf(last) !== context && !last.not)
      this.set(withContext(this.steps, context));
  }

  /** Whether the last change added, edited or switched this step. */
  wasLastChanged(step: Step): boolean {
    return this.states.at(-2)?.steps.includes(step) === false;
  }

  canUndo(id?: number): boolean {
    return this.stateBefore(id) >= 0;
  }

  /** Undoes the last change. Given a step's id, goes back to the state before that step was added. */
  undo(id?: number): void {
    if (!this.canUndo(id)) return;
    const left = this.states.splice(this.stateBefore(id) + 1);
    this.changed.emit();
    this.undone.emit(left.map(({ steps }) => steps));
  }

  private stateBefore(id: number | undefined): number {
    const earlier = this.states.slice(0, -1);
    return earlier.findLastIndex(({ steps }) => steps.every((step) => step.id !== id));
  }
}
