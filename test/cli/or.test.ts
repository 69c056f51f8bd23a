// --or keeps what either filter keeps.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Extract, eitherOf, formatRows, textFilter } from '../../src/query';
import { FileSource } from '../../src/text';
import { run, useWarmProcess } from '../support/commands';
import { file } from '../support/files';

useWarmProcess();

const LOG = `2026-03-01 10:00:00 INFO paid user=ann ms=10
2026-03-01 10:00:01 ERROR failed user=bob ms=20
  at cart
2026-03-01 10:00:02 INFO paid user=ann ms=30
2026-03-01 10:00:03 INFO panic user=eve ms=40
`;

function rows(args) {
  file('a.log', LOG);
  const { stdout } = run('xpg', [...args.split(' '), '--stdout', 'a.log']);
  return stdout
    .match(/^.\d+/gm)
    ?.map((each) => each.trim())
    .join(' ');
}

test.each([
  ['--level error --or --matches panic', '*2 3 *5'],
  ['--field user=ann --field ms=10 --or --field ms=20', '*1'],
  ['--field user=ann --not --or --field ms=30', '2 3 *4 5'],
  ['--matches cart --context 1 --or --field ms=10 --or --since 10:00:03', '*1 2 *3 4 *5'],
  ['--level error --or --matches panic --off --field user=ann', '*1 *4'],
])('%s', (args, expected) => expect(rows(args)).toBe(expected));

test.each(['--or --level error', '--level error --or', '--level error --or --or --matches a'])(
  '%s is refused',
  (args) => {
    expect(run('xpg', [...args.split(' '), '--count', file('a.log', LOG)])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--or goes between two filters'),
    });
  },
);

test('a view keeps it in format 2, and a view without it stays in format 1', () => {
  const [either, plain] = [file('either.json', '{"format":1}'), file('plain.json', '{"format":1}')];
  run('xpg', ['--level', 'error', '--or', '--matches', 'panic', '--save-view', either]);
  run('xpg', ['--level', 'error', '--save-view', plain]);
  expect([either, plain].map((path) => JSON.parse(readFileSync(path, 'utf8')).format)).toEqual([
    2, 1,
  ]);
  expect(rows(`--view ${either}`)).toBe('*2 3 *5');
  const written =
    '{"format":2,"filters":[{"kind":"field","value":"ms=10"},{"kind":"level","value":"error","or":true}]}';
  expect(rows(`--view ${file('written.json', written)}`)).toBe('*1 *2 3');
});

test('two texts with one context give the rows of their alternatives in one string', async () => {
  async function printed(document, filters) {
    const extract = new Extract(document, filters);
    while (extract.isBusy || !extract.isComplete) await extract.changed.next();
    const text = Array.from(formatRows(extract, 0, Infinity), (chunk) =>
      Buffer.from(chunk).toString(),
    ).join('');
    extract.close();
    return text;
  }
  const lines = fc.array(fc.constantFrom('a', 'b', 'ab', 'c', 'c', 'c', 'x'), {
    minLength: 1,
    maxLength: 80,
  });
  await fc.assert(
    fc.asyncProperty(lines, fc.nat(3), async (words, context) => {
      const source = new FileSource(file('words', `${words.join('\n')}\n`));
      const first = textFilter('x', { not: true });
      const either = eitherOf(['a', 'b'].map((text) => [textFilter(text, { context })]));
      expect(await printed(source.document, [first, ...either])).toBe(
        await printed(source.document, [first, textFilter('a|b', { context })]),
      );
      source.close();
    }),
  );
});
