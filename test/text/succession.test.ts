// What a follower makes of a rotation that it sees half done.
import { appendFileSync, copyFileSync, openSync, renameSync, truncateSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { nextTurn } from '../../src/system/pacing';
import { FileSource, readBytes } from '../../src/text';
import { FileInput } from '../../src/text/input/raw/file-input';
import { CopyLimit } from '../../src/text/input/raw/spool';
import { Decoding } from '../../src/text/input/reading/decoding';
import { file } from '../support/files';
import { compress, copyAndTruncate } from '../support/rotation';

test('a copy that was seen before its truncation keeps its text, though an older one is compressed', async () => {
  const path = file('f', 'one\n');
  const source = new FileSource(path, { follow: true });
  onTestFinished(() => source.close());
  copyAndTruncate(path);
  source.checkFile();
  appendFileSync(path, 'two\n');
  renameSync(`${path}.1`, `${path}.2`);
  copyFileSync(path, `${path}.1`);
  source.checkFile();
  truncateSync(path, 0);
  compress(`${path}.2`);
  appendFileSync(path, 'three\n');
  source.checkFile();
  const text = () => readBytes(source.document.text, 0, source.document.text.size).toString();
  await expect.poll(text).toBe('one\ntwo\nthree\n');
});

test('a truncation between a look at a followed file and the read of it is no problem', async () => {
  const path = file('f', 'one\n');
  const input = new FileInput(openSync(path, 'r'), false);
  onTestFinished(() => input.close());
  truncateSync(path, 0);
  const decoding = new Decoding(input, undefined, new CopyLimit());
  await nextTurn();
  expect([decoding.problem, decoding.isBusy, input.check()]).toEqual([
    undefined,
    false,
    'rewritten',
  ]);
});
