// Every syntax gives the same entries, by every route.
import { appendFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { columnSink, drain, filterOf, openSource } from '../../src/query';
import { run, start, useWarmProcess, xpg } from '../support/commands';
import { file, numberedLines, script } from '../support/files';
import { WRITERS, seededEntries, written } from '../support/syntax-samples';

useWarmProcess();

const COLUMNS = ['line', 'time', 'level', 'user'];
const rowOf = ({ line, time, level, user }) => `${line}\t${time}\t${level}\t${user}\n`;
const inMilliseconds = (rows) => rows.replace(/000000Z/g, 'Z');

/** It reads in this process, and gives the source so that a follower can be fed. */
function reading(path, request = {}, filters = []) {
  const source = openSource({ operands: [{ path }], ...request }, {});
  const read = { rows: '', source };
  const write = (chunk) => (read.rows += inMilliseconds(Buffer.from(chunk).toString()));
  read.done = drain(source, { filters, firstLine: 0, sink: columnSink(COLUMNS), write }).finally(
    () => source.close(),
  );
  return read;
}

async function rowsOf(...args) {
  const read = reading(...args);
  await read.done;
  return read.rows;
}

describe.each(Object.entries(WRITERS))('%s', (_, writer) => {
  test('has its entries, across the edges of blocks, from a file, a copy, a merge and a pipe', async () => {
    const { text, entries } = written(writer, seededEntries(9000));
    const rows = entries.map(rowOf).join('');
    const path = file('log', text);
    expect(await rowsOf(path)).toBe(rows);
    expect(await rowsOf(file('log.gz', gzipSync(text)))).toBe(rows);
    expect(await rowsOf(path, { merge: true })).toBe(rows);
    const errors = entries
      .filter(({ level }) => level === 'error')
      .map(rowOf)
      .join('');
    const piped = run('xpg', ['--level', 'error', '--columns', COLUMNS.join(), '--stdout'], {
      input: text,
    });
    expect({ ...piped, stdout: inMilliseconds(piped.stdout) }).toEqual({
      status: 0,
      stdout: errors,
      stderr: '',
    });
  });

  test('is the same to a follower, wherever its writer pauses', async () => {
    const check = async (seed, cuts, merge) => {
      const { text, entries } = written(writer, seededEntries(40, seed));
      const bytes = Buffer.from(text);
      const ends = [
        ...cuts.map((cut) => Math.ceil(bytes.length * (0.5 + cut / 2000))).sort((a, b) => a - b),
        bytes.length,
      ];
      const path = file(`log${seed}`, bytes.subarray(0, ends[0]));
      const read = reading(path, { follow: true, merge });
      for (let at = 1; at < ends.length; at++) {
        await expect.poll(() => read.rows).not.toBe('');
        appendFileSync(path, bytes.subarray(ends[at - 1], ends[at]));
        read.source.checkFile();
        await new Promise(setImmediate);
      }
      await expect.poll(() => read.rows).toBe(entries.map(rowOf).join(''));
      read.source.setFollowing(false);
      await read.done;
    };
    await fc.assert(
      fc.asyncProperty(
        fc.nat(),
        fc.array(fc.nat(999), { minLength: 1, maxLength: 3 }),
        fc.boolean(),
        check,
      ),
      { numRuns: 4, endOnFailure: true },
    );
  });

  test('keeps its words, and its traces whole', () => {
    const { text, entries } = written(writer, seededEntries(60));
    const path = file('log', text);
    const count = (...args) => Number(xpg(...args, '--count', path).stdout);
    expect(count('--field', 'message~=said "no", twice')).toBe(
      entries.filter(({ words }) => words.includes('"no"')).length,
    );
    const errors = entries.filter(({ level }) => level === 'error');
    const tail = entries.at(-1).level === 'error' ? (writer.tail?.length ?? 0) : 0;
    expect(xpg('--level', 'error', '--plain', '--stdout', path).stdout.match(/\n/g)).toHaveLength(
      errors.reduce((sum, { lineCount }) => sum + lineCount, tail),
    );
  });
});

test('files of all the syntaxes merge into one log', () => {
  const entries = seededEntries(300);
  const paths = Object.values(WRITERS).map((writer, index) =>
    file(`logs/${index}`, written(writer, entries).text),
  );
  const errors = entries.filter(({ level }) => level === 'error');
  const { stdout } = xpg(
    '--merge',
    '--level',
    'error',
    '--columns',
    'time,user',
    '--stdout',
    ...paths,
  );
  expect(inMilliseconds(stdout)).toBe(
    errors.map(({ time, user }) => `${time}\t${user}\n`.repeat(paths.length)).join(''),
  );
});

test.each([
  ['text', 'json'],
  ['json', 'text'],
  ['logfmt', 'json'],
])('a log may change from %s to %s after the part that is voted on', async (first, second) => {
  const entries = seededEntries(30_000);
  const lines = (entry) => WRITERS[entry.time < entries[25_000].time ? first : second].lines(entry);
  const { text, entries: placed } = written({ lines }, entries);
  const rows = placed
    .filter(({ level }) => level === 'error')
    .map(rowOf)
    .join('');
  const filters = [filterOf({ kind: 'level', level: 5 })];
  expect(await rowsOf(file('log', text), {}, filters)).toBe(rows);
  expect(await rowsOf(file('log.gz', gzipSync(text)), { merge: true }, filters)).toBe(rows);
});

test('lines that fit no format are told of, if they are many', () => {
  const stamped = written(WRITERS.text, seededEntries(20_000)).text;
  const text = stamped + numberedLines(20_000, (line) => `unit ${line} | something else entirely`);
  for (const result of [
    xpg('--level', 'error', '--count', file('log', text)),
    xpg('--merge', '--level', 'error', '--count', 'log'),
  ])
    expect(result.stderr).toMatch(/About [2-6]0% of its lines fit no format/);
  // A pipe tells as soon as the share of what it has brought is large enough.
  expect(run('xpg', ['--level', 'error', '--count'], { input: text }).stderr).toMatch(
    /About [1-6]0% of its lines fit no format/,
  );
  expect(xpg('--level', 'error', '--count', file('log', stamped)).stderr).toBe('');
});

test("an envelope's keys stay, beside those of its payload", () => {
  const columnsOf = (name, columns) =>
    xpg(
      '--columns',
      columns,
      '--stdout',
      file('log', written(WRITERS[name], seededEntries(9)).text),
    ).stdout.split('\n')[0];
  expect(columnsOf('JSON in CRI', 'stream')).toBe('stdout');
  expect(columnsOf('JSON in Docker', 'stream,level')).toBe('stderr\tinfo');
  expect(columnsOf('kubectl', 'pod,container')).toMatch(/^shop-7d9-u\d+\tapp$/);
  expect(columnsOf('JSON in RFC 5424', 'host,program,b')).toBe('box\tshop\t]');
});

test('the parts of a line are joined across a line of the other stream', () => {
  const line = (stream, rest) => `2026-03-01T14:00:00.000000001Z ${stream} ${rest}\n`;
  const path = file(
    'log',
    line('stdout', 'P {"level":"error",') +
      line('stderr', 'F {"level":"info","msg":"b"}') +
      line('stdout', 'F "msg":"a"}'),
  );
  expect(xpg('--columns', 'line,level,message', '--stdout', path).stdout).toBe(
    '1\terror\ta\n2\tinfo\tb\n',
  );
});

test('a row of CSV is found in a cell that looks like rows, and after a quote that never closes', () => {
  const path = file(
    'log',
    'time,level,message\n2026-03-01 10:00:00,info,"a\n2026-03-01 10:00:01,error,b\nc"\n2026-03-01 10:00:02,warn,"open\n2026-03-01 10:00:03,error,5" disk, or more\n',
  );
  expect(xpg('--columns', 'line,level', '--stdout', path).stdout).toBe(
    '2\tinfo\n5\twarn\n6\terror\n',
  );
});

test('a W3C log is in UTC, and its directives count wherever they come', async () => {
  const path = file(
    'log',
    '#Date: 2020-05-04 23:00:00\n#Fields: time sc-status\n23:00:01 200\n00:00:02 404\n',
  );
  const follower = start(
    script('xpg'),
    ['--follow', '--since', '2020-05-04 23:00 UTC', '--columns', 'time,level', '--stdout', path],
    { env: { TZ: 'Asia/Tokyo' } },
  );
  const first = '2020-05-04T23:00:01\tinfo\n2020-05-05T00:00:02\twarn\n';
  await expect.poll(() => follower.stdout).toBe(first);
  appendFileSync(
    path,
    '#Date: 2020-06-01 08:00:00\n#Fields: s-port time sc-status\n443 08:00:01 500\n',
  );
  await expect.poll(() => follower.stdout).toBe(`${first}2020-06-01T08:00:01\terror\n`);
  expect(xpg('--merge', '--level', 'error', '--columns', 's-port', '--stdout', path).stdout).toBe(
    '443\n',
  );
});

test('of a repeated key in JSON the last counts', () => {
  expect(
    xpg(
      '--columns',
      'a,level',
      '--stdout',
      file('log', '{"a":1,"level":"info","a":2,"level":"warn"}\n'),
    ).stdout,
  ).toBe('2\twarn\n');
});

test.each([
  ['a banner', 'Shop starting, please wait\n', ''],
  ['a line of a trace', '', '  File "a.py", line 4, in pay\nno stock, try later\n'],
])('%s with a comma is no row of names', (_, banner, trace) => {
  const entry = (second) => `2026-03-01 10:00:0${second},120 INFO step ${second}\n`;
  const path = file('log', banner + entry(0) + trace + [1, 2, 3, 4, 5].map(entry).join(''));
  expect(xpg('--count-by', 'level', path).stdout).toBe('6\tinfo\n');
});
