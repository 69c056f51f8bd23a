// The chain of filters, with no display.
import { expect, test } from 'vitest';
import { Chain, stepsOf } from '../../src/gui/viewer/model/chain';
import { filterOf, textFilter } from '../../src/query';

const [a, b, c] = ['a', 'b', 'c'].map((text) => textFilter(text));
const since = filterOf({ kind: 'since', time: '12:00' });
const until = filterOf({ kind: 'until', time: '13:00' });

test('a range of time is one step, unless an end of it is inverted', () => {
  const sizes = (filters) => stepsOf(filters).map((step) => step.filters.length);
  expect(sizes([a, since, until, until, since])).toEqual([1, 2, 1, 1]);
  expect(sizes([since, { ...until, not: true }])).toEqual([1, 1]);
});

test('a step keeps its id and its place while it is off or changed', () => {
  const chain = new Chain(stepsOf([a, b]));
  const ids = chain.steps.map(({ id }) => id);
  chain.change(ids[0], { isOn: false });
  expect(chain.filters).toEqual([b]);
  chain.change(ids[0], { isOn: true, filters: [c] });
  expect(chain.filters).toEqual([c, b]);
  expect(chain.steps.map(({ id }) => id)).toEqual(ids);
});

test('a step goes with the last of its filters', () => {
  const chain = new Chain(stepsOf([since, until, a]));
  chain.removeFilters((filter) => filter === since);
  expect(chain.steps.map(({ filters }) => filters)).toEqual([[until], [a]]);
  chain.change(chain.steps[0].id, { filters: [] });
  expect(chain.steps.map(({ filters }) => filters)).toEqual([[a]]);
});

test('N goes to the last filter that is on', () => {
  const chain = new Chain(stepsOf([a, b]));
  chain.change(chain.steps[1].id, { isOn: false });
  chain.setContext(2);
  expect(chain.steps.map(({ filters }) => filters[0].context)).toEqual([2, 0]);
});

test('undo takes back one change at a time, and tells of each', () => {
  const chain = new Chain(stepsOf([a]));
  const seen = [];
  chain.changed.listen(() => seen.push(chain.filters));
  chain.add([b]);
  chain.add([c], { after: [] });
  for (let count = 0; count < 3; count++) chain.undo();
  expect(seen).toEqual([[a, b], [c], [a, b], [a]]);
  expect(chain.canUndo()).toBe(false);
});

test('undoing a step also takes back what came after it', () => {
  const chain = new Chain(stepsOf([a]));
  chain.add([b]);
  chain.setContext(3);
  expect(chain.steps.map(({ id }) => chain.canUndo(id))).toEqual([false, true]);
  chain.undo(chain.steps[1].id);
  expect(chain.filters).toEqual([a]);
});
