// A log that is read while it arrives.
import { expect, test } from 'vitest';
import { linesOfClosedEntries } from '../../src/log/entry-lines';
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

test("a pause ends the wait for an entry's trace in a pipe, but not in a file that is being unpacked", async () => {
  const spool = new Spool(new CopyLimit(Infinity, 2 ** 20));
  const text =
    '2026-03-01 10:00:00 INFO up\n2026-03-01 10:00:01 ERROR down\n\tat a.B.c(B.java:1)\n';
  await spool.append(Buffer.from(text), () => {});
  const [unpacked, piped] = (['unpacking', 'piped'] as const).map((arrival) => {
    const document = new Document();
    logOf(document);
    document.update(spool.bytes, false, arrival);
    document.index.record(document.text, 0, 3);
    return document;
  });
  await expect.poll(() => linesOfClosedEntries(piped, 3, 'briefly')).toBe(3);
  expect(linesOfClosedEntries(unpacked, 3, 'briefly')).toBe(1);
});
