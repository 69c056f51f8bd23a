// Following a request, choosing a value, counting pairs, the timeline's counts and saved tables.
import { appendFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { withEntryChunks } from '../../src/gui/viewer/features/export/entries';
import { ValueCounter } from '../../src/gui/viewer/features/summary/value-counter';
import { filtersOfRows } from '../../src/gui/viewer/features/summary/value-filters';
import { TimeCounter } from '../../src/gui/viewer/features/timeline/time-counter';
import { sum, wholeCount } from '../../src/gui/viewer/features/timeline/plot';
import { stepWord } from '../../src/gui/viewer/features/timeline/wording';
import { Chain, stepsOf } from '../../src/gui/viewer/model/chain';
import { createModel } from '../../src/gui/viewer/model/model';
import { RequestFollower, entryInRow } from '../../src/gui/viewer/model/request';
import { valueAt } from '../../src/gui/viewer/model/value-at';
import { filterOfValues, splitPair, rangeText, intervalOf, textFilter } from '../../src/query';
import { ROUND_STEPS } from '../../src/query/count/bars';
import { FileSource } from '../../src/text';
import { file } from '../support/files';
import { idle } from '../support/reference';

const START = Date.UTC(2026, 2, 1, 12);
const iso = (second) => new Date(START + 1000 * second).toISOString();
const stamped = (texts, from = 0) => texts.map((text, n) => `${iso(from + n)} ${text}\n`).join('');
const errors = filterOfValues({ key: 'level', values: ['error'], hide: false });

async function open(text, filters = [], options = {}) {
  const path = file('a.log', text);
  const source = new FileSource(path, options);
  const closing = new AbortController();
  const model = createModel(source, 'a.log', new Chain(stepsOf(filters)), closing.signal);
  onTestFinished(() => {
    closing.abort();
    source.close();
  });
  await idle(model.shown.rows);
  return { ...model, path, source, closed: closing.signal };
}

async function linesShown({ shown }) {
  await idle(shown.rows);
  const { rows } = shown;
  const lines = [];
  for (let key = rows.first(); key !== undefined; key = rows.next(key))
    if (rows.row(key).kind === 'line') lines.push(rows.lineOf(key) + 1);
  return lines;
}

describe('following a request', () => {
  test.each([
    ['req-0a1b2c3d-1111-2222-3333-444455556666', [2, 3, 5, 6]],
    ['r7', [2, 3, 5, 6]],
    ['42', [2, 5, 6]],
  ])('%s takes its entries whatever was on, and goes back', async (id, lines) => {
    const log = stamped([
      'INFO idle request_id=other1',
      `INFO asked request_id=${id}`,
      `INFO queue took ${id} in`,
      'ERROR lost request_id=r77',
      `ERROR failed request_id=${id}\n\tat shop.Cart.pay(Cart.java:41)`,
    ]);
    const model = await open(log, [errors]);
    const { chain, shown } = model;
    const follower = new RequestFollower(chain, shown, model.closed);
    expect(entryInRow(shown.rows, shown.rows.keyFromLine(5)).id).toBe(id);
    follower.follow(id);
    await expect.poll(() => shown.since).toBe(START + 1000);
    expect(await linesShown(model)).toEqual(lines);
    follower.goBack();
    expect([follower.id, shown.since, shown.columns]).toEqual([undefined, undefined, undefined]);
    expect(await linesShown(model)).toEqual([4, 5, 6]);
  });
});

test.each([
  ['[req-0a1b2c3d-1111-2222 ann]', '0a1b', 'req-0a1b2c3d-1111-2222'],
  ['GET /v2/0a1b2c3d4e5f60718293/detail', '2c3d', '0a1b2c3d4e5f60718293'],
  ['é {"trace":"ab12","n":1}', 'b12', 'ab12'],
  ['gave up on job_id=j-17.', '17', 'j-17'],
  ['(10.0.0.7:8080): refused', '0.7', '10.0.0.7:8080'],
  ['cannot read /etc/a.conf: gone', 'etc', '/etc/a.conf'],
  ['\x1b[31mjob7:\x1b[0m gone', 'ob7', 'job7'],
  ['a [b]', '[', ''],
])('in %s, the value at %s is "%s"', async (text, part, value) => {
  const { rows } = (await open(`${text}\n`)).shown;
  const place = { row: rows.first(), at: Buffer.from(text).indexOf(part) };
  expect(rangeText(rows, valueAt(rows, place))).toBe(value);
});

describe('Fields', () => {
  const log = stamped([
    'INFO served user=ann code=200 ms=5',
    'INFO served user=ann code=200 ms=7',
    'INFO served user=ann code=500 ms=100',
    'INFO served user=bob code=200 ms=0.5',
    'INFO served user=bob code=500',
    'INFO served code=500 ms=1',
  ]);
  async function listed({ source, shown }, subject) {
    const counter = new ValueCounter(source, shown.filters, subject, { order: 'most', part: '' });
    onTestFinished(() => counter.close());
    await expect.poll(() => counter.snapshot.state).toBe('whole');
    return counter.snapshot.values;
  }
  const cells = ({ value, count, figures }) => [...splitPair(value), count, figures?.sum];

  test('counts pairs, and puts the largest sum first', async () => {
    const rows = await listed(await open(log), { key: 'user', second: 'code', summed: 'ms' });
    expect(rows.map(cells)).toEqual([
      ['ann', '500', 1, 100],
      ['ann', '200', 2, 12],
      ['', '500', 1, 1],
      ['bob', '200', 1, 0.5],
      ['bob', '500', 1, undefined],
    ]);
  });

  test('pairs a field with the pattern, and sums only what the filters take', async () => {
    const model = await open(log, [textFilter('ann')]);
    const rows = await listed(model, { key: 'code', second: 'pattern', summed: 'ms' });
    expect(rows.map(cells)).toEqual([
      ['500', expect.stringMatching(/^served .*ms=<\*>$/), 1, 100],
      ['200', expect.stringMatching(/^served .*ms=<\*>$/), 2, 12],
    ]);
  });

  test.each([
    [[0], false, [3]],
    [[0], true, [1, 2, 4, 5, 6]],
    [[0, 2, 3], false, [3, 4, 6]],
    [[0, 2, 3], true, [1, 2, 5]],
  ])('the pairs in rows %j, hidden: %s, leave lines %j', async (chosen, hide, lines) => {
    const model = await open(log);
    const rows = await listed(model, { key: 'user', second: 'code', summed: 'ms' });
    const values = chosen.map((row) => rows[row].value);
    model.chain.add(filtersOfRows({ keys: ['user', 'code'], values, hide }));
    expect(await linesShown(model)).toEqual(lines);
  });
});

describe('the timeline', () => {
  function count(model, isJob = false) {
    const counter = new TimeCounter(model, () => {}, isJob);
    onTestFinished(() => counter.close());
    return counter;
  }
  function totals(counter) {
    const { bars = [] } = counter.bars(100) ?? {};
    return [sum(bars.map(({ levels }) => sum(levels))), sum(bars.map(wholeCount))];
  }
  const ten = ['ERROR disk', ...Array(9).fill('INFO fine')];

  test('counts the last entries of a followed log that a filter leaves out', async () => {
    const model = await open(stamped(ten), [textFilter('disk', { records: true })], {
      follow: true,
    });
    const counter = count(model);
    await expect.poll(() => totals(counter)).toEqual([1, 10]);
    appendFileSync(model.path, stamped(ten, 10));
    await expect.poll(() => totals(counter)).toEqual([2, 20]);
    appendFileSync(model.path, '\tcaused by the disk\n');
    await expect.poll(() => totals(counter)).toEqual([3, 20]);
  });

  test('goes on through Escape, unless it was asked for', async () => {
    const model = await open(stamped(ten));
    const [unasked, asked] = [count(model), count(model, true)];
    model.jobs.cancel();
    await expect
      .poll(() => [totals(unasked), unasked.incompleteNote])
      .toEqual([[10, 10], undefined]);
    expect(asked.incompleteNote).toContain('stopped');
  });

  test('has bars of the width that was chosen, or the next that fits', async () => {
    const counter = count(await open(stamped(Array(600).fill('INFO fine'))));
    await expect.poll(() => totals(counter)).toEqual([600, 600]);
    const barsOf = (step) => counter.bars(100, { step, most: 400 });
    expect([undefined, 2000, 7000, 1000].map((step) => barsOf(step).step)).toEqual([
      10_000, 2000, 7000, 2000,
    ]);
    expect(barsOf(300_000).bars.map(wholeCount)).toEqual([300, 300]);
    expect(ROUND_STEPS.map((step) => intervalOf(stepWord(step)))).toEqual(ROUND_STEPS);
  });
});

test.each([
  [
    ['level', '*', 'message'],
    'level,n,http.code,late,message\r\ninfo,1,200,,up\r\nwarn,,,"a,b",slow\r\n',
  ],
  [
    undefined,
    /^time,level,message,file,line,n,http.code,late,text\r\n.*,1,1,200,,"\{.*\r\n.*,2,,,"a,b","\{/,
  ],
])('a CSV of the columns %j has a column for each field', async (columns, expected) => {
  const { shown, closed } = await open(
    [
      { level: 'info', msg: 'up', n: 1, http: { code: 200 } },
      { level: 'warn', msg: 'slow', late: 'a,b' },
    ]
      .map((entry) => `${JSON.stringify(entry)}\n`)
      .join(''),
  );
  shown.setColumns(columns);
  let saved = '';
  await withEntryChunks(shown, { format: 'csv', spreadsFields: true }, closed, async (chunks) => {
    saved = Buffer.concat([...chunks]).toString();
  });
  expect(saved).toMatch(expected);
});
