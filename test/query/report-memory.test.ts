// What a report leaves behind.
import { test } from 'vitest';
import { findChanges } from '../../src/query/changes';
import { FileSource } from '../../src/text';
import { file } from '../support/files';
import { untilCollected } from '../support/garbage';

const never = new AbortController().signal;

test('a report does not keep its log in memory', async () => {
  async function report() {
    const source = new FileSource(file('a.log', '2026-03-01 10:00:00 INFO done\n'));
    await findChanges({ source, filters: [] }, never, () => {});
    source.close();
    return new WeakRef(source.document);
  }
  await untilCollected(await report());
});
