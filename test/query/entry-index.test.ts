// Answers from the index of entries, beside answers from the text.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  Extract,
  SourceCount,
  Totals,
  barsOf,
  filterOf,
  parseFieldTest,
  tableForBars,
  textFilter,
} from '../../src/query';
import { Signal } from '../../src/system/signal';
import { bytesIn } from '../../src/text/core/bytes';
import { Document } from '../../src/text/document';
import { START, seeded, stampOf, textOf } from '../support/counts';
import { idle } from '../support/reference';

const BLOCK_SIZE = 256;
const ENTRIES = 1500;
const at = (second, zone = '') => stampOf(START + 1000 * second) + zone;

/** It is in order but for a few strays, and has traces and entries with no time. */
function logText(seed, zones = ['']) {
  const below = seeded(seed);
  const lines = Array.from({ length: ENTRIES }, (_, second) => {
    const time = at(below(300) === 0 ? below(ENTRIES) : second, zones[below(zones.length)]);
    const level = below(5) === 0 ? 'error' : 'info';
    const msg = ['done', `took ${below(99)} ms`, `user u${below(9)} left`][below(3)];
    const entry = below(400) === 0 ? { level, msg: 'when?' } : { time, level, msg };
    return JSON.stringify(entry) + (below(9) === 0 ? '\n  at trace' : '');
  });
  return Buffer.from(textOf(lines));
}

function documentOf(bytes, size = bytes.length) {
  const document = new Document(BLOCK_SIZE);
  document.origins.add({ path: 'log' }, 0);
  document.update(bytesIn(bytes, 0, size), size === bytes.length);
  return document;
}

async function counted(document, filters = []) {
  const source = { document, changed: new Signal() };
  const count = new SourceCount(source, filters, new Totals(() => [tableForBars()]));
  await idle(count);
  return count;
}

async function rowsOf(document, filters) {
  const extract = new Extract(document, filters);
  await idle(extract);
  const { selected, matched } = extract.result;
  const rows = [selected, matched].map((set) => [...set.read(0, document.index.lineCount)]);
  const { size } = matched;
  extract.close();
  return { rows, size };
}

const second = fc.integer({ min: -10, max: ENTRIES + 10 });
const timeTest = fc.oneof(
  fc.record({
    kind: fc.constantFrom('since', 'until'),
    time: fc
      .tuple(second, fc.constantFrom('', 'Z', '+00:15'))
      .map(([when, zone]) => at(when, zone)),
  }),
  fc.record({
    kind: fc.constant('outside'),
    time: fc.tuple(second, second).map((ends) => ends.map((each) => at(each)).join('..')),
  }),
);
const FIELDS = ['level=info', 'level~=err', 'pattern=took <*> ms', 'pattern~=left', 'source=log'];
const filter = fc.oneof(
  { weight: 2, arbitrary: timeTest.map(filterOf) },
  fc.constant(filterOf({ kind: 'level', level: 5 })),
  fc.constantFrom(...FIELDS.map((text) => filterOf(parseFieldTest(text)))),
  fc.constant(textFilter('trace', { records: true })),
);
const chain = fc.array(
  fc
    .tuple(filter, fc.boolean(), fc.nat(2))
    .map(([each, not, context]) => ({ ...each, not, context })),
  { minLength: 1, maxLength: 3 },
);

test('a chain gives the same rows and bars from an index that grew with the log as from the text', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(), fc.boolean(), chain, async (seed, hasZones, filters) => {
      const bytes = logText(seed, hasZones ? ['Z', 'Z', '+00:15'] : undefined);
      const growing = documentOf(bytes, 20_000 + (seed % 999));
      const count = await counted(growing);
      growing.update(bytesIn(bytes, 0, bytes.length), true);
      await idle(count);
      const answers = [];
      for (const document of [growing, documentOf(bytes)]) {
        const rows = await rowsOf(document, filters);
        const bars = await counted(document, filters);
        answers.push({ rows, bars: barsOf(bars.totals.sums[0], bars.clock, 100) });
        bars.close();
      }
      count.close();
      expect(answers[0]).toEqual(answers[1]);
    }),
    { numRuns: 25 },
  ));

test('once a log is indexed, a filter by time reads no text', async () => {
  const bytes = Buffer.from(
    textOf(Array.from({ length: 5000 }, (_, second) => `${at(second)} INFO done`)),
  );
  const document = documentOf(bytes);
  const count = await counted(document);
  const range = [
    filterOf({ kind: 'since', time: at(4000) }),
    filterOf({ kind: 'until', time: at(4009) }),
  ];
  // Only a scan that reads this early entry again will find it in the range.
  bytes.write(at(4005), bytes.indexOf(at(1000)));
  expect((await rowsOf(document, range)).size).toBe(10);
  count.close();
  expect((await rowsOf(documentOf(bytes), range)).size).toBe(11);
});
