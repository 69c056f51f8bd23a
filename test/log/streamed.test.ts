// A log whose start has left the memory that it passes through.
import { expect, test } from 'vitest';
import { logOf } from '../../src/log/log';
import { Document } from '../../src/text/document';
import { CopyLimit, Spool } from '../../src/text/input/raw/spool';

test('the first vote on its format stands, if the next can no longer be taken', async () => {
  const line = '2026-03-01 10:00:00 ERROR no room user=ann\n';
  const spool = new Spool(new CopyLimit(Infinity, 2 ** 20));
  const document = new Document();
  async function add(lines) {
    await spool.append(Buffer.from(line.repeat(lines)), () => {});
    document.update(spool.bytes, false, 'piped');
  }
  await add(18_000);
  const { format } = logOf(document);
  spool.releaseBefore(2 ** 19, false);
  await add(15_000);
  expect(logOf(document).format).toBe(format);
  expect(logOf(document).fieldNames).toContain('user');
});
