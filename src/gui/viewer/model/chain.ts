// The filters of one window, as steps that can be switched off, changed and removed, with undo.
import { Signal } from '../../../system/signal';
import type { Filter } from '../../../query';

export interface Step {
  /** It stays the same through every change of the step, and through undo. */
  readonly id: number;
  /** Most steps have one. A range of time has two. */
  readonly filters: readonly Filter[];
  readonly isOn: boolean;
  /** A name by which the feature that added the step knows it again. */
  readonly origin?: string;
}

export interface StepOptions extends Pick<Step, 'origin'> {
  /** The steps that the new one follows, if those are not the chain's present ones. */
  readonly after?: readonly Step[];
}

let lastId = 0;

export function stepOf(filters: readonly Filter[], origin?: string): Step {
  return { id: ++lastId, filters, isOn: true, origin };
}

export function isPlainTime({ test, not, context }: Filter): boolean {
  return (test.kind === 'since' || test.kind === 'until') && !not && context === 0;
}

/** A step for each filter, but one for a `since` and the `until` after it. */
export function stepsOf(filters: readonly Filter[]): Step[] {
  const kinds = filters.map((filter) => isPlainTime(filter) && filter.test.kind);
  const startsRange = (at: number): boolean => kinds[at] === 'since' && kinds[at + 1] === 'until';
  return filters.flatMap((_, at) =>
    startsRange(at - 1) ? [] : stepOf(filters.slice(at, at + (startsRange(at) ? 2 : 1))),
  );
}

/** The steps, with N lines of context for the last filter that is on. */
export function withContext(steps: readonly Step[], context: number): Step[] {
  const last = steps.findLast(({ isOn }) => isOn)?.filters.at(-1);
  const change = (filter: Filter): Filter => (filter === last ? { ...last, context } : filter);
  return steps.map((step) => ({ ...step, filters: step.filters.map(change) }));
}

export class Chain {
  readonly changed: Signal = new Signal();
  /** The states that undo leads back to, and then the present one. */
  private readonly states: { steps: readonly Step[]; filters: readonly Filter[] }[] = [];

  constructor(steps: readonly Step[] = []) {
    this.set(steps);
  }

  get steps(): readonly Step[] {
    return this.states[this.states.length - 1].steps;
  }

  /** The filters of the steps that are on. It is the same array until the chain changes. */
  get filters(): readonly Filter[] {
    return this.states[this.states.length - 1].filters;
  }

  /** Every change comes here, and is one for undo. A step with no filter left is dropped. */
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

  removeFilters(goes: (filter: Filter) => boolean): void {
    const stays = (filter: Filter): boolean => !goes(filter);
    this.set(this.steps.map((step) => ({ ...step, filters: step.filters.filter(stays) })));
  }

  setContext(context: number): void {
    const last = this.filters.at(-1);
    if (last && last.context !== context && !last.not) this.set(withContext(this.steps, context));
  }

  canUndo(id?: number): boolean {
    return this.stateBefore(id) >= 0;
  }

  /** Takes back the last change or, given a step's id, its adding and all that came after. */
  undo(id?: number): void {
    if (!this.canUndo(id)) return;
    this.states.length = this.stateBefore(id) + 1;
    this.changed.emit();
  }

  private stateBefore(id: number | undefined): number {
    const earlier = this.states.slice(0, -1);
    return earlier.findLastIndex(({ steps }) => steps.every((step) => step.id !== id));
  }
}
