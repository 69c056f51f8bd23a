// What a follower makes of a rotation that it sees half done.
import {
  appendFileSync,
  copyFileSync,
  openSync,
  renameSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { nextTurn } from '../../src/system/pacing';
import { FileSource, readBytes } from '../../src/text';
import { FileInput } from '../../src/text/input/raw/file-input';
import { CopyLimit } from '../../src/text/input/raw/spool';
import { Decoding } from '../../src/text/input/reading/decoding';
import { file } from '../support/files';
import { compress, copyAndTruncate, renameAndCreate } from '../support/rotation';

const textOf = ({ document: { text } }) => readBytes(text, 0, text.size).toString();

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
  await expect.poll(() => textOf(source)).toBe('one\ntwo\nthree\n');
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

test('a file of which only a heading was seen is the oldest new copy that starts so', async () => {
  const path = file('f', 'name\n');
  const source = new FileSource(path, { follow: true });
  onTestFinished(() => source.close());
  for (const row of ['ann', 'bob']) {
    writeFileSync(path, `name\n${row}\n`);
    copyAndTruncate(path);
  }
  source.checkFile();
  await expect.poll(() => textOf(source)).toBe('name\nann\nname\nbob\n');
});

test('compressed copies of an empty log do not make an old copy seem new', async () => {
  const path = file('f', 'one\n');
  const source = new FileSource(path, { follow: true });
  onTestFinished(() => source.close());
  for (let turn = 0; turn < 8; turn++) {
    renameAndCreate(path);
    if (turn > 0) compress(`${path}.2`);
    source.checkFile();
  }
  appendFileSync(path, 'two\n');
  copyAndTruncate(path);
  source.checkFile();
  await expect.poll(() => textOf(source)).toBe('one\ntwo\n');
});
