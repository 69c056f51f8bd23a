// Answers from the index of entries, beside answers from the text.
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { logOf } from '../../src/log';
import {
  Extract,
  MergedSource,
  OTHER_PATTERNS,
  SourceCount,
  Totals,
  filterOf,
  findTime,
  parseFieldTest,
  textFilter,
} from '../../src/query';
import { PATTERN, TAKEN, Table } from '../../src/query/count/table';
import { existingIndex, indexOfLog } from '../../src/query/entry-index/entry-index';
import { SegmentStore } from '../../src/query/entry-index/segment-store';
import { Signal } from '../../src/system/signal';
import { bytesIn } from '../../src/text/core/bytes';
import { Document } from '../../src/text/document';
import { START, seeded, stampOf, textOf, wordOf } from '../support/counts';
import { file } from '../support/files';
import { idle } from '../support/reference';

// A filter by pattern builds an index to learn from, so the text's side must be kept from using it.
const answers = vi.hoisted(() => ({ areAllowed: true, given: 0 }));
vi.mock('../../src/query/filter/index-answers', async (importOriginal) => {
  const original = await importOriginal();
  const indexScanner = (...args) => {
    const answer = original.indexScanner(...args);
    return (...blocks) => {
      const result = answers.areAllowed ? answer(...blocks) : undefined;
      answers.given += Number(!!result);
      return result;
    };
  };
  return { ...original, indexScanner };
});

const BLOCK_SIZE = 512;
const ENTRIES = 600;
const never = () => new AbortController().signal;
const runs = (share) => ({ numRuns: Math.ceil(fc.readConfigureGlobal().numRuns * share) });
const at = (second, zone = '') => stampOf(START + 3000 * second) + zone;

const WRITERS = {
  json: (entry) => JSON.stringify(entry),
  text: ({ time, level = '', msg }) => `${time ?? 'never'} ${level.toUpperCase()} ${msg}`,
};

/** The log is in order but for a few strays, and has traces and entries with no time or level. */
function logText({ seed, zones, syntax }, count = ENTRIES) {
  const below = seeded(seed);
  const lines = Array.from({ length: count }, (_, entry) => {
    const second = below(200) === 0 ? below(ENTRIES) : Math.floor((entry * ENTRIES) / count);
    const time = below(200) === 0 ? undefined : at(second, zones[below(zones.length)]);
    const level = ['error', 'warn', 'info', 'info', 'debug', undefined][below(6)];
    const msg = [
      'done',
      `took ${below(99)} ms`,
      `user u${below(9)} left`,
      `the cache of ${wordOf(below(20))} is full`,
    ][below(4)];
    return WRITERS[syntax]({ time, level, msg }) + (below(9) === 0 ? '\n  at trace' : '');
  });
  return Buffer.from(textOf(lines));
}

function documentOf(bytes, size = bytes.length, blockSize = BLOCK_SIZE) {
  const document = new Document(blockSize);
  document.origins.add({ path: 'a.log' }, 0);
  document.update(bytesIn(bytes, 0, size), size === bytes.length);
  return document;
}

async function mergeOf(texts) {
  const operands = texts.map((text, index) => ({ path: file(`${'abc'[index]}.log`, text) }));
  const source = new MergedSource({ operands, merge: true, rotated: false });
  onTestFinished(() => source.close());
  while (!logOf(source.document).isReady) await source.changed.next();
  return source;
}

async function ended(source) {
  while (source.isReading) await source.changed.next();
  return source.document;
}

function pageOut(document) {
  indexOfLog(document).store = new SegmentStore(300);
}

const LEVEL = { kind: 'field', key: 'level' };
const STEP = { kind: 'step', step: 30_000 };
const GROUPINGS = [
  { by: [LEVEL] },
  { by: [{ kind: 'field', key: 'file' }], keepsPlaces: true },
  { by: [PATTERN], keepsTimes: true, keepsPlaces: true },
  { by: [STEP, { kind: 'field', key: 'file' }, LEVEL, TAKEN] },
];

/** A live count goes by the index, and any other by the text. */
function countOf(document, filters, isLive, groupings = GROUPINGS) {
  const totals = new Totals(() => groupings.map((grouping) => new Table(grouping)));
  const source = { document, changed: new Signal() };
  return new SourceCount(source, filters, totals, isLive ? undefined : []);
}

function rowsOfTable(table) {
  const { by, keepsTimes, keepsPlaces } = table.grouping;
  const pairOf = (isKept, pairs, row) => (isKept ? [...pairs.subarray(2 * row, 2 * row + 2)] : []);
  return Array.from({ length: table.size }, (_, row) =>
    [
      ...by.map(({ kind }, dimension) =>
        kind === 'field' ? table.text(row, dimension) : table.number(row, dimension),
      ),
      table.counts[row],
      ...pairOf(keepsTimes, table.times, row),
      ...pairOf(keepsPlaces, table.places, row),
    ].join('|'),
  ).sort();
}

/** Waits for an extract and a count, and closes them. */
async function resultsOf(extract, count) {
  await idle(extract);
  await idle(count);
  expect([extract.failure, count.failure]).toEqual([undefined, undefined]);
  const { selected, matched } = extract.result;
  const { lineCount } = extract.document.index;
  const results = {
    rows: [selected, matched].map((set) => [...set.read(0, lineCount)]),
    size: matched.size,
    tables: count.totals.sums.map(rowsOfTable),
  };
  extract.close();
  count.close();
  return results;
}

function fromIndex(document, filters) {
  return resultsOf(new Extract(document, filters), countOf(document, filters, true));
}

async function fromText(document, filters) {
  answers.areAllowed = false;
  const results = resultsOf(new Extract(document, filters), countOf(document, filters, false));
  return results.finally(() => (answers.areAllowed = true));
}

/** Gives a live count, which holds the index. */
async function indexed(document) {
  const count = countOf(document, [], true);
  await idle(count);
  return count;
}

const anyLog = fc.record({
  seed: fc.nat(),
  zones: fc.constantFrom([''], ['Z'], ['Z', 'Z', '+00:15']),
  syntax: fc.constantFrom(...Object.keys(WRITERS)),
});
const second = fc.integer({ min: -10, max: ENTRIES + 10 });
const anyTime = fc
  .tuple(second, fc.constantFrom('', 'Z', '+00:15'))
  .map(([when, zone]) => at(when, zone));
const timeTest = fc.oneof(
  fc.record({ kind: fc.constantFrom('since', 'until'), time: anyTime }),
  fc.record({
    kind: fc.constant('outside'),
    time: fc.tuple(second, second).map((ends) => ends.map((each) => at(each)).join('..')),
  }),
);
const FIELD_TESTS = [
  ...['level=info', 'level!=warn', 'level~=err'],
  ...['pattern=took <*> ms', 'pattern!=the cache of <*> is full', 'pattern~=left'],
  ...['source=a.log', 'source!=b.log', 'file~=c.'],
];
const anyFilter = fc.oneof(
  { weight: 3, arbitrary: timeTest.map(filterOf) },
  fc.integer({ min: 1, max: 6 }).map((level) => filterOf({ kind: 'level', level })),
  {
    weight: 4,
    arbitrary: fc.constantFrom(...FIELD_TESTS.map((text) => filterOf(parseFieldTest(text)))),
  },
  fc.constant(textFilter('trace', { records: true })),
);
const anyChain = fc.array(
  fc
    .tuple(anyFilter, fc.boolean(), fc.nat(2))
    .map(([each, not, context]) => ({ ...each, not, context })),
  { minLength: 1, maxLength: 3 },
);

test('filters and counts give the same from an index as from the text, also when it is paged out', async () => {
  answers.given = 0;
  await fc.assert(
    fc.asyncProperty(anyLog, anyChain, fc.boolean(), async (log, filters, isPaged) => {
      const bytes = logText(log);
      const document = documentOf(bytes);
      if (isPaged) pageOut(document);
      const holder = await indexed(document);
      const results = await fromIndex(document, filters);
      holder.close();
      expect(results).toEqual(await fromText(documentOf(bytes), filters));
    }),
    runs(0.12),
  );
  expect(answers.given).toBeGreaterThan(0);
});

test('filters and counts that follow a log end with what its whole text gives', () =>
  fc.assert(
    fc.asyncProperty(
      anyLog,
      anyChain,
      fc.boolean(),
      fc.array(fc.tuple(fc.integer({ min: 1, max: 3000 }), fc.boolean()), { maxLength: 6 }),
      async (log, filters, isPaged, growths) => {
        const bytes = logText(log);
        let size = bytes.length >> 2;
        const document = documentOf(bytes, size);
        if (isPaged) pageOut(document);
        const holder = await indexed(document);
        const early = [new Extract(document, filters), countOf(document, filters, true)];
        for (const each of early) await idle(each);
        for (const [growth, waits] of growths) {
          size = Math.min(bytes.length - 1, size + growth);
          document.update(bytesIn(bytes, 0, size), false);
          if (waits) for (const each of [holder, ...early]) await idle(each);
        }
        document.update(bytesIn(bytes, 0, bytes.length), true);
        await idle(holder);
        const results = [await resultsOf(...early), await fromIndex(document, filters)];
        holder.close();
        const expected = await fromText(documentOf(bytes), filters);
        expect(results).toEqual([expected, expected]);
      },
    ),
    runs(0.12),
  ));

test('a merge gives the same from an index that grew with it as from its text', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(anyLog, { minLength: 2, maxLength: 3 }),
      anyChain,
      fc.boolean(),
      async (logs, filters, isPaged) => {
        const texts = logs.map((log) => logText(log, 5000));
        const source = await mergeOf(texts);
        if (isPaged) pageOut(source.document);
        const holder = countOf(source.document, [], true);
        await ended(source);
        await idle(holder);
        const results = await fromIndex(source.document, filters);
        holder.close();
        expect(results).toEqual(await fromText(await ended(await mergeOf(texts)), filters));
      },
    ),
    runs(0.05),
  ));

test('a time is found at the same place in the index as in the text', () =>
  fc.assert(
    fc.asyncProperty(anyLog, fc.array(anyTime, { minLength: 5 }), async (log, times) => {
      const bytes = logText(log);
      const [plain, withIndex] = [documentOf(bytes), documentOf(bytes)];
      pageOut(withIndex);
      (await indexed(withIndex)).close();
      for (const time of [...times, at(5 * ENTRIES)])
        expect(await findTime(withIndex, time, never())).toEqual(
          await findTime(plain, time, never()),
        );
      expect(existingIndex(logOf(plain).format)).toBeUndefined();
    }),
    runs(0.06),
  ));

test('once a log is indexed, a filter by time and a jump to a time read no text', async () => {
  const bytes = Buffer.from(
    textOf(Array.from({ length: 5000 }, (_, second) => `${at(second)} INFO done`)),
  );
  const document = documentOf(bytes);
  const holder = await indexed(document);
  const range = [
    filterOf({ kind: 'since', time: at(4000) }),
    filterOf({ kind: 'until', time: at(4009) }),
  ];
  const offset = bytes.indexOf(at(4005));
  // Only a scan that reads this early entry again will find it in the range.
  bytes.write(at(4005), bytes.indexOf(at(1000)));
  expect((await fromIndex(document, range)).size).toBe(10);
  expect((await findTime(document, at(4005), never())).offset).toBe(offset);
  holder.close();
  expect((await fromText(documentOf(bytes), range)).size).toBe(11);
});

test('the long tail of patterns is one bucket, which a filter selects and late errors stay out of', async () => {
  const below = seeded(7);
  const words = () => Array.from({ length: 5 }, () => wordOf(below(1e6))).join(' ');
  const lines = Array.from({ length: 70_000 }, (_, line) => `${at(line)} INFO ${words()}`);
  lines.push(`${at(70_000)} ERROR the disk is full`, `${at(70_001)} INFO ${words()} user=ann`);
  const bytes = Buffer.from(textOf(lines));
  const whole = () => documentOf(bytes, bytes.length, 1 << 16);
  const count = countOf(whole(), [], true, [{ by: [PATTERN] }]);
  await idle(count);
  const rows = rowsOfTable(count.totals.sums[0]);
  count.close();
  expect(rows).toHaveLength(60_002);
  expect(rows).toContain('the disk is full|1');
  expect(rows).toContain(`${OTHER_PATTERNS}|10001`);
  for (const [tests, size] of [
    [[`pattern=${OTHER_PATTERNS}`], 10_001],
    [[`pattern=${OTHER_PATTERNS}`, 'user=ann'], 1],
  ]) {
    const extract = new Extract(
      whole(),
      tests.map((text) => filterOf(parseFieldTest(text))),
    );
    await idle(extract);
    expect(extract.result.matched.size).toBe(size);
    extract.close();
  }
});
