import { expect, test } from 'vitest';
import { scan } from '../../src/text/scan/scanner';
import { answeredTask } from '../../src/text/scan/tasks';

test('a task ends at each stop, however the blocks are shared out', async () => {
  const taskFor = (firstBlock, blockCount) => answeredTask(firstBlock + blockCount);
  const request = { fromBlock: 3, toBlock: 100, stopsEvery: 24, taskFor };
  const ends = [];
  for await (const end of scan(request, new AbortController().signal)) ends.push(end);
  expect(ends).toEqual(expect.arrayContaining([24, 48, 72, 96, 100]));
});
