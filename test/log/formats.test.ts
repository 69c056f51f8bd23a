// The samples here are model-labelled.
import { expect, test } from 'vitest';
import { Field } from '../../src/log/fields';
import { logOf } from '../../src/log/log';
import { BlockWalker } from '../../src/log/record/walk';
import { entriesOf, withLog } from '../support/log-entries';

const MESSAGES = ['Server is ready', 'disk nearly full', 'Lost the link to db', 'retry 3 of 5'];
const LEVELS = ['info', 'warn', 'error', 'info'];
const UPPER = 'INFO WARN ERROR INFO';
const LOWER = 'info warning error notice';
const STATUS = '200 404 503 200';
const T = '2026-03-01T14:05:3§';

// In a line, § is the entry's number, ¶ its level as the log writes it, and … its message.
// prettier-ignore
const FORMATS: [name: string, line: string, levels: string, time: string, fields?: object][] = [
  ['Apache errors', '[Sun Mar 01 14:05:3§ 2026] [¶] …', LOWER, T],
  ['Apache 2.4 errors', '[Sun Mar 01 14:05:3§.480123 2026] [core:¶] [pid 7:tid 9] …', LOWER, `${T}.480123`],
  ['BGL', '- 177237393§ 2026.03.01 R02-M1-N0 2026-03-01-14.05.3§.675872 R02-M1-N0 RAS KERNEL ¶ …', UPPER, `${T}.675872`],
  ['macOS', 'Mar  1 14:05:3§ air-7 com.apple.cts[43]: …', '', T, { host: 'air-7', program: 'com.apple.cts', pid: '43' }],
  ['Proxifier', '[03.01 14:05:3§] chrome.exe - …', '', T],
  ['Thunderbird', '- 177237393§ 2026.03.01 dn228 Mar 1 14:05:3§ dn228/dn228 crond[2915]: …', '', T, { program: 'crond' }],
  ['Windows CBS', '2026-03-01 14:05:3§, ¶                  CBS    …', 'Info Warning Error Info', T],
  ['Zookeeper', '2026-03-01 14:05:3§,747 - ¶  [Peer[myid=1]/0:0:2181:Election@774] - …', UPPER, `${T}.747`],
  ['nginx errors', '2026/03/01 14:05:3§ [¶] 71#71: …', LOWER, T],
  ['nginx access', '10.0.0.§ - ann [01/Mar/2026:14:05:3§ +0100] "GET /a HTTP/1.1" ¶ 12 "-" "curl/8"', STATUS, `${T}+01:00`, { ip: '10.0.0.§', user: 'ann', path: '/a', agent: 'curl/8' }],
  ['HAProxy', 'Mar  1 14:05:3§ lb haproxy[14]: 10.0.1.2:333 [01/Mar/2026:14:05:2§.655] in web/s1 10/0/30 200 2750', '', T, { program: 'haproxy' }],
  ['Squid', '177237393§.480    120 10.0.0.1 TCP_MISS/200 512 GET http://a.test/ - DIRECT/10.1.1.1 text/html', '', `${T}.480+00:00`],
  ['MySQL', '2026-03-01T14:05:3§.480123Z 0 [¶] [MY-010116] [Server] …', 'System Warning ERROR Note', `${T}.480123Z`],
  ['PostgreSQL', '2026-03-01 14:05:3§.480 UTC [77] ¶:  …', 'LOG WARNING ERROR LOG', `${T}.480Z`],
  ['MongoDB', '{"t":{"$date":"2026-03-01T14:05:3§.480+00:00"},"s":"¶",  "c":"NET","msg":"…"}', 'I W E I', `${T}.480+00:00`, { c: 'NET' }],
  ['RabbitMQ', '2026-03-01 14:05:3§.480123+00:00 [¶] <0.22§.0> …', LOWER, `${T}.480123+00:00`],
  ['Elasticsearch', '[2026-03-01T14:05:3§,480][¶][o.e.n.Node     ] [node-1] …', UPPER, `${T}.480`],
  ['Tomcat', '01-Mar-2026 14:05:3§.480 ¶ [main] org.apache.Catalina.start …', 'INFO WARNING SEVERE INFO', `${T}.480`],
  ['java.util.logging', 'Mar 01, 2026 2:05:3§ PM org.shop.Cart add\n¶: text', 'INFO WARNING SEVERE INFO', T],
  ['Spring Boot', '2026-03-01T14:05:3§.480Z  ¶ 77 --- [   main] o.s.b.Shop   : …', UPPER, `${T}.480Z`],
  ['Ruby Logger', 'I, [2026-03-01T14:05:3§.480123 #77]  ¶ -- : …', UPPER, `${T}.480123`],
  ['Laravel', '[2026-03-01 14:05:3§] production.¶: …', UPPER, T],
  ['PHP', '[01-Mar-2026 14:05:3§ UTC] PHP ¶:  …', 'Notice Warning Error Notice', `${T}Z`],
  ['PHP with a place for its zone', '[01-Mar-2026 14:05:3§ Europe/Paris] PHP ¶:  …', 'Notice Warning Error Notice', T],
  ['Python', '2026-03-01 14:05:3§,480 - shop.cart - ¶ - …', UPPER, `${T}.480`],
  ['Python with its level first', '¶ 2026-03-01 14:05:3§,005 …\nTraceback (most recent call last):\n  File "a.py"\nKeyError: 1', UPPER, `${T}.005`],
  ['Celery', '[2026-03-01 14:05:3§,480: ¶/MainProcess] …', UPPER, `${T}.480`],
  ['Serilog', '2026-03-01 14:05:3§.480 +01:00 [¶] …', 'INF WRN ERR INF', `${T}.480+01:00`],
  ['Serilog console', '[14:05:3§ ¶] …', 'INF WRN ERR INF', T],
  ['CLEF', '{"@t":"2026-03-01T14:05:3§.4801234Z","@mt":"…"¶}', ' ,"@l":"Warning" ,"@l":"Error" ', `${T}.4801234Z`],
  ['env_logger', '[2026-03-01T14:05:3§Z ¶  shop::cart] …', UPPER, `${T}Z`],
  ['tracing', '2026-03-01T14:05:3§.480123Z  ¶ shop::cart: …', UPPER, `${T}.480123Z`],
  ['zap console', '2026-03-01T14:05:3§.480+0100\t¶\tshop/cart.go:4§\t…', UPPER, `${T}.480+01:00`],
  ['klog', '¶0301 14:05:3§.480123       1 cart.go:4§] …', 'I W E I', `${T}.480123`],
  ['logrus', 'time="2026-03-01T14:05:3§Z" level=¶ msg="…" id=§', LOWER, `${T}Z`, { id: '§' }],
  ['slog', '2026/03/01 14:05:3§ ¶ …', UPPER, T],
  ['pino', '{"level":¶,"time":177237393§480,"msg":"…","req":{"id":§}}', '30 40 50 30', `${T}.480+00:00`, { 'req.id': '§' }],
  ['GELF', '{"version":"1.1","short_message":"…","timestamp":177237393§.48,"level":¶}', '6 4 3 5', `${T}.48+00:00`],
  ['journald', '{"__REALTIME_TIMESTAMP":"177237393§480123","PRIORITY":"¶","MESSAGE":"…"}', '6 4 3 5', `${T}.480123+00:00`],
  ['RFC 5424', '<¶>1 2026-03-01T14:05:3§.003Z box shop 77 ID4 [a@1 b="c"] …', '14 12 11 13', `${T}.003Z`, { host: 'box', pid: '77', b: 'c' }],
  ['dmesg -T', '[Sun Mar  1 14:05:3§ 2026] …', '', T],
  ['auditd', 'type=SYSCALL msg=audit(177237393§.480:2§): arch=c000003e uid=§', '', `${T}.480+00:00`, { uid: '§', type: 'SYSCALL' }],
  ['dpkg', '2026-03-01 14:05:3§ …', '', T],
  ['CSV', '2026-03-01 14:05:3§,¶,…', UPPER, T],
  ['quoted CSV', '"§","2026-03-01 14:05:3§","¶","…"', UPPER, T],
  ['a load balancer', 'https 2026-03-01T14:05:3§.186641Z app/lb/50 10.0.0.1:28 0.000 ¶ "GET / HTTP/1.1"', '200 404 503 302', `${T}.186641Z`],
  ['a firewall', 'date=2025-06-01 time=14:05:3§ level=¶ msg="…"', LOWER, '2025-06-01T14:05:3§'],
  ['logfmt with a bare stamp', 'ts=2026-03-01 14:05:3§ level=¶ msg="…"', LOWER, T],
  ['a date at a clock', 'March 1, 2026 at 2:05:3§ PM ¶ …', UPPER, T],
  ['Cisco', '*Mar  1 14:05:3§.480: %LINK-3-UPDOWN: …', '', `${T}.480`],
  ['Chromium', '[7712:7712:0301/14053§.480123:¶:cart.cc(4§)] …', UPPER, `${T}.480123`],
  ['logcat', '03-01 14:05:3§.480  1702  2395 ¶ Shop: …', 'I W E I', `${T}.480`],
  ['Kafka', '[2026-03-01 14:05:3§,480] ¶ …', UPPER, `${T}.480`],
  ['loguru', '2026-03-01 14:05:3§.480 | ¶    | shop.cart:add:4§ - …', UPPER, `${T}.480`],
  ['NLog', '2026-03-01 14:05:3§.4801|¶|Shop.Cart|…', UPPER, `${T}.4801`],
  ['Lambda', '[¶]\t2026-03-01T14:05:3§.480Z\t…', UPPER, `${T}.480Z`],
  ['CRI', '2026-03-01T14:05:3§.480123456Z stdout F ¶ …', UPPER, `${T}.480123456Z`],
  ['docker', '{"log":"¶ text\\n","stream":"stdout","time":"2026-03-01T14:05:3§.48Z"}', UPPER, `${T}.48Z`],
  ['Compose', 'web-1  | 2026-03-01 14:05:3§ ¶ …', UPPER, T],
  ['Django', '[01/Mar/2026 14:05:3§] "GET /a HTTP/1.1" ¶ 12', '200 404 503 302', T],
  ['JavaScript dates', 'Sun Mar 01 2026 14:05:3§ GMT+0100 ¶ …', UPPER, `${T}+01:00`],
  ['German dates', '01.03.2026 14:05:3§ ¶ …', UPPER, T],
  ['French dates', '1 mars 2026 14:05:3§ ¶ …', UPPER, T],
  ['AM and PM', '3/1/2026 02:05:3§ PM ¶ …', UPPER, T],
  ['a date in the message', '2026-03-01 14:05:3§ ¶ due 2031-07-0§ 09:00:00', UPPER, T],
  ['a date in a file name', 'api.log.2026-02-27_13:55:31 2026-03-01 14:05:3§.008 77 ¶ …', UPPER, `${T}.008`],
  ['a level before a stamp in brackets', '[¶ 2026-03-01 14:05:3§ main] …', UPPER, T, { thread: 'main' }],
  ['a level among names in brackets', '2026-03-01 14:05:3§ [main ¶ a.B] …', UPPER, T, { thread: 'main', logger: 'a.B' }],
  ['a level after a channel', '[2026-03-01 14:05:3§] pay-api.¶: …', UPPER, T, { logger: 'pay-api' }],
  ['a level among colons', '2026-03-01 14:05:3§ UTC:10.0.0.1(50):u@db:[13]:¶:  …', 'LOG WARNING ERROR LOG', `${T}Z`, { pid: '13' }],
  ['a level before a slash', '[2026-03-01 14:05:3§ +0200] ¶/Checker: …', 'information warning error notice', `${T}+02:00`, { logger: 'Checker' }],
  ['.NET', '14:05:3§ ¶: …', 'info warn fail info', T],
  ['log4j', '2026-03-01 14:05:3§,100 ¶ [pool-§] com.shop.Repo - …', UPPER, `${T}.100`, { thread: 'pool-§', logger: 'com.shop.Repo' }],
  ['no-break spaces', '2026-03-01\u00a014:05:3§\u00a0¶\u00a0…', UPPER, T],
  ['epoch seconds', '177237393§ ¶ …', UPPER, `${T}+00:00`],
  ['epoch milliseconds', '177237393§480 ¶ …', UPPER, `${T}.480+00:00`],
  ['epoch microseconds', '177237393§480123 ¶ …', UPPER, `${T}.480123+00:00`],
  ['epoch nanoseconds', '177237393§480123456 ¶ …', UPPER, `${T}.480123456+00:00`],
];

test.each(FORMATS)('it reads %s', async (_name, line, levels, time, fields = {}) => {
  const fill = (text, number) =>
    text
      .replaceAll('§', number)
      .replace('¶', levels.split(' ')[number])
      .replace('…', MESSAGES[number]);
  const wanted = { time, ...fields, ...(line.includes('…') && { message: '…' }) };
  const lines = MESSAGES.map((_, number) => fill(line, number));
  expect(await entriesOf(lines, ['level', ...Object.keys(wanted)])).toEqual(
    LEVELS.map((level, number) => [
      levels && level,
      ...Object.values(wanted).map((value) => fill(value, number)),
    ]),
  );
});

const wordsOf = (text) => text.match(/[\p{L}\p{N}]+/gu) ?? [];

test.each(FORMATS.filter(([, line]) => !line.startsWith('{')))(
  'no word of %s is lost',
  async (_name, line, levels) => {
    const lines = MESSAGES.map((message, number) =>
      line.replaceAll('§', number).replace('¶', levels.split(' ')[number]).replace('…', message),
    );
    const kept = await withLog(lines, (document) => {
      const log = logOf(document);
      const fields = log.fieldNames.filter(
        (name) => !['time', 'pattern', 'file', 'line'].includes(name),
      );
      const texts = [];
      new BlockWalker(document.text, log.format).walk(0, (record, startsEntry) => {
        if (!startsEntry) return;
        const stamp = record.bytes.toString('utf8', record.stamp.from, record.stamp.to);
        texts.push(
          [stamp, ...fields, ...fields.map((name) => new Field(name).text(record))].join(' '),
        );
      });
      return texts;
    });
    const lost = lines.map((text, number) => {
      const level = levels.split(' ')[number];
      const first = text.split('\n')[0].replace(line.startsWith('<') ? /^<\d+>1/ : level, ' ');
      return wordsOf(first).filter((word) => !wordsOf(kept[number]).includes(word));
    });
    expect(lost).toEqual([[], [], [], []]);
  },
);

const stamped = (stamps) => stamps.split('|').map((stamp) => `${stamp} box cron[1]: ran`);

// prettier-ignore
test.each([
  ['a new year', 'Dec 31 23:59:58|Dec 31 23:59:59|Jan  1 00:00:01', '2025-12-31 2025-12-31 2026-01-01'],
  ['a late line', 'Feb 28 23:59:58|Mar  1 00:00:01|Feb 28 23:59:59|Mar  1 00:00:02', '2026-02-28 2026-03-01 2026-02-28 2026-03-01'],
  ['midnight', '23:59:58|23:59:59|00:00:01', '2026-02-28 2026-02-28 2026-03-01'],
  ['the newest first', 'Jan  2 10:00:00|Jan  1 10:00:00|Dec 31 10:00:00|Dec 30 10:00:00|Dec 29 10:00:00', '2026-01-02 2026-01-01 2025-12-31 2025-12-30 2025-12-29'],
  ['a day that can be no month', '12/02/2026 10:00:00|13/02/2026 10:00:00', '2026-02-12 2026-02-13'],
])('dates are worked out with %s', async (_name, stamps, dates) => {
  const entries = await entriesOf(stamped(stamps), ['time']);
  expect(entries.map(([time]) => time.slice(0, 10))).toEqual(dates.split(' '));
});

test('a place that is named after each stamp is its zone', async () => {
  const lines = [0, 1].map((second) => `[01-Mar-2026 14:05:0${second} Europe/Paris] started`);
  expect(await withLog(lines, (document) => logOf(document).format.zone)).toBe('Europe/Paris');
});

test('a banner does not decide the format', async () => {
  const banner = '-- Logs begin at Mon 2026-01-05 10:00:00 UTC. --';
  const entries = await entriesOf(
    [banner, ...stamped('Mar  1 10:00:00|Mar  1 10:00:01')],
    ['time'],
  );
  expect(entries.flat()).toEqual(['2026-03-01T10:00:00', '2026-03-01T10:00:01']);
});

test('seconds since boot end at the time of the file', async () => {
  const entries = await entriesOf(['[    0.000000] start', '[   60.000000] up'], ['time']);
  expect(entries.flat()).toEqual(['2026-03-01T19:59:00.000000', '2026-03-01T20:00:00.000000']);
});

test('the order of day and month is said only where it is a guess', async () => {
  const doubtOf = (stamps) =>
    withLog(stamped(stamps), (document) => logOf(document).format && logOf(document).doubt);
  expect(await doubtOf('04.05.2025 10:00:00|04.05.2025 10:00:01')).toContain('day, month, year');
  expect(await doubtOf('14.05.2025 10:00:00|14.05.2025 10:00:01')).toBeUndefined();
});

test.each([
  ['one stamped line', ['2026-03-01 10:00:00 build', 'cc a.c', 'cc b.c', 'ld a b', 'done']],
  ['source code', ['const a = b[1.5];', 'if (error) {', 'log("at 10:00:00");', '}', 'run();']],
  ['prose', ['We met on 1 March 2026 at 10:30.', 'It rained.', 'No error was found.', 'The end.']],
  ['a table of numbers', ['1,2.5,1200', '20260301,3.25,1300', '3,10.11,1400', '4,12.01,1500']],
])('%s makes no log', async (_name, lines) => {
  expect(await entriesOf(lines, ['time', 'level'])).toEqual(lines.map(() => ['', '']));
});

test('a W3C log has the fields that it names', async () => {
  const rows = [200, 500].map((status, second) => `2026-03-01\t14:05:0${second}\t/a\t${status}`);
  const lines = ['#Date: 2026-03-01 14:00:00', '#Fields: date time cs-uri-stem sc-status', ...rows];
  expect(await entriesOf(lines, ['time', 'level', 'cs-uri-stem'])).toEqual([
    ['2026-03-01T14:05:00', 'info', '/a'],
    ['2026-03-01T14:05:01', 'error', '/a'],
  ]);
});

test('dates in some messages give logfmt no stamps', async () => {
  const messages = ['due 2031-07-01 09:00:00', 'due 2031-07-02 09:00:00', 'paid', 'sent'];
  const lines = messages.map((message) => `level=info msg="${message}"`);
  expect(await entriesOf(lines, ['time', 'message'])).toEqual(messages.map((text) => ['', text]));
});

test('a W3C row that does not fit the last list of names takes an earlier one', async () => {
  const lines = [
    '#Fields: date time sc-status',
    '2026-03-01 14:05:00 200',
    '#Fields: date time s-port cs-uri-stem sc-status',
    '2026-03-01 14:05:01 443 /a 404',
    '2026-03-01 14:05:02 500',
  ];
  expect((await entriesOf(lines, ['level'])).flat()).toEqual(['info', 'warn', 'error']);
});

test('an object that breaks off after its first line keeps the keys of that line', async () => {
  const lines = [
    '{"level":"info","msg":"up"}',
    '{"level":"info","msg":"ready"}',
    '{"level":"error","msg":"down",',
    '"stack":["at a",',
  ];
  expect((await entriesOf(lines, ['level', 'message'])).at(-1)).toEqual(['error', 'down']);
});
