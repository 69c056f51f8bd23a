// Entries are joined within their own stream, whatever other senders write between their lines.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { detailsAt, startOfEntry } from '../../src/log';
import { run, useWarmProcess, xpg } from '../support/commands';
import { seeded } from '../support/counts';
import { file } from '../support/files';
import { entriesOf, withLog } from '../support/log-entries';

useWarmProcess();

const iso = (ms) => new Date(Date.UTC(2026, 2, 1, 14) + ms).toISOString();
const nanos = (ms) => iso(ms).replace('Z', '000000Z');
const streamOf = (sender) => ['stdout', 'stderr'][sender % 2];
const ENVELOPES = {
  cri: [2, (ms, sender, text) => `${nanos(ms)} ${streamOf(sender)} F ${text}`],
  docker: [
    2,
    (ms, sender, text) =>
      JSON.stringify({ log: `${text}\n`, stream: streamOf(sender), time: nanos(ms) }),
  ],
  compose: [
    4,
    (_, sender, text) => `${['web-1 ', '2fa-1 ', 'db-12 ', 'mail-1'][sender]} | ${text}`,
  ],
  swarm: [3, (_, sender, text) => `shop_web.${sender}.k2x@node-1    | ${text}`],
  syslog: [3, (ms, sender, text) => `${iso(ms)} box shop[${70 + sender}]: ${text}`],
  journal: [
    3,
    (ms, sender, text) =>
      JSON.stringify({ timestamp: iso(ms), PRIORITY: '6', _PID: `${sender}`, MESSAGE: text }),
  ],
};

/** Each sender writes entries, of which the errors have traces, and their lines are shuffled together. */
function interleaved([senders, wrap], count, seed) {
  const below = seeded(seed);
  const pending = Array.from({ length: senders }, () => []);
  const entries = [];
  const lines = [];
  while (entries.length < count || pending.some((queue) => queue.length > 0)) {
    const sender = below(senders);
    if (pending[sender].length === 0 && entries.length < count) {
      const id = entries.length;
      const entry = { id, isError: below(4) === 0, lines: [] };
      const trace = [
        `java.io.Io${id}Exception: no`,
        `\tat a.B.c(B.java:${id})`,
        `\tat a.C(z${id}z)`,
      ];
      const first = `${iso(lines.length)} ${entry.isError ? 'ERROR' : 'INFO'} job ${id}`;
      pending[sender] = [first, ...(entry.isError ? trace : [])].map((text) => ({ entry, text }));
      entries.push(entry);
    }
    const next = pending[sender].shift();
    if (next) next.entry.lines.push(lines.push(wrap(lines.length, sender, next.text)) - 1);
  }
  return { entries, lines, text: `${lines.join('\n')}\n` };
}

describe.each(Object.entries(ENVELOPES))('%s', (_, envelope) => {
  const { entries, lines, text } = interleaved(envelope, 6000, 1);
  const errors = entries.filter(({ isError }) => isError);
  const textOf = (chosen) =>
    chosen
      .flatMap((entry) => entry.lines)
      .sort((a, b) => a - b)
      .map((line) => `${lines[line]}\n`)
      .join('');

  test('a filter keeps whole entries, from a file, a pipe and a merge', () => {
    const args = ['--level', 'error', '--plain', '--stdout'];
    const other = entries.map(({ id }) => `${iso(2 * id)} INFO tick\n`).join('');
    expect(xpg(...args, file('log', text)).stdout).toBe(textOf(errors));
    expect(run('xpg', args, { input: text }).stdout).toBe(textOf(errors));
    expect(xpg(...args, '--merge', 'log', file('other', other)).stdout).toBe(textOf(errors));
    const times = xpg('--merge', '--columns', 'time', '--stdout', 'log', 'other').stdout.match(
      /^.{23}/gm,
    );
    expect(times).toEqual(times.toSorted());
    expect(xpg('--level', 'error', '--count', 'log').stdout).toBe(`${errors.length}\n`);
  });

  test('a match in a late line brings its whole entry', () => {
    const chosen = errors.filter((_, index) => index % 300 === 7);
    const term = chosen.map(({ id }) => `z${id}z`).join('|');
    expect(
      xpg('--matches', term, '--records', '--plain', '--stdout', file('log', text)).stdout,
    ).toBe(textOf(chosen));
  });

  test('JSON has each entry once, with its own lines and its exception', () => {
    const rowsOf = (...args) =>
      xpg(...args, '--output', 'json', file('log', text))
        .stdout.trimEnd()
        .split('\n')
        .map((row) => JSON.parse(row));
    expect(rowsOf().map((row) => `${row.text}\n`)).toEqual(entries.map((each) => textOf([each])));
    expect(rowsOf('--level', 'error', '--columns', 'exception')).toEqual(
      errors.map(({ id }) => ({ exception: `java.io.Io${id}Exception` })),
    );
  });

  test("a window finds each line's entry, and its details", () =>
    fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const small = interleaved(envelope, 30, seed);
        const offsets = small.lines.map(
          (_, at) => small.lines.slice(0, at).join('\n').length + Math.sign(at),
        );
        await withLog(small.lines, (document) => {
          for (const { lines: own } of small.entries) {
            for (const line of own)
              expect(startOfEntry(document, offsets[line])).toBe(offsets[own[0]]);
            const rest = detailsAt(document, offsets[own[0]]).filter(({ label }) => label === '');
            expect(rest.map((each) => each.text)).toEqual(
              own.slice(1).map((line) => small.lines[line]),
            );
          }
        });
      }),
      { numRuns: 5 },
    ));
});

describe.each(['cri', 'docker'])('in %s', (name) => {
  const [, wrap] = ENVELOPES[name];
  const served = [0, 1, 2].map((n) => wrap(n, 0, '{"level":"info","msg":"served"}'));
  const read = (...lines) => entriesOf([...served, ...lines], ['level', 'stream', 'message']);

  test.each([0, 1])('a panic is an entry of its own on stream %d', async (sender) => {
    const panic = ['panic: nil map', '', 'goroutine 1 [running]:', 'main.main()', '\tmain.go:4'];
    expect((await read(...panic.map((line) => wrap(9, sender, line)))).slice(3)).toEqual([
      ['fatal', streamOf(sender), 'nil map'],
    ]);
  });

  test('a bare line goes on with the last entry, unless it comes after a pause', async () => {
    expect((await read(wrap(9, 0, 'and more'), wrap(60_000, 0, 'Killed'))).slice(3)).toEqual([
      ['', 'stdout', 'Killed'],
    ]);
  });
});

test('the parts of a line are joined across many lines of the other stream', async () => {
  const line = (stream, rest) => `${nanos(0)} ${stream} ${rest}`;
  const others = Array.from({ length: 300 }, () => line('stderr', 'F {"level":"info","msg":"b"}'));
  const lines = [line('stdout', 'P {"level":"error",'), ...others, line('stdout', 'F "msg":"a"}')];
  const entries = await entriesOf(lines, ['level', 'message']);
  expect([entries[0], entries.length]).toEqual([['error', 'a'], 301]);
});
