// Ordinary logs that have the look of another syntax. The samples here are model-labelled.
import { expect, test } from 'vitest';
import { entriesOf } from '../support/log-entries';

const LEVELS = ['info', 'warn', 'error', 'info'];
const MESSAGES = ['Server is up', 'disk full, 3 left', 'Lost the link', 'retry 3, waiting'];
const TIMES = LEVELS.map((_, second) => `2026-03-01T10:00:0${second}`);
const ENTRIES = LEVELS.map((level, at) => [TIMES[at], level, MESSAGES[at]]);
const COLUMNS = ['time', 'level', 'message'];

/** In a line, § is the entry's number, @ its time, ¶ its level, ^ that in capitals, and … its message. */
function linesLike(line: string): string[] {
  return ENTRIES.map(([time, level, message], at) =>
    line
      .replaceAll('§', String(at))
      .replace('@', time)
      .replace('¶', level)
      .replace('^', level.toUpperCase())
      .replace('…', message),
  );
}

test.each(['^ @ MainThread shop.cart: …', '[^] @ worker cart[7]: …'])(
  'a level before the stamp makes no syslog of %s',
  async (line) => {
    const entries = await entriesOf(linesLike(line), ['level', 'host']);
    expect(entries).toEqual(LEVELS.map((level) => [level, '']));
  },
);

test.each([
  ['@ Order placed: number §', ''],
  ['@ box kernel: number §', 'box'],
  ['@ Box cron[7]: number §', 'Box'],
  ['@+01:00 Box kernel: number §', 'Box'],
  ['<14>@ Box kernel: number §', 'Box'],
  ['Mar  1 10:00:0§ Box kernel: number §', 'Box'],
])('the host of %s is "%s"', async (line, host) => {
  expect((await entriesOf(linesLike(line), ['host'])).flat()).toEqual(LEVELS.map(() => host));
});

test.each(['order-service ¶ @ …', '¶ | @ | …'])('the level in %s is no container', async (line) => {
  expect(await entriesOf(linesLike(line), COLUMNS)).toEqual(ENTRIES);
});

test('a container may be named as a level is', async () => {
  const entries = await entriesOf(linesLike('shop-7d9 alert @ ^ …'), ['container', 'level']);
  expect(entries).toEqual(LEVELS.map((level) => ['alert', level]));
});

test('a banner with a comma makes no table of lines with commas', async () => {
  const banner = 'Shop starting, please wait';
  expect(await entriesOf([banner, ...linesLike('@ ^ …')], COLUMNS)).toEqual(ENTRIES);
  const request =
    '10.0.0.§ - - [01/Mar/2026:10:00:0§ +0000] "GET /a HTTP/1.1" 500 1 "-" "A (B, C)"';
  expect(await entriesOf([banner, ...linesLike(request)], ['level', 'path'])).toEqual(
    LEVELS.map(() => ['error', '/a']),
  );
});

test.each([
  ['time,status,level', '@,20§,¶'],
  ['day,clock,status,level', '2026-03-01,10:00:0§,20§,¶'],
])('the cell after the clock in %s is no fraction', async (names, row) => {
  expect(await entriesOf([names, ...linesLike(row)], ['time', 'status'])).toEqual(
    TIMES.map((time, at) => [time, `20${at}`]),
  );
});

test('a fraction after a comma, which has no name above it, moves no level', async () => {
  expect(await entriesOf(['time,level,message', ...linesLike('@,120,^,…')], COLUMNS)).toEqual(
    ENTRIES.map(([time, ...rest]) => [`${time}.120`, ...rest]),
  );
});

test.each(['{"id":§,"items":[1]}', '{"id": §, "born": "2020-01-1§T08:00:00Z"}', 'user=ann id=§'])(
  '%s under each stamped line is a part of its entry',
  async (data) => {
    expect(await entriesOf(linesLike(`@ ^ …\n${data}`), COLUMNS)).toEqual(ENTRIES);
  },
);

test.each(['{"time":"2026-03-01T11:00:00","load":§}', '{"level":"info","msg":"ran"}'])(
  '%s between stamped lines is an entry',
  async (entry) => {
    expect(await entriesOf(linesLike(`@ ^ …\n${entry}`), ['message'])).toHaveLength(8);
  },
);

test.each([
  ['"date":177235920§', '+00:00'],
  ['"timestamp":"@"', ''],
])("a copy of Docker's log has its time in %s", async (member, offset) => {
  const lines = linesLike(`{${member},"log":"^ …\\n","stream":"stdout"}`);
  expect(await entriesOf(lines, COLUMNS)).toEqual(
    ENTRIES.map(([time, ...rest]) => [time + offset, ...rest]),
  );
});

test.each(['"level":6§', '"severity":§.5', '"level":§8000'])(
  'the numbers of %s are on no scale of levels',
  async (member) => {
    const entries = await entriesOf(linesLike(`{${member},"msg":"read"}`), ['level']);
    expect(entries.flat()).toEqual(['', '', '', '']);
  },
);

test.each([80, 8])("syslog's priority from %i on gives way to its severity", async (facility) => {
  const lines = [6, 4, 3, 6].map((severity) =>
    JSON.stringify({ priority: facility + severity, severity, message: 'ran' }),
  );
  expect((await entriesOf(lines, ['level'])).flat()).toEqual(LEVELS);
});

test('a level word that one entry has does not beat the number that all have', async () => {
  const lines = [30, 40, 50, 30].map((level) =>
    JSON.stringify({ level, msg: 'ran', logLevel: level === 50 ? 'debug' : undefined }),
  );
  expect((await entriesOf(lines, ['level'])).flat()).toEqual(LEVELS);
});
