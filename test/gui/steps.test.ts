// Steps that are switched, inverted and saved, with no display.
import { expect, onTestFinished, test } from 'vitest';
import { parseViewerOptions } from '../../src/cli/viewer-options';
import {
  Chain,
  inverted,
  markedFiltersOf,
  stepOf,
  stepsOf,
} from '../../src/gui/viewer/model/chain';
import { createModel } from '../../src/gui/viewer/model/model';
import { retainScans } from '../../src/gui/viewer/model/step-scans';
import { filterOf, filterWords, parseFieldTest, textFilter } from '../../src/query';
import { FileSource } from '../../src/text';
import { file, numberedLines } from '../support/files';
import { untilCollected } from '../support/garbage';
import { idle } from '../support/reference';

const since = filterOf({ kind: 'since', time: '12:01:00' });
const until = filterOf({ kind: 'until', time: '12:02:59' });
const errors = filterOf(parseFieldTest('level=error'));
const ann = filterOf(parseFieldTest('user=ann'));

async function open(filters) {
  const lineAt = (n) =>
    `${new Date(Date.UTC(2026, 2, 1, 12, 0, n)).toISOString()} ${n % 10 ? 'INFO' : 'ERROR'} job ${n % 3 ? 'done' : 'late'} user=${n % 4 ? 'bob' : 'ann'}`;
  const source = new FileSource(
    file(
      'a.log',
      numberedLines(600, (line) => lineAt(line - 1)),
    ),
  );
  const closing = new AbortController();
  const { chain, shown } = createModel(
    source,
    'a.log',
    new Chain(stepsOf(filters)),
    closing.signal,
  );
  retainScans(chain, shown, closing.signal);
  onTestFinished(() => {
    closing.abort();
    source.close();
  });
  async function left() {
    await idle(shown.rows);
    const { extract, lineCount } = shown.rows;
    return extract ? extract.linesLeftAfter(extract.filters.length - 1) : lineCount;
  }
  await left();
  return { chain, source, document: source.document, left };
}

test('the text that a reload replaces leaves memory', async () => {
  const { source, left } = await open([errors]);
  source.reload();
  const replaced = new WeakRef(source.document);
  await left();
  source.reload();
  await left();
  await untilCollected(replaced);
});

test('no choice of the steps that are on starts a scan', async () => {
  const late = textFilter('late', { records: true });
  const { chain, document, left } = await open([errors, ann, late, textFilter('job')]);
  const passes = new Set(document.probesInUse.map((probe) => document.usePass(probe)).map(passOf));
  passes.add(passOf(document.usePass()));
  const known = passes.size;
  const usePass = document.usePass.bind(document);
  document.usePass = (probe) => {
    const lease = usePass(probe);
    passes.add(lease.pass);
    return lease;
  };
  for (let choice = 0; choice < 16; choice++) {
    const isOn = (at) => !!(choice & (1 << at));
    chain.set(chain.steps.map((step, at) => ({ ...step, isOn: isOn(at) })));
    const passing = Array.from({ length: 600 }, (_, n) => n).filter((n) =>
      [10, 4, 3].every((every, at) => !isOn(at) || n % every === 0),
    );
    expect(await left()).toBe(passing.length);
  }
  expect(passes.size).toBe(known);
});

function passOf({ pass, release }) {
  release();
  return pass;
}

test('an inverted range keeps just what the range drops, and inverts back', async () => {
  const { chain, left } = await open([since, until]);
  expect(await left()).toBe(120);
  const [{ id, filters }] = chain.steps;
  chain.change(id, { filters: inverted(filters) });
  expect(await left()).toBe(480);
  expect(inverted(chain.filters)).toEqual([since, until]);
});

test('a command line brings back the steps, their grouping and their switches', () => {
  const groups = [[since], [until], [since, until], [errors, ann], inverted([since, until]), [ann]];
  const steps = groups.map((filters, at) => ({ ...stepOf(filters), isOn: ![2, 3].includes(at) }));
  const { view } = parseViewerOptions('xpg', markedFiltersOf(steps).flatMap(filterWords));
  const shape = ({ filters, isOn }) => ({ filters, isOn });
  expect(stepsOf(view.markedFilters).map(shape)).toEqual(steps.map(shape));
  expect(view.filters).toEqual(new Chain(steps).filters);
  expect(() => parseViewerOptions('xpg', ['--outside', '12:00'])).toThrow('FROM..TO');
});
