// The actions of a chip: switching, inverting, editing and removing its step, and setting its context.
import { prompt } from '../../../../kit';
import { logOf } from '../../../../log';
import { contextOf, endsOf, withContextOf } from '../../../../query';
import { UserError } from '../../../../system/errors';
import type { FeatureHost } from '../../host';
import { type Step, inverted, isRange, rangeOf, mainFilterIndex, timesOf } from '../../model/chain';
import type { FilterField } from '../field';

export type ChipAction = 'toggle' | 'invert' | 'edit' | 'context' | 'more' | 'fewer' | 'remove';

export function contextOfStep({ filters }: Step): number {
  return contextOf(filters[mainFilterIndex(filters)]);
}

/** A step that hides has no use for context lines, and a time range is widened by editing it. */
export function takesContext({ filters }: Step): boolean {
  const { not, test } = filters[mainFilterIndex(filters)];
  return !not && !('time' in test);
}

export function actionsOf(
  { model: { chain, shown }, window, notices }: FeatureHost,
  field: FilterField,
): Record<ChipAction, (step: Step) => unknown> {
  function setContext(step: Step, context: number): void {
    const { id, filters } = step;
    const at = mainFilterIndex(filters);
    if (!takesContext(step))
      notices.flash('A filter that hides entries or tests their time cannot have context lines.');
    else if (context >= 0 && context !== contextOfStep(step))
      chain.change(id, { filters: filters.with(at, withContextOf(filters[at], context)) });
  }

  async function askContext(step: Step): Promise<void> {
    const message = 'Lines to show on each side of a match:';
    const question = { name: 'topcontext', title: 'Context', message };
    const text = (await prompt(window, question, String(contextOfStep(step))))?.trim();
    if (!text) return;
    if (!/^\d{1,9}$/.test(text)) throw new UserError(`"${text}" is not a number of lines.`);
    setContext(step, Number(text));
  }

  async function edit(step: Step): Promise<void> {
    const { id, filters } = step;
    const at = mainFilterIndex(filters);
    const { test } = filters[at];
    if (!('time' in test)) return field.edit(step);
    const hasEnds = isRange(filters) || test.kind === 'outside';
    const message = hasEnds
      ? 'The range, as FROM..TO (14:05..14:20):'
      : 'The time (14:05, 2026-03-01 14:05:30, yesterday, -2h):';
    const question = { name: 'toptime', title: 'Filter by time', message };
    const old = isRange(filters) ? timesOf(filters) : test.time;
    const time = (await prompt(window, question, old))?.trim();
    if (!time) return;
    for (const each of hasEnds ? endsOf(time) : [time]) logOf(shown.rows.document).boundOf(each);
    const changed = filters.with(at, { ...filters[at], test: { ...test, time } });
    chain.change(id, { filters: isRange(filters) ? rangeOf(time) : changed, isOn: true });
  }

  return {
    toggle: ({ id, isOn }) => chain.change(id, { isOn: !isOn }),
    invert: ({ id, filters }) => chain.change(id, { filters: inverted(filters) }),
    edit,
    context: askContext,
    more: (step) => setContext(step, contextOfStep(step) + 1),
    fewer: (step) => setContext(step, contextOfStep(step) - 1),
    remove: ({ id }) => chain.change(id, { filters: [] }),
  };
}
