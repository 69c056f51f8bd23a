// Access logs, slow queries, syslog's headers and request ids. The samples here are model-labelled.
import { describe, expect, test } from 'vitest';
import { useWarmProcess, xpg } from '../support/commands';
import { file } from '../support/files';
import { entriesOf } from '../support/log-entries';

useWarmProcess();

const STATUSES = ['200', '404', '503', '200'];
const LEVELS = ['info', 'warn', 'error', 'info'];
const CLF = '[01/Mar/2026:10:00:0§ +0000]';
const ISO = '2026-03-01T10:00:0§.120Z';
const HEX = '5d1c0e7a9b3f48c2a6e4d8f0b2c4e6a§';
const UUID = '3f2a9c1e-77b0-4d52-9e18-0a6c5b4d3e2§';
const HAPROXY = `192.0.2.7:4410 [01/Mar/2026:10:00:0§.120] www~ shop/web1 0/0/1/30/31§ ¶ 512 - - ---- 2/2/0/1/0 0/0`;

/** In a line, § is the entry's number and ¶ its status. */
function linesLike(line: string): string[] {
  return STATUSES.map((status, at) => line.replaceAll('§', String(at)).replaceAll('¶', status));
}

async function expectFields(line: string, wanted: Record<string, string>) {
  expect(await entriesOf(linesLike(line), Object.keys(wanted))).toEqual(
    linesLike(Object.values(wanted).join('\n')).map((row) => row.split('\n')),
  );
}

describe('an access log', () => {
  // prettier-ignore
  test.each<[string, string, Record<string, string>]>([
    ['a duration before the request', `192.0.2.7 - ann ${CLF} 31§ "GET /a HTTP/1.1" ¶ 512 "-" "curl"`, { duration: '31§', user: 'ann', agent: 'curl' }],
    ['a duration before the status', `192.0.2.7 - - ${CLF} "GET /a HTTP/1.1" 31§ ¶ 512`, { duration: '31§' }],
    ['a duration at the end', `192.0.2.7 - - ${CLF} "GET /a HTTP/1.1" ¶ 512 "-" "curl" 31§`, { duration: '31§', referrer: '-' }],
    ['a duration under a key', `192.0.2.7 - - ${CLF} "GET /a HTTP/1.1" ¶ 512 "-" "curl" rt=0.31§`, { duration: '0.31§', rt: '0.31§' }],
    ['two sizes at the end', `192.0.2.7 - - ${CLF} "GET /a HTTP/1.1" ¶ 512 "-" "curl" 90 71§`, { duration: '' }],
    ['a list of proxies', `192.0.2.7, 10.0.0.§, 10.0.0.9 - - ${CLF} "GET /a HTTP/1.1" ¶ 512`, {}],
    ['a list with no blanks', `192.0.2.7,10.0.0.§ - - ${CLF} "GET /a HTTP/1.1" ¶ 512`, {}],
    ['blanks in a path', `192.0.2.7 - - ${CLF} "GET /a b c.pdf HTTP/2" ¶ 512`, { path: '/a b c.pdf' }],
    ['Traefik', `192.0.2.7 - - ${CLF} "GET /a HTTP/1.1" ¶ 512 "-" "curl" 7§ "shop@docker" "http://10.0.0.2:80" 31§ms`, { duration: '31§' }],
    ['ingress-nginx', `192.0.2.7 - - ${CLF} "GET /a HTTP/1.1" ¶ 512 "-" "curl" 90 0.31§ [shop-web-80] [] 10.0.0.2:80 512 0.300 ¶ ${HEX}`, { duration: '0.31§', request: HEX }],
    ['HAProxy', `${HAPROXY} "GET /a HTTP/1.1"`, { duration: '31§' }],
    ['HAProxy in syslog', `Mar  1 10:00:0§ lb haproxy[9]: ${HAPROXY} {shop.test|curl 8} "GET /a HTTP/1.1"`, { duration: '31§', host: 'lb' }],
    ['HAProxy in RFC 5424', `<134>1 ${ISO} lb haproxy 9 - - ${HAPROXY} "GET /a HTTP/1.1"`, { duration: '31§' }],
    ['a classic load balancer', `${ISO} shop-lb 192.0.2.7:4410 10.0.0.2:80 0.000041 0.31§ 0.000020 ¶ 200 0 512 "GET /a HTTP/1.1" "curl" - -`, { duration: '0.31§', agent: 'curl' }],
    ['an application load balancer', `https ${ISO} app/shop/1f 192.0.2.7:4410 10.0.0.2:80 0.001 0.31§ 0.000 ¶ - 90 512 "GET /a HTTP/1.1" "curl" - - arn:x "Root=1-69a40e20-5d1c0e7a9b3f48c2a6e4d8f§"`, { duration: '0.31§', request: '1-69a40e20-5d1c0e7a9b3f48c2a6e4d8f§' }],
    ['Envoy', `[${ISO}] "GET /a HTTP/2" ¶ - 0 512 31§ 300 "10.0.0.9" "curl" "${UUID}" "shop" "10.0.0.2:80"`, { ip: '', duration: '31§', agent: 'curl', request: UUID }],
    ['Istio', `[${ISO}] "GET /a HTTP/2" ¶ UF via_upstream - "-" 0 512 31§ - "-" "curl" "${UUID}" "shop"`, { ip: '', duration: '31§' }],
    ['Gin', '[GIN] 2026/03/01 - 10:00:0§ | ¶ |   1.31§s |   192.0.2.7 | GET      "/a"', { bytes: '', duration: '131§' }],
    ['uWSGI', '[pid: 9|app: 0|req: §/§] 192.0.2.7 () {30 vars in 404 bytes} [Sun Mar  1 10:00:0§ 2026] GET /a => generated 512 bytes in 31§ msecs (HTTP/1.1 ¶) 2 headers in 80 bytes', { duration: '31§' }],
    ['no stamp', 'GET /a ¶ 31§.5 ms - 512', { ip: '', bytes: '', duration: '31§.5' }],
  ])('is read with %s', async (_, line, own) => {
    await expectFields(line, { ip: '192.0.2.7', method: 'GET', path: '/a', status: '¶', bytes: '512', ...own });
    expect((await entriesOf(linesLike(line), ['level'])).flat()).toEqual(LEVELS);
  });

  test.each([
    `${ISO} INFO upstream said "GET /a HTTP/1.1" ¶ 512`,
    `${ISO} info GET /a ¶ 3ms`,
    'INFO:     192.0.2.7:4410 - "GET /a HTTP/1.1" ¶ OK',
  ])('is not made of %s', (line) => expectFields(line, { level: 'info', status: '' }));

  test('leaves its other lines their own levels', async () => {
    const lines = [
      ...linesLike(`[${ISO}] "GET /a HTTP/1.1" ¶ 512`),
      '[2026-03-01T10:00:05.000Z] WARN will retry "GET /a HTTP/1.1" 503',
    ];
    expect((await entriesOf(lines, ['level', 'message'])).at(-1)).toEqual([
      'warn',
      'will retry "GET /a HTTP/1.1" 503',
    ]);
  });

  test('has the status of a request that was not understood', async () => {
    const lines = linesLike(`${HAPROXY} "GET /a HTTP/1.1"`);
    lines[1] = lines[1].replace('GET /a HTTP/1.1', '<BADREQ>');
    expect((await entriesOf(lines, ['level'])).flat()).toEqual(LEVELS);
  });

  test("is found in one line among other programs'", async () => {
    const others = Array(60).fill('Mar  1 10:00:00 lb cron[3]: ran');
    const request = linesLike(`Mar  1 10:00:0§ lb haproxy[9]: ${HAPROXY} "GET /a HTTP/1.1"`)[2];
    const entries = await entriesOf([...others, request], ['level', 'duration']);
    expect(entries.at(-1)).toEqual(['error', '312']);
  });
});

describe('pairs on later lines', () => {
  const query = (seconds: string, ...statement: string[]) => [
    '# User@Host: shop[shop] @ localhost []  Id: 7',
    '# Schema:   Killed: 0',
    `# Query_time: ${seconds}  Lock_time: 0.01 Rows_sent: 3`,
    'use shop;',
    'SET timestamp=1772355600;',
    ...statement,
  ];

  test('are fields of a slow query, whose message is the statement', async () => {
    const lines = [
      '# Time: 260301  9:00:07',
      ...query('2.5', 'SELECT 1', '  FROM carts;'),
      ...query('0.5', '# administrator command: Quit;'),
      ...query('0.7', 'SELECT 3;'),
      '# Time: 260301 10:00:09',
      ...query('9', 'SELECT 4;'),
    ];
    const names = ['time', 'Query_time', 'Lock_time', 'Schema', 'User@Host', 'message'];
    const user = 'shop[shop] @ localhost []';
    expect(await entriesOf(lines, names)).toEqual([
      ['2026-03-01T09:00:07', '2.5', '0.01', '', user, 'SELECT 1 FROM carts;'],
      ['2026-03-01T09:00:07', '0.5', '0.01', '', user, 'administrator command: Quit;'],
      ['2026-03-01T09:00:07', '0.7', '0.01', '', user, 'SELECT 3;'],
      ['2026-03-01T10:00:09', '9', '0.01', '', user, 'SELECT 4;'],
    ]);
  });

  test('give the time of a slow query that has no other', async () => {
    expect(await entriesOf(query('1', 'SELECT 1;'), ['time'])).toEqual([
      ['2026-03-01T09:00:00+00:00'],
    ]);
  });

  test('are fields of any text, but a trace has none', async () => {
    const lines = [
      '2026-03-01 10:00:00 INFO order placed',
      '    customer: Ann Lee',
      '    total=12.5 items=3',
      '2026-03-01 10:00:01 ERROR order lost',
      'KeyError: total',
      '    items=4',
      '2026-03-01 10:00:02 INFO idle',
    ];
    expect(await entriesOf(lines, ['customer', 'total', 'items', 'KeyError'])).toEqual([
      ['Ann Lee', '12.5', '3', ''],
      ['', '', '', ''],
      ['', '', '', ''],
    ]);
  });
});

test.each([
  [`{"time":"${ISO}","msg":"m","requestId":"r§"}`, 'r§'],
  [`{"time":"${ISO}","msg":"m","req":{"id":"r§"},"trace":{"id":"t§"}}`, 't§'],
  [`{"time":"${ISO}","msg":"m","trace_id":"0000","X-Request-Id":["r§"]}`, 'r§'],
  [`{"time":"${ISO}","msg":"m","traceparent":"00-${HEX}-00f067aa0ba902b7-01"}`, HEX],
  [`{"time":"${ISO}","msg":"m","request":"GET /a","request_id":"r§"}`, 'GET /a'],
  [`${ISO} INFO paid correlation_id=c§ user=ann`, 'c§'],
  [`${ISO} INFO a.Cart TraceID: abc§ SpanID: 12 paid`, 'abc§'],
  [`${ISO} INFO a.Cart TraceID: SpanID: paid`, ''],
  [`${ISO} 77 INFO nova.api [req-${UUID} ann shop - - -] paid`, `req-${UUID}`],
  [`${ISO} INFO [shop,${HEX},00f067aa0ba902b7] paid`, HEX],
  [`${ISO} INFO request 7 was paid`, ''],
])('the request of %s is "%s"', (line, request) => expectFields(line, { request }));

test.each([
  [`${ISO} tests/cart.py::test_§ FAILED [ 0%]`, 'tests/cart.py::test_§ FAILED [ 0%]'],
  [`${ISO} report§.pdf was sent`, 'report§.pdf was sent'],
  [`${ISO} INFO a.Cart#41 TraceID: abc§ paid`, 'TraceID: abc§ paid'],
  [`${ISO} INFO exited: worker§`, 'exited: worker§'],
  [`${ISO} INFO [views:81] {"user": "ann", "ms": §}`, '{"user": "ann", "ms": §}'],
  [`${ISO} INFO reply={"user": "ann§"}`, 'reply={"user": "ann§"}'],
  [`${ISO} INFO shop: paid §`, 'paid §'],
  [`${ISO} INFO shop.cart paid §`, 'paid §'],
])('the message of %s is "%s"', (line, message) => expectFields(line, { message }));

test('a word that is new on each line is no logger', async () => {
  const lines = Array.from({ length: 30 }, (_, at) => `2026-03-01 10:00:00 INFO job${at}: done`);
  expect((await entriesOf(lines, ['message']))[7]).toEqual(['job7: done']);
});

test("a label in a level's place starts the message", async () => {
  const lines = ['ERROR:  no', 'DETAIL:  Key 7', 'LOG:  up'].map(
    (text) => `2026-03-01 10:00:00 UTC [7] ann@shop ${text}`,
  );
  expect((await entriesOf(lines, ['message', 'pid']))[1]).toEqual(['DETAIL:  Key 7', '7']);
});

describe('syslog', () => {
  test('may have no stamp, host or program by RFC 5424', async () => {
    const lines = [
      '<14>1 2026-03-01T10:00:00Z gw app 1 - - up',
      '<11>1 - - - - - [x@1 a="b\\]"] lost',
    ];
    expect(await entriesOf(lines, ['time', 'level', 'host', 'a', 'message'])).toEqual([
      ['2026-03-01T10:00:00Z', 'info', 'gw', '', 'up'],
      ['', 'error', '', 'b]', 'lost'],
    ]);
    await expectFields('<11>1 - probe fw - - - lost §', {
      level: 'error',
      program: 'fw',
      message: 'lost §',
    });
  });

  test.each([
    ['Mar 01 10:00:0§ api[12]: up', '', 'api'],
    ['2026-03-01T10:00:0§+0100 api[12]: up', '', 'api'],
    ['<14>Mar  1 10:00:0§ kernel: up', '', 'kernel'],
    ['Mar  1 10:00:0§ pm kernel: up', 'pm', 'kernel'],
    ['2026-03-01 10:00:0§ worker[3]: up', '', ''],
  ])('%s has the host "%s" and the program "%s"', (line, host, program) =>
    expectFields(line, { host, program, message: 'up' }),
  );
});

test.each([
  ['1.77235920§25e+09', '2026-03-01T10:00:0§.25+00:00'],
  ['1.77235920§250e+12', '2026-03-01T10:00:0§.250+00:00'],
  ['1.7723592e+09', '2026-03-01T10:00:00+00:00'],
])('%s is an epoch', (stamp, time) => expectFields(`${stamp}\tINFO\tup`, { time }));

test("a burst of the kernel's lines is dated by syslog's stamps, and not by the seconds since boot", () => {
  const lines = Array.from(
    { length: 40 },
    (_, at) => `Mar  7 02:50:22 box kernel: [894.${100000 + 37 * at}] page ${at} is free\n`,
  );
  const { stdout } = xpg('--columns', 'time,program', '--stdout', file('kern.log', lines.join('')));
  expect(stdout).toMatch(/^\d{4}-03-07T02:50:22\tkernel\n/);
});

test("Python's marks under a line of source stay in its trace, in syslog", () => {
  const trace = [
    'ERROR no start',
    'Traceback (most recent call last):',
    '  File "a.py", line 1, in go',
    '    go()',
    '    ~~^^',
    "KeyError: 'port'",
  ];
  const lines = [...Array(20).fill('INFO up'), ...trace].map(
    (text) => `Mar  7 02:50:22 box web[4]: ${text}\n`,
  );
  expect(
    xpg('--level', 'error', '--columns', 'exception', '--stdout', file('f', lines.join(''))).stdout,
  ).toBe('KeyError\n');
});
