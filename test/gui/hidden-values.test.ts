import { expect, test } from 'vitest';
import { Chain, stepOf, stepsOf } from '../../src/gui/viewer/model/chain';
import { summaryOf } from '../../src/gui/viewer/model/heading';
import { hiddenValues, setHidden } from '../../src/gui/viewer/model/hidden-values';
import { filterOf, filterOfValues, parseFieldTest, textFilter } from '../../src/query';

const stepsIn = (chain: Chain) => chain.steps.map(({ filters }) => filters.map(summaryOf).join());

test('each file gets a first step of its own, which showing the file removes', () => {
  const chain = new Chain(stepsOf([textFilter('slow')]));
  for (const name of ['a.log', 'b.log'])
    setHidden(chain, { key: 'file', values: [name], isHidden: true });
  expect(stepsIn(chain)).toEqual(['file!=b.log', 'file!=a.log', 'slow']);
  setHidden(chain, { key: 'file', values: ['a.log'], isHidden: false });
  expect(stepsIn(chain)).toEqual(['file!=b.log', 'slow']);
});

test('sources share one step, which takes the place of the first that hid one', () => {
  const chain = new Chain(stepsOf([textFilter('slow'), filterOf(parseFieldTest('source!=db'))]));
  const set = (values: string[], isHidden: boolean) =>
    setHidden(chain, { key: 'source', values, isHidden, sharesStep: true });
  set(['web'], true);
  expect(stepsIn(chain)).toEqual(['slow', "source is NOT 'db' or 'web'"]);
  chain.change(chain.steps[1].id, { isOn: false });
  expect(hiddenValues(chain, 'source').size).toBe(0);
  set(['mail'], true);
  expect(stepsIn(chain)).toEqual(['slow', 'NOT source=mail']);
  set(['mail'], false);
  expect(stepsIn(chain)).toEqual(['slow']);
});

test('a value is shown again whichever filter hid it, and the rest of that step stays', () => {
  const chain = new Chain([
    stepOf([filterOfValues({ key: 'file', values: ['a', 'b', 'c'], hide: true })]),
    stepOf([textFilter('slow'), filterOf(parseFieldTest('file!=d'))]),
  ]);
  expect([...hiddenValues(chain, 'file')]).toEqual(['a', 'b', 'c', 'd']);
  for (const name of ['b', 'd']) setHidden(chain, { key: 'file', values: [name], isHidden: false });
  expect(stepsIn(chain)).toEqual(["file is NOT 'a' or 'c'", 'slow']);
});
