// A payload may be a log at any depth.
import { expect, test } from 'vitest';
import { entriesOf } from '../support/log-entries';

const TIME = '2026-03-01T14:00:00Z';
const clock = (n) => `14:00:${String(n).padStart(2, '0')}`;
const levelOf = (n) => (n === 3 ? 'error' : 'info');
const PAYLOADS = {
  JSON: (n) => JSON.stringify({ level: levelOf(n), msg: `step ${n} "done"`, user: `u${n}` }),
  logfmt: (n) => `level=${levelOf(n)} msg="step ${n} \\"done\\"" user=u${n}`,
  text: (n) => `2026-03-01 ${clock(n)} ${levelOf(n).toUpperCase()} step ${n} "done" user=u${n}`,
};
const journal = (n, MESSAGE) =>
  JSON.stringify({
    __REALTIME_TIMESTAMP: `${1772373600 + n}000000`,
    PRIORITY: '6',
    _PID: '7',
    MESSAGE,
  });
const HOLDERS = {
  'the journal': journal,
  stern: (n, message) =>
    JSON.stringify({ message, podName: 'api-7', timestamp: `2026-03-01T${clock(n)}Z` }),
  "a shipper's JSON": (n, message) =>
    JSON.stringify({ '@timestamp': `2026-03-01T${clock(n)}Z`, message }),
  'the journal in a container': (n, text) =>
    `2026-03-01T${clock(n)}.000000000Z stdout F ${journal(n, text)}`,
};
const PREFIXES = {
  'a stamp and a stream': (n) => `2026-03-01T${clock(n)}.5+00:00 api/app/bf58 `,
  'a level': (n) => `2026-03-01 ${clock(n)} INFO [views:81] `,
  'a short stamp after a pod': (n) => `api-7d9f app 03-01 ${clock(n)} `,
  'a name and a stamp': (n) => `[worker ${n}] 2026/03/01 ${clock(n)}: `,
  'a job and its step': (n) => `Unit tests\tRun make\t2026-03-01T${clock(n)}.1234567Z `,
};
const each = (line) => Array.from({ length: 12 }, (_, n) => line(n));
const read = async (lines) =>
  (await entriesOf(lines, ['time', 'level', 'user', 'message'])).map(([time, ...rest]) => [
    time.slice(0, 19),
    ...rest.with(-1, rest.at(-1).replace(/ user=.*/, '')),
  ]);
const WANTED = each((n) => [`2026-03-01T${clock(n)}`, levelOf(n), `u${n}`, `step ${n} "done"`]);

for (const [holder, wrap] of Object.entries(HOLDERS))
  test.each(Object.entries(PAYLOADS))(`%s is read inside ${holder}`, async (_, payload) => {
    expect(await read(each((n) => wrap(n, payload(n))))).toEqual(WANTED);
  });

test.each(Object.entries(PREFIXES))('JSON is read after %s', async (_, prefix) => {
  expect(await read(each((n) => prefix(n) + PAYLOADS.JSON(n)))).toEqual(WANTED);
});

test('one line of JSON is read among lines of text', async () => {
  const lines = each((n) => `2026-03-01T${clock(n)}Z fn/7 ${n === 3 ? PAYLOADS.JSON(n) : 'START'}`);
  expect((await entriesOf(lines, ['level', 'message']))[3]).toEqual(['error', 'step 3 "done"']);
});

test('JSON after a level and a sentence is data', async () => {
  const lines = each((n) => `${TIME} INFO got reply ${PAYLOADS.JSON(n)}`);
  expect((await entriesOf(lines, ['level', 'message']))[3]).toEqual([
    'info',
    `got reply ${PAYLOADS.JSON(3)}`,
  ]);
});

test('a message that only starts with a date stays whole', async () => {
  const lines = each((n) =>
    JSON.stringify({ level: 'warn', msg: `2026-03-01 ${clock(n)} is late` }),
  );
  expect((await entriesOf(lines, ['level', 'message']))[1]).toEqual([
    'warn',
    '2026-03-01 14:00:01 is late',
  ]);
});

test("a level in a program's text counts for more than the journal's usual one", async () => {
  const lines = [journal(0, 'ready'), journal(1, 'ERROR: no stock'), journal(2, 'no error here')];
  expect((await entriesOf(lines, ['level'])).flat()).toEqual(['info', 'error', 'info']);
});

test('a trace within one message gives its exception', async () => {
  const trace = `${PAYLOADS.text(3)}\njava.io.IOException: no\n\tat a.B.c(B.java:1)`;
  const lines = [journal(0, PAYLOADS.text(0)), journal(1, PAYLOADS.text(1)), journal(3, trace)];
  expect((await entriesOf(lines, ['level', 'exception']))[2]).toEqual([
    'error',
    'java.io.IOException',
  ]);
});
