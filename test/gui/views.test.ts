import { expect, onTestFinished, test } from 'vitest';
import { Chain, stepsOf } from '../../src/gui/viewer/model/chain';
import { createModel } from '../../src/gui/viewer/model/model';
import { ViewSwitcher } from '../../src/gui/viewer/workbench/views/switching';
import { templateOf } from '../../src/log';
import { textFilter } from '../../src/query';
import { FileSource } from '../../src/text';
import { file } from '../support/files';

test.each([
  ['in its window', (model) => model],
  [
    'in a window that took its place',
    ({ shown, chain }, closed) => {
      const next = createModel(shown.source, 'a', chain.copy(), closed);
      next.shown.setColumns(shown.columns);
      return next;
    },
  ],
])('one undo takes back the filters, templates and columns of a view: %s', (_, onward) => {
  const source = new FileSource(file('a', 'took 3 s\n'));
  const closing = new AbortController();
  onTestFinished(() => {
    closing.abort();
    source.close();
  });
  const chain = new Chain(stepsOf([textFilter('old')]));
  const model = createModel(source, 'a', chain, closing.signal);
  const switcher = new ViewSwitcher(model);
  const before = switcher.present;
  const view = {
    filters: [textFilter('took')],
    templates: [templateOf('took <s> s')],
    columns: ['s'],
  };
  switcher.use(view);
  expect(switcher.present).toEqual(view);
  const next = onward(model, closing.signal);
  const last = next === model ? switcher : new ViewSwitcher(next);
  next.chain.undo();
  expect(last.present).toEqual(before);
});
