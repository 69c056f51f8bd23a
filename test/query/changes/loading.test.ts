// Only the log of a service needs the index of entries.
import { expect, onTestFinished, test } from 'vitest';
import { logOf } from '../../../src/log/log';
import { openSource } from '../../../src/query';
import { findChanges } from '../../../src/query/changes';
import { existingIndex } from '../../../src/query/entry-index/entry-index';
import { file } from '../../support/files';
import { steady } from '../../support/reports';
import { filler, stamped } from './runs-support';

const BUILD = ['$ make all', ...filler(50), 'a.c:3:1: error: no such type', 'make: *** Error 1'];

async function judged(text) {
  const operands = [{ path: file('some.log', text) }];
  const source = openSource({ operands, merge: false, rotated: false }, {});
  onTestFinished(() => source.close());
  const report = await findChanges({ source, filters: [] }, new AbortController().signal, () => {});
  return { report, isIndexed: !!existingIndex(logOf(source.document).format) };
}

test.each([
  ['plain', BUILD],
  ['stamped', stamped(BUILD)],
])('a %s build is explained with no index', async (_, lines) => {
  const { report, isIndexed } = await judged(`${lines.join('\n')}\n`);
  expect(report.findings[0].example.line).toBe(52);
  expect(isIndexed).toBe(false);
});

test('a service that starts like a build is indexed after all', async () => {
  const { report, isIndexed } = await judged(`$ ./serve\n${steady(300)}`);
  expect(report.compared).toMatch(/^Compared 300 entries/);
  expect(isIndexed).toBe(true);
});
