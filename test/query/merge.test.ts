// Merged logs, against a naive stable merge that is told each entry's time and reads no text.
import { execFileSync } from 'node:child_process';
import { utimesSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import {
  MergedSource,
  columnSink,
  drain,
  parseColumns,
  parseFieldTest,
  plainSink,
  rowSink,
  textFilter,
} from '../../src/query';
import { readBytes } from '../../src/text';
import { file } from '../support/files';

/** The logs run across a new year, in one zone or another. */
const START = Date.parse('2025-12-31T23:59:50Z');
const MODIFIED = new Date('2026-01-02T12:00:00Z');
const MINUTES_AHEAD = { '+00:00': 0, '+01:00': 60, '-05:00': -300, 'Asia/Kolkata': 330 };
const OFFSETS = { 0: '+00:00', 60: '+01:00', '-300': '-05:00', 330: '+05:30' };
const runs = (share) => ({ numRuns: Math.ceil(fc.readConfigureGlobal().numRuns * share) });

const wallOf = (time, ahead) => new Date(time + 60_000 * ahead).toISOString().slice(0, 19);

function partsOf(time, ahead) {
  const [, day, month, year, clock] = new Date(time + 60_000 * ahead).toUTCString().split(' ');
  return { day, month, year, clock };
}

const FIRST_LINES = {
  plain: (time, ahead, text) => `${wallOf(time, ahead).replace('T', ' ')} INFO ${text}`,
  offset: (time, ahead, text) => `${wallOf(time, ahead)}${OFFSETS[ahead]} WARN ${text}`,
  json: (time, _, msg) => JSON.stringify({ time: new Date(time).toISOString(), msg }),
  epoch: (time, _, msg) => JSON.stringify({ ts: time / 1000, msg }),
  syslog(time, ahead, text) {
    const { day, month, clock } = partsOf(time, ahead);
    return `${month} ${day.replace(/^0/, ' ')} ${clock} box app[7]: ${text}`;
  },
  access(time, ahead, text) {
    const { day, month, year, clock } = partsOf(time, ahead);
    const stamp = `${day}/${month}/${year}:${clock} ${OFFSETS[ahead].replace(':', '')}`;
    return `192.0.2.1 - - [${stamp}] "GET /${text} HTTP/1.1" 200 5`;
  },
};
const NAMES_NO_ZONE = ['plain', 'syslog'];

const anyEntry = fc.record({
  second: fc.nat(20),
  word: fc.constantFrom('ant', 'bee', 'céw'),
  trace: fc.array(fc.constantFrom('  at ant', '\tat cow', 'Caused by: bee', ''), { maxLength: 3 }),
});

const anyLog = fc.record({
  entries: fc.array(anyEntry, { maxLength: 12 }),
  format: fc.constantFrom(...Object.keys(FIRST_LINES)),
  zone: fc.constantFrom(...Object.keys(MINUTES_AHEAD)),
  isSorted: fc.boolean(),
  lineEnd: fc.constantFrom('\n', '\r\n'),
  hasLastLineEnd: fc.boolean(),
  isPacked: fc.boolean(),
});

const anyLogs = fc.array(anyLog, { minLength: 2, maxLength: 5 });

/** Writes a log, and returns its operand and what is true of its entries. */
function write({ entries, format, zone, isSorted, lineEnd, hasLastLineEnd, isPacked }, index) {
  const name = `f${index}.log${isPacked ? '.gz' : ''}`;
  const ordered = isSorted ? entries.toSorted((a, b) => a.second - b.second) : entries;
  let lineCount = 0;
  const facts = ordered.map(({ second, word, trace }) => {
    const time = START + 1000 * second;
    const first = FIRST_LINES[format](time, MINUTES_AHEAD[zone], `${word}-${index}-${lineCount}`);
    const line = lineCount + 1;
    lineCount += 1 + trace.length;
    return { name, time, line, lines: [first, ...trace] };
  });
  const lines = facts.flatMap((entry) => entry.lines);
  const isEnded = lines.length > 0 && (hasLastLineEnd || lines.at(-1) === '');
  const text = lines.join(lineEnd) + (isEnded ? lineEnd : '');
  const path = file(name, isPacked ? gzipSync(text, { level: 1 }) : text);
  utimesSync(path, MODIFIED, MODIFIED);
  // A stamp's own zone wins over the one that is given.
  return { operand: { path, zone: NAMES_NO_ZONE.includes(format) ? zone : '+09:00' }, facts };
}

function naiveMerge(logs) {
  const next = logs.map(() => 0);
  const merged = [];
  for (;;) {
    let best;
    logs.forEach((entries, index) => {
      const entry = entries[next[index]];
      if (entry && !(best?.entry.time <= entry.time)) best = { entry, index };
    });
    if (!best) return merged;
    merged.push(best.entry);
    next[best.index]++;
  }
}

function prepare(logs) {
  const written = logs.map(write);
  return {
    operands: written.map(({ operand }) => operand),
    entries: naiveMerge(written.map(({ facts }) => facts)),
  };
}

/** With `ringBytes` the text passes through memory, and otherwise it is kept as for a window. */
async function printed(operands, sink, filters = [], ringBytes = undefined) {
  const request = { operands, merge: true, rotated: false, filters };
  const source = new MergedSource(request, { ringBytes });
  const parts = [];
  try {
    const write = (bytes) => void parts.push(Buffer.from(bytes));
    await drain(source, { filters, firstLine: 0, sink, write });
    expect([source.problem, source.notes]).toEqual([undefined, []]);
    return Buffer.concat(parts).toString();
  } finally {
    source.close();
  }
}

const anyRing = fc.constantFrom(undefined, 2 ** 21);
const filterFor = (test) => ({ test, not: false, context: 0 });
const textOf = (entries) =>
  entries.flatMap(({ lines }) => lines.map((line) => `${line}\n`)).join('');

function entryRows(entries) {
  const rowsOf = ({ name, line, lines }) =>
    lines.map((text, at) => `${at === 0 ? '*' : ' '}${name}:${line + at} : ${text} \n`);
  return entries.flatMap(rowsOf).join('');
}

const withoutGaps = (rows) => rows.replace(/^ *\n/gm, '');
const hasEntries = (logs) => logs.some(({ entries }) => entries.length > 0);

test('the text is that of a naive stable merge', async () => {
  const check = async (logs, ring) => {
    const { operands, entries } = prepare(logs);
    expect(await printed(operands, plainSink(), [], ring)).toBe(textOf(entries));
  };
  await fc.assert(fc.asyncProperty(anyLogs, anyRing, check), runs(1));
});

test('each row of an extract names its file and its line there', async () => {
  const check = async (logs, word, ring) => {
    const { operands, entries } = prepare(logs);
    const rows = entries.flatMap(({ name, line, lines }) =>
      lines.flatMap((text, at) =>
        text.includes(word) ? `*${name}:${line + at} : ${text} \n` : [],
      ),
    );
    expect(await printed(operands, rowSink(), [textFilter(word)], ring)).toBe(rows.join(''));
  };
  const anyWord = fc.constantFrom('ant', 'bee');
  await fc.assert(fc.asyncProperty(anyLogs, anyWord, anyRing, check), runs(0.4));
});

test('file and line are fields, as columns and in a test', async () => {
  const check = async (logs, ring) => {
    const { operands, entries } = prepare(logs);
    const columns = await printed(operands, columnSink(parseColumns('file,line')), [], ring);
    // In a log of JSON, a line of other text is printed among the columns.
    expect(columns.replaceAll('Caused by: bee\n', '')).toBe(
      entries.map(({ name, line }) => `${name}\t${line}\n`).join(''),
    );
    const { name } = entries.at(-1);
    const filters = [filterFor(parseFieldTest(`file=${name}`))];
    expect(withoutGaps(await printed(operands, rowSink(), filters, ring))).toBe(
      entryRows(entries.filter((entry) => entry.name === name)),
    );
  };
  await fc.assert(fc.asyncProperty(anyLogs.filter(hasEntries), anyRing, check), runs(0.3));
});

function rangeOf(since, until) {
  return {
    filters: Object.entries({ since, until }).map(([kind, second]) =>
      filterFor({ kind, time: `@${START / 1000 + second}` }),
    ),
    holds: ({ time }) => time >= START + 1000 * since && time <= START + 1000 * until,
  };
}

test('a range of time keeps the entries within it, whole and in the same order', async () => {
  const check = async (logs, since, length, ring) => {
    const { operands, entries } = prepare(logs);
    const { filters, holds } = rangeOf(since, since + length);
    expect(withoutGaps(await printed(operands, rowSink(), filters, ring))).toBe(
      entryRows(entries.filter(holds)),
    );
  };
  const logs = anyLogs.filter(hasEntries);
  await fc.assert(fc.asyncProperty(logs, fc.nat(21), fc.nat(10), anyRing, check), runs(0.5));
});

/** A full disk is played by the limit on a file's size. Returns the limit that there was. */
function limitFileSize(bytes) {
  const prlimit = (...args) => execFileSync('prlimit', [`--pid=${process.pid}`, ...args]);
  const old = prlimit('--fsize', '--output=SOFT', '--noheadings').toString().trim();
  prlimit(`--fsize=${bytes}:`);
  return old;
}

test('a full disk keeps the whole lines that were merged, and says so', async () => {
  const word = 'x'.repeat(200);
  const entries = Array.from({ length: 2000 }, (_, second) => ({ second, word, trace: [] }));
  const log = { entries, format: 'plain', zone: '+00:00', lineEnd: '\n' };
  const { operands, entries: merged } = prepare([log, log]);
  const old = limitFileSize(400_000);
  onTestFinished(() => void limitFileSize(old));
  const source = new MergedSource({ operands, merge: true, rotated: false });
  await expect.poll(() => source.document.isFinal).toBe(true);
  const { text } = source.document;
  const whole = textOf(merged);
  expectSameLines(
    Buffer.from(readBytes(text, 0, text.size)).toString(),
    whole.slice(0, whole.lastIndexOf('\n', 399_999) + 1),
  );
  expect(source.problem).toContain('the temporary copy cannot grow');
  source.close();
});

/** Each is compared line by line, since a difference between such texts is too long to show. */
function expectSameLines(found, wanted) {
  const [ours, theirs] = [found, wanted].map((text) => text.split('\n'));
  const at = theirs.findIndex((line, index) => line !== ours[index]);
  const brief = (line) => line && `${line.slice(0, 90)} (${line.length})`;
  expect([at, brief(ours[at]), ours.length]).toEqual([-1, brief(theirs[at]), theirs.length]);
}

async function checkLarge(logs, ring) {
  const { operands, entries } = prepare(logs);
  expectSameLines(await printed(operands, plainSink(), [], ring), textOf(entries));
  const { filters, holds } = rangeOf(3, 15);
  const rows = withoutGaps(await printed(operands, rowSink(), filters, ring));
  expectSameLines(rows, entryRows(entries.filter(holds)));
}

test('lines and traces that are longer than a block stay whole', async () => {
  const anyGrowth = fc.record({
    kind: fc.constantFrom('line', 'line in a trace', 'trace'),
    bytes: fc.constantFrom(262_000, 262_144, 600_000, 2_500_000),
    at: fc.nat(),
  });
  const check = (logs, growths, ring) => {
    const grown = structuredClone(logs);
    for (const [index, { kind, bytes, at }] of growths.entries()) {
      const { entries, format } = grown[index];
      const entry = entries[at % entries.length];
      if (kind === 'trace') entry.trace = Array(bytes >> 7).fill(`  at ${'x'.repeat(100)}`);
      // Fields are read only in the start of a line, where JSON has to end.
      else if (kind === 'line' && !['json', 'epoch', 'access'].includes(format))
        entry.word = 'x'.repeat(bytes);
      else entry.trace.push(` ${'x'.repeat(bytes)}`);
    }
    return checkLarge(grown, ring);
  };
  const logs = fc.array(
    anyLog.filter(({ entries }) => entries.length > 3),
    { minLength: 2, maxLength: 3 },
  );
  const property = fc.asyncProperty(logs, fc.tuple(anyGrowth, anyGrowth), anyRing, check);
  await fc.assert(property, { ...runs(0.1), endOnFailure: true });
});

test('logs of many blocks merge as small ones do', async () => {
  const check = (logs, ring) => {
    const many = ({ entries }) =>
      Array.from({ length: 9000 }, (_, n) => entries[n % entries.length]);
    return checkLarge(
      logs.map((log) => ({ ...log, entries: many(log) })),
      ring,
    );
  };
  const logs = fc.array(
    anyLog.filter(({ entries }) => entries.length > 3),
    { minLength: 2, maxLength: 4 },
  );
  await fc.assert(fc.asyncProperty(logs, anyRing, check), { ...runs(0.03), endOnFailure: true });
});
