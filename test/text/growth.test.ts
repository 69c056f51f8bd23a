// Work must stay in proportion to the text. These count bytes and lines, and not time.
import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { Extract, textFilter } from '../../src/query';
import { BLOCK_SIZE } from '../../src/text/kernel/kernel';
import { LineSet } from '../../src/text/core/line-set';
import { idle, withDocument } from '../support/reference';

const bytesRead = () => Number(/^rchar: (\d+)/.exec(readFileSync('/proc/self/io', 'utf8'))[1]);

test('a long line is not searched from its start each time it grows', async () => {
  const text = `${'hay '.repeat(3_000_000)}needle\n`;
  async function grow(document, growTo) {
    const extract = new Extract(document, [textFilter('needle')]);
    const before = bytesRead();
    for (let size = 0; size < text.length;) {
      size = Math.min(text.length, size + 131_072);
      growTo(size, false);
      await idle(extract);
    }
    expect([extract.result.matched.size, extract.settledLines]).toEqual([1, 1]);
    expect((bytesRead() - before) / text.length).toBeLessThan(10);
  }
  await withDocument(text, BLOCK_SIZE, grow, 0);
});

test('a match in a long line that has no end yet shows once the line is left alone', async () => {
  const text = `${'hay '.repeat(1000)}needle`;
  async function grow(document, growTo) {
    const extract = new Extract(document, [textFilter('needle')]);
    await idle(extract);
    growTo(text.length, false);
    await expect.poll(() => extract.result.matched.size).toBe(1);
  }
  await withDocument(text, 64, grow, 4000);
});

test.each([
  ['first', (body) => `start needle\n${body}`],
  ['last', (body) => `start\n${body} needle\n`],
])(
  'a long entry is gone over a few times only, with its match on the %s line',
  async (_where, textOf) => {
    const text = textOf(' \n'.repeat(4_000_000));
    const write = vi.spyOn(LineSet.prototype, 'write');
    await withDocument(text, BLOCK_SIZE, async (document) => {
      const extract = new Extract(document, [textFilter('needle', { records: true })]);
      await idle(extract);
      const { lineCount } = document.index;
      expect(extract.result.selected.size).toBe(lineCount);
      expect(
        write.mock.calls.reduce((sum, [from, to]) => sum + to - from, 0) / lineCount,
      ).toBeLessThan(10);
    });
    write.mockRestore();
  },
);
