// The viewer's model, with no display.
import { writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Chain, stepsOf } from '../../src/gui/viewer/model/chain';
import { createModel } from '../../src/gui/viewer/model/model';
import { Navigation } from '../../src/gui/viewer/model/navigation';
import { describePlace } from '../../src/gui/viewer/model/ranges';
import { Signal } from '../../src/system/signal';
import { textFilter } from '../../src/query';
import { FileSource } from '../../src/text';
import { file, numberedLines } from '../support/files';
import { idle } from '../support/reference';

async function open(text, filters = [], settle = idle) {
  const path = file('a.log', text);
  const source = new FileSource(path);
  const closing = new AbortController();
  const model = createModel(source, 'a.log', new Chain(stepsOf(filters)), closing.signal);
  onTestFinished(() => {
    closing.abort();
    source.close();
  });
  await settle(model.shown.rows);
  const placeOf = (position) => describePlace(model.shown.rows, position);
  async function find(text, { backward = false, reversed = false, syntax = 'literal' } = {}) {
    const term = { text, syntax, caseSensitive: false };
    const { hit, hitCount } = await model.search.next({ term, backward, reversed });
    return hit ? placeOf(hit.from) : `none after ${hitCount}`;
  }
  const at = (line, column = 0) => ({ row: model.shown.rows.keyFromLine(line - 1), at: column });
  return { ...model, path, source, closing, find, at, placeOf };
}

const TEXT = 'a cat\nno\n\ncat and cat\ndog\n';

describe('a search', () => {
  test('goes from hit to hit, counts them, and then starts again', async () => {
    const { find } = await open(TEXT);
    const hits = await Promise.all([1, 2, 3, 4, 5].map(() => find('cat')));
    expect(hits).toEqual(['1.2', '4.0', '4.8', 'none after 3', '1.2']);
  });

  test('for a new string starts at the top, unless the user has placed the cursor', async () => {
    const { find, cursor, at } = await open(TEXT);
    expect([await find('dog'), await find('cat')]).toEqual(['5.0', '1.2']);
    cursor.clickAt(at(2));
    expect(await find('a')).toBe('4.1');
  });

  test('gives a hit in a long line only once the row reaches that far', async () => {
    const { find, shown } = await open(`${'x'.repeat(8e6)}cat\n`, [], (rows) => rows.stop());
    expect(shown.rows.row(0).length).toBeLessThan(8e6);
    await find('cat');
    expect(shown.rows.row(0).length).toBeGreaterThanOrEqual(8e6 + 3);
  });

  test('backward starts at the end', async () => {
    const { find } = await open(TEXT);
    expect([await find('cat', { backward: true }), await find('cat', { backward: true })]).toEqual([
      '4.8',
      '4.0',
    ]);
  });

  test('takes a step back without starting a new series', async () => {
    const { find, selection } = await open(TEXT);
    await find('cat');
    await find('cat');
    expect([await find('cat', { reversed: true }), selection.ranges.length]).toEqual(['1.2', 2]);
  });

  test('moves on from an empty match, and highlights its row', async () => {
    const { find, cursor, at } = await open(TEXT);
    expect([await find('^$', { syntax: 'regexp' }), cursor.target]).toEqual(['3.0', at(3).row]);
    expect(await find('^$', { syntax: 'regexp' })).toBe('none after 1');
  });

  test('in an extract finds only the rows that are shown', async () => {
    const { find } = await open(TEXT, [textFilter('and')]);
    expect(await find('cat')).toBe('4.0');
  });
});

test("hits and the user's selection replace each other", async () => {
  const { find, selection, at } = await open(TEXT);
  await find('cat');
  const range = { from: at(2), to: at(4, 3) };
  selection.select(range);
  expect([selection.ranges, selection.isManual]).toEqual([[range], true]);
  await find('cat');
  expect([selection.ranges, selection.isManual]).toEqual([[{ from: at(4), to: at(4, 3) }], false]);
});

test('new rows reset the cursor and the selection, and interrupt the jobs', async () => {
  const { find, cursor, selection, jobs, source } = await open(TEXT);
  await find('cat');
  const interrupted = [];
  jobs.interrupted.listen((name) => interrupted.push(name));
  const job = jobs.run('Saving', (abort) => new Signal().next(abort));
  source.reload();
  await expect(job).rejects.toMatchObject({ name: 'AbortError' });
  expect([cursor.position, selection.ranges, interrupted]).toEqual([undefined, [], ['Saving']]);
});

test('a new N changes the rows of an extract', async () => {
  const { shown, chain } = await open(TEXT, [textFilter('no')]);
  chain.setContext(1);
  await idle(shown.rows);
  expect([shown.rows.lineCount, shown.rows.matchCount]).toEqual([3, 1]);
});

test('a model that has closed hears no more of its source', async () => {
  const { shown, source, closing } = await open(TEXT);
  const { rows } = shown;
  closing.abort();
  source.reload();
  expect(shown.rows).toBe(rows);
});

describe('a jump', () => {
  /** A view of three lines, which draws at once. */
  function navigate({ shown, cursor, jobs }) {
    const view = {
      drawn: new Signal(),
      moved: new Signal(),
      pageLines: 3,
      hasSize: true,
      unpin() {},
      setFrozen() {},
      toLeftEdge() {},
      bringToTop(position) {
        view.top = position;
        view.drawn.emit();
      },
    };
    return { view, navigation: new Navigation(shown, cursor, jobs, view, expect.unreachable) };
  }

  test('moves the view and the cursor, and says when there is no such line', async () => {
    const model = await open(numberedLines(50));
    const { navigation } = navigate(model);
    expect([await navigation.goToLine(19, 'top'), navigation.topLine]).toEqual([true, 19]);
    expect(model.cursor.target).toBe(model.at(20).row);
    expect([await navigation.goToLine(70, 'top'), navigation.topLine]).toEqual([false, 49]);
  });

  test('in an extract goes to the next row that is shown', async () => {
    const { navigation } = navigate(await open(numberedLines(50), [textFilter('7')]));
    await navigation.goToLine(9, 'top');
    expect(navigation.topLine).toBe(16);
  });

  test('back to the top line follows a reload', async () => {
    const model = await open(numberedLines(50));
    const { navigation, view } = navigate(model);
    await navigation.goToLine(19, 'top');
    writeFileSync(
      model.path,
      numberedLines(50, (line) => `a longer row ${line}`),
    );
    model.source.reload();
    await expect.poll(() => model.placeOf(view.top)).toBe('20.0');
    expect(model.cursor.target).toBeUndefined();
  });

  test('that is waiting is cancelled when the user scrolls', async () => {
    const { navigation, view } = navigate(await open(numberedLines(50)));
    view.hasSize = false;
    const jump = navigation.goToLine(9, 'centre');
    view.moved.emit();
    await expect(jump).rejects.toMatchObject({ name: 'AbortError' });
  });
});
