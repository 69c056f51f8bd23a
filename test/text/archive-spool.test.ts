import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readBytes } from '../../src/text/core/bytes';
import { FileSource } from '../../src/text/input/file-source';
import { MergedSource } from '../../src/query/merge/merged-source';
import { file, scratch } from '../support/files';

const openFiles = () => readdirSync('/proc/self/fd').length;
const ended = (source) => expect.poll(() => source.document.isFinal).toBe(true);

test('a reload lets the old spool go, and a member in its own window outlasts the merge', async () => {
  file('a', '2026-03-01 10:00:00 one\n');
  file('b', '2026-03-01 10:00:01 two\n');
  execFileSync('tar', ['czf', 'all', 'a', 'b'], { cwd: scratch() });
  const source = new MergedSource({
    operands: [{ path: scratch('all') }],
    merge: true,
    rotated: false,
  });
  await ended(source);
  const before = openFiles();
  for (let count = 0; count < 5; count++) {
    source.reload();
    await ended(source);
  }
  await expect.poll(openFiles).toBeLessThanOrEqual(before);
  rmSync(scratch('all'));
  const member = source.files[1];
  const own = new FileSource(member.path, { member });
  source.close();
  await ended(own);
  const { text } = own.document;
  expect(readBytes(text, 0, text.size).toString()).toBe('2026-03-01 10:00:01 two\n');
  own.close();
  await expect.poll(openFiles).toBeLessThanOrEqual(before - 2);
});
