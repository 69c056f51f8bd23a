// Logs with keys: JSON, tables, pairs and stanzas. The samples here are model-labelled.
import { expect, test } from 'vitest';
import { SampledLines } from '../../src/log/format/sampled-lines';
import { SYNTAXES } from '../../src/log/syntax';
import { useWarmProcess, xpg } from '../support/commands';
import { file } from '../support/files';
import { entriesOf } from '../support/log-entries';

useWarmProcess();

const at = (second: number): string => `2026-02-10T08:00:0${second}Z`;
const asJson = (rows: readonly object[]): string[] => rows.map((row) => JSON.stringify(row));
const columnOf = async (lines: string[], name: string): Promise<string[]> =>
  (await entriesOf(lines, [name])).flat();

function detect(name: string, lines: string[], isForced = false) {
  const sample = new SampledLines(
    lines.map((line) => Buffer.from(line)),
    0,
  );
  return SYNTAXES.find((syntax) => syntax.name === name)?.detect(sample, isForced);
}

test.each([
  ['json', ['{"a":1}', '{"a":2}', '{"a":3}', 'bye'], '75% of the sampled lines are JSON objects.'],
  ['logfmt', ['a=1 b=2'], '100% of the sampled lines start with two key=value pairs.'],
  [
    'csv',
    ['who,ms', 'eve,4'],
    'Line 1 names the 2 columns of 1 sampled row, and "ms" stands above numbers.',
  ],
  ['w3c', ['#Fields: time c-ip', '08:00:00 ::1'], 'A #Fields line names 2 columns.'],
])('%s gives its evidence', (name, lines, evidence) => {
  expect(detect(name, lines)?.evidence).toBe(evidence);
});

test.each([
  ['json', ['{"a":1}', 'b', 'c', 'd']],
  ['logfmt', ['a=1', 'a=2']],
  ['csv', ['who,where', 'eve,Oslo']],
  ['stanzas', ['a=1', 'b=2', '', 'a=3']],
])('%s needs no evidence once it is named', (name, lines) => {
  expect(detect(name, lines)).toBeUndefined();
  expect(detect(name, lines, true)?.layout.syntax).toBe(name);
});

test.each([
  ['Starting mail, queue', `mail | {"time":"${at(1)}","n":1}`, `mail | {"time":"${at(2)}","n":2}`],
  ['Starting mail, queue', `mail | ${at(1)} sent, 4 left`, `mail | ${at(2)} sent, 3 left`],
  ['Connecting to mail, queue', 'mail | sent, 4 left', 'mail | sent, 3 left'],
  ['eve,4,9', 'bob,5,8', 'kim,6,7'],
  ['INFO|up|none', 'WARN|slow|5', 'INFO|fine|6'],
])('"%s" is no row of names', (...lines) => {
  expect(detect('csv', lines)).toBeUndefined();
});

test.each(['4xx', '99%', '404', 'a=b', '(ms)', 'x'.repeat(90)])(
  'a column may be named %s',
  async (name) => {
    expect(await columnOf([`when,${name}`, `${at(1)},7`, `${at(2)},8`], name)).toEqual(['7', '8']);
  },
);

test('a last cell that has no name is the message', async () => {
  const lines = [
    'Level,When,Id',
    `Warning,${at(1)},3,"Fan slow.`,
    'Look at it, soon, today."',
    `Error,${at(2)},4,Fan off.`,
  ];
  expect(await entriesOf(lines, ['Id', 'message'])).toEqual([
    ['3', 'Fan slow.\nLook at it, soon, today.'],
    ['4', 'Fan off.'],
  ]);
});

test.each([
  [';', ['0,5', '1.200,25', '-3'], ['0.5', '1200.25', '-3']],
  ['\t', ['0,5', '12,25', '3'], ['0.5', '12.25', '3']],
  ['\t', ['1,000', '12,250', '3'], ['1,000', '12,250', '3']],
  [';', ['1,2,3', '4,5', '6'], ['1,2,3', '4,5', '6']],
])('between %j the cells %j are %j', async (separator, cells, values) => {
  const lines = [
    `time${separator}n`,
    ...cells.map((cell, second) => at(second) + separator + cell),
  ];
  expect(await columnOf(lines, 'n')).toEqual(values);
});

const ODD_VALUES = [
  '"open',
  'a 7" nail',
  'shut"',
  '"all"',
  'a\tb',
  'two\nlines',
  'D:\\new\\table',
  '=A1',
  '- item',
  ' wide ',
  "'-' is odd",
  'a,b;c|d',
  'bell\x07',
  '',
  'plain',
];

test.each(['csv', 'tsv'])('xpg reads its own %s back', (format) => {
  const rows = ODD_VALUES.map((value) => ({
    time: at(1),
    level: 'warn',
    message: value,
    note: value,
  }));
  const log = file('log', `${asJson(rows).join('\n')}\n`);
  const readBack = (columns: string, ...options: string[]): object[] => {
    const table = file('table', xpg('--output', format, ...options, log).stdout);
    const lines = xpg('--output', 'json', '--columns', columns, table).stdout.trim().split('\n');
    return lines.map((line) => JSON.parse(line));
  };
  expect(readBack('time,level,message,note', '--columns', 'note,time,level,message')).toEqual(rows);
  expect(readBack('message')).toEqual(rows.map(({ message }) => ({ message })));
});

test.each([
  [
    ['"say ""no"""', '"a, b"'],
    ['say "no"', 'a, b'],
  ],
  [['"two', 'lines"'], ['two\nlines']],
  [
    ['C:\\temp\\new', 'LAB\\tom'],
    ['C:\\temp\\new', 'LAB\\tom'],
  ],
])("another program's TSV with %j", async (cells, values) => {
  const rows = cells.map((cell) => (cell === 'lines"' ? cell : `${at(1)}\t${cell}`));
  expect(await columnOf(['time\tmessage', ...rows], 'message')).toEqual(values);
});

test('padding is no part of a cell', async () => {
  const lines = ['time|level|n', `${at(1)}|ERROR|100`, `${at(2)}|INFO |  7`];
  expect(await columnOf(lines, 'n')).toEqual(['100', '7']);
});

test("Zeek's marks, escapes and later names count", async () => {
  const lines = [
    '#separator \\x09',
    '#unset_field\tNONE',
    '#fields\tts\thost\tquery',
    '#types\ttime\taddr\tstring',
    '1770710400.5\tNONE\t"caf\\xc3\\xa9\\x09',
    '1770710401.5\t-\t(empty)',
    '#close\t2026-02-10-08-00-02',
    '#fields\tts\tquery\thost',
    '1770710403.5\tq"\th',
  ];
  expect(await entriesOf(lines, ['time', 'host', 'query'])).toEqual([
    ['2026-02-10T08:00:00.5+00:00', '', '"café\t'],
    ['2026-02-10T08:00:01.5+00:00', '-', ''],
    ['2026-02-10T08:00:03.5+00:00', 'h', 'q"'],
  ]);
});

test.each([
  ['"a ""b"" c"', 'a "b" c'],
  ['"""b"""', '"b"'],
  ['""', ''],
  ['"C:\\logs\\"', 'C:\\logs\\'],
  ['"a \\"b\\" c"', 'a \\"b\\" c'],
])('the W3C string %s', async (string, value) => {
  const lines = ['#Fields: date time x-note sc-status', `2026-02-10 08:00:00 ${string} 404`];
  expect(await entriesOf(lines, ['x-note', 'sc-status'])).toEqual([[value, '404']]);
});

test('a W3C log may say that its times are local', () => {
  const rows = '#Fields: date time action\n2026-02-10 08:00:00 ALLOW\n';
  expect(detect('w3c', rows.split('\n'))?.layout.usualZone).toBe('UTC');
  expect(
    detect('w3c', `#Time Format: Local\n${rows}`.split('\n'))?.layout.usualZone,
  ).toBeUndefined();
});

test.each([
  [
    [{ data: { msg: 'a' } }, { data: { msg: 'b' }, error: { message: 'c' } }],
    ['a', 'b'],
  ],
  [
    [{ msg: null, message: 'a' }, { msg: null }, { msg: 'null' }],
    ['a', '', 'null'],
  ],
  [
    [{ MESSAGE: [...Buffer.from('\x1b[1m"é"\x1b[0m\nx')] }, { MESSAGE: [1, 2] }],
    ['"é"\nx', '[1,2]'],
  ],
])('the messages of %j', async (rows, messages) => {
  expect(await columnOf(asJson(rows), 'message')).toEqual(messages);
});

test.each([
  [{}, 'level', ['\x1b[1m\x1b[33mwarn\x1b[39m', '\x1b[1;31mERROR\x1b[0m'], 'warn error'],
  [{ ProviderName: 'Disk' }, 'Level', [4, 0, 2, 3, 1], 'info info error warn fatal'],
  [{}, 'priority', [0, 1, 5], '  '],
  [{}, 'priority', [6, 1, 6], '  '],
  [{}, 'priority', [6, 3, 6], 'info error info'],
  [{}, 'priority', ['A', 'C', 'D'], '  '],
  [{}, 'priority', ['critical', 'high', 'critical'], '  '],
  [{}, 'priority', ['info', 'err'], 'info error'],
  [{ facility: 3 }, 'priority', [3, 4], 'error warn'],
  [{ _PID: '7' }, 'PRIORITY', ['2', '3'], 'fatal error'],
  [{}, 's', ['N', 'E', 'W', 'S'], '   '],
  [{}, 's', ['I', 'E', 'W'], 'info error warn'],
  [{ ctx: 'conn1' }, 's', ['E', 'W'], 'error warn'],
])('beside %j, %s of %j is "%s"', async (others, key, values, levels) => {
  const lines = asJson(values.map((value) => ({ ...others, [key]: value, msg: 'ran' })));
  expect(await columnOf(lines, 'level')).toEqual(levels.split(' '));
});

test('an object after blanks is an entry, unless it is data or inside another', async () => {
  const lines = [
    '{"level":"info","msg":"a"}',
    '\t{"level":"warn","msg":"b"}',
    '  {"id":4}',
    '{"level":"info","msg":"c","causes":[',
    '  {"level":"warn","msg":"inner"}',
    ']}',
  ];
  expect(await columnOf(lines, 'message')).toEqual(['a', 'b', 'c']);
  expect(await columnOf([' {"id":1}', ' {"id":2}'], 'id')).toEqual(['1', '2']);
});

test.each([
  ['ts=@ job="a b" [warn] pump dry n=2', 'warn', 'pump dry n=2'],
  ['ts=2026-02-10 08:00:00 job=a error pump dry', 'error', 'pump dry'],
  ['ts=@ level=info pump dry', 'info', 'pump dry'],
  ['ts=@ job=a WARN msg="pump dry"', 'warn', 'pump dry'],
  ['ts=@ job=a msg=no ERROR here', '', 'no'],
])('the bare words of %s', async (line, level, message) => {
  const lines = [1, 2].map((second) => line.replace('@', at(second)));
  expect((await entriesOf(lines, ['level', 'message']))[1]).toEqual([level, message]);
});

test("the journal's export gives a value of several lines after its length", async () => {
  const messages = ['say "a"\n\nb=c', 'ten\nbytes!', 'x\n'.repeat(140) + 'y'];
  const lines = messages.flatMap((message, second) => [
    `__REALTIME_TIMESTAMP=177071040${second}000000`,
    'MESSAGE',
    String.fromCharCode(message.length & 255, message.length >> 8).padEnd(8, '\0') + message,
    'PRIORITY=4',
    '',
  ]);
  expect(await entriesOf(lines, ['level', 'message'])).toEqual(
    messages.map((text) => ['warn', text]),
  );
});

test.each([
  [`${at(1)} ERROR no stock`, '  message=sold', '  item=4'],
  [`time=${at(1)} msg=a`, `time=${at(2)} msg=b`],
  ['HOME=/root', 'LANG=C'],
])('"%s" starts no stanza', (...lines) => {
  expect(detect('stanzas', lines)).toBeUndefined();
});

const pair = (key: string, value: object): object => ({ key, value });
const otlpRecord = (n: number): object => ({
  timeUnixNano: n === 0 ? '0' : '1770710400000000000',
  observedTimeUnixNano: '1770710409000000000',
  severityNumber: n % 2 ? 17 : 9,
  body: { stringValue: `step "${n}" ]}` },
  attributes: [
    pair('http.status', { intValue: '503' }),
    pair('user', { kvlistValue: { values: [pair('admin', { boolValue: true })] } }),
    {
      value: { arrayValue: { values: [{ doubleValue: 1.5 }, { stringValue: 'a' }] } },
      key: 'tags',
    },
    pair('none', {}),
  ],
});
const otlpResource = (name: string, count: number): object => ({
  resource: { attributes: [pair('service.name', { stringValue: name })] },
  scopeLogs: [0, 1].map(() => ({
    logRecords: Array.from({ length: count }, (_, n) => otlpRecord(n)),
  })),
});

test("each of OTLP's records is an entry, with its own attributes and those of its resource", () => {
  const batches = [
    { resourceLogs: [otlpResource('till', 2), otlpResource('bank', 2000)] },
    { resourceLogs: [otlpResource('mail', 4)] },
  ];
  const path = file('log', `${asJson(batches).join('\n')}\n`);
  const counts = xpg('--level', 'error', '--count-by', 'service.name', path).stdout;
  expect(counts).toBe('2000\tbank\n4\tmail\n2\ttill\n');
  expect(JSON.parse(xpg('--output', 'json', path).stdout.split('\n')[0])).toMatchObject({
    time: expect.stringContaining(':09'),
    level: 'info',
    message: 'step "0" ]}',
    line: 1,
    fields: {
      'service.name': 'till',
      'http.status': 503,
      user: { admin: true },
      tags: [1.5, 'a'],
      none: null,
    },
  });
});

test('indented OTLP has an entry for each record too', async () => {
  const lines = JSON.stringify({ resourceLogs: [otlpResource('till', 2)] }, null, 2).split('\n');
  expect(await columnOf(lines, 'level')).toEqual(['info', 'error', 'info', 'error']);
});
