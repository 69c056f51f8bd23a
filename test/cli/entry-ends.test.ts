// Where an entry, or a part of its line, ends without the usual mark.
import { expect, test } from 'vitest';
import { start, useWarmProcess, xpg } from '../support/commands';
import { file, script } from '../support/files';

useWarmProcess();

const STAMP = '2026-05-04T08:00:00Z';

test.each(['é', '€', '売', '😀', 'я'])('%s is whole wherever a runtime cut it', (character) => {
  const bytes = Buffer.from(character);
  const part = (tag, ...pieces) =>
    [`${STAMP} stdout ${tag} `, ...pieces, '\n'].map((each) => Buffer.from(each));
  const cuts = Array.from({ length: bytes.length - 1 }, (_, at) => at + 1);
  const lines = cuts.flatMap((cut) => [
    ...part('P', 'sold ', bytes.subarray(0, cut)),
    ...part('F', bytes.subarray(cut), ' twice'),
  ]);
  const path = file('parts.log', Buffer.concat(lines));
  for (const route of [[], ['--merge']])
    expect(xpg(...route, '--columns', 'message', '--stdout', path).stdout).toBe(
      `sold ${character} twice\n`.repeat(cuts.length),
    );
});

test('a follower prints the last entry of an array that ends with no line feed', async () => {
  const entries = ['a', 'b'].map((msg) => ({ time: STAMP, msg }));
  const path = file('array.json', JSON.stringify(entries, undefined, 2));
  const running = start(script('xpg'), ['--follow', '--columns', 'message', '--stdout', path]);
  await expect.poll(() => running.stdout).toBe('a\nb\n');
});

test("a later file's banner is not in the text of the entry before it", () => {
  file('till.log.1', `${STAMP} ERROR jammed\n`);
  const path = file('till.log', `Till 4.1\n${STAMP} INFO open\n`);
  const rows = xpg('--rotated', '--output', 'json', path).stdout.trim().split('\n');
  expect(rows.map((row) => JSON.parse(row).text)).toEqual([
    `${STAMP} ERROR jammed`,
    'Till 4.1',
    `${STAMP} INFO open`,
  ]);
});

test('an object under `source` hides the file from no filter or format', () => {
  for (const name of ['a', 'b']) file(`d/${name}.log`, `{"time":"${STAMP}","source":{"line":3}}\n`);
  expect(
    xpg('--field', 'source=b.log', '--columns', 'source', '--output', 'json', 'd').stdout,
  ).toBe('{"source":"b.log"}\n');
});
