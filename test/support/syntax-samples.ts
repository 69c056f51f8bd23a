// One shop's log, written in each syntax as the real thing looks. The samples are model-labelled.
import { seeded } from './counts';

const START = Date.UTC(2026, 2, 1, 14);
const TRACE = [
  'java.lang.IllegalStateException: pool "main" is closed',
  '\tat shop.db.Pool.take(Pool.java:88)',
  '\tat shop.Cart.pay(Cart.java:41)',
  'Caused by: java.net.SocketTimeoutException: read timed out',
  '\t... 12 more',
];
const WORDS = [
  'order stored',
  'said "no", twice',
  'café; crème',
  'path C:\\tmp is full',
  'cart emptied',
];

export function seededEntries(count, seed = 1) {
  const below = seeded(seed);
  return Array.from({ length: count }, (_, index) => {
    const level = ['info', 'info', 'debug', 'warn', 'error'][index < 5 ? index : below(5)];
    return {
      time: new Date(START + 1000 * index + 1 + below(900)).toISOString(),
      level,
      words: WORDS[below(WORDS.length)],
      user: `u${below(40)}`,
      trace: level === 'error' && below(2) === 0 ? TRACE : [],
      isSplit: below(6) === 0,
    };
  });
}

const objectOf = ({ time, level, words, user, trace }) => ({
  time,
  level,
  msg: words,
  user,
  tags: [{ name: 'a}' }, { name: 'b' }],
  ...(trace.length > 0 && { stack: trace.join('\n') }),
});
const asJson = (entry) => [JSON.stringify(objectOf(entry))];
const asText = ({ time, level, words, user, trace }) => [
  `${time} ${level.toUpperCase()} ${words} user=${user}`,
  ...trace,
];
const asLogfmt = ({ time, level, words, user, trace }) => [
  `time=${time} level=${level} msg=${JSON.stringify(words)} user=${user}`,
  ...trace,
];
const indented = (entry, indent) =>
  JSON.stringify(objectOf(entry), null, 2)
    .split('\n')
    .map((line) => indent + line);
const nanos = ({ time }) => time.replace('Z', '000000Z');
const partsOf = (line, { isSplit }, index) =>
  isSplit && index === 0 ? [line.slice(0, 9), line.slice(9, 30), line.slice(30)] : [line];

const cri = (payload) => (entry) =>
  payload(entry).flatMap((line, index) =>
    partsOf(line, entry, index).map(
      (part, at, all) => `${nanos(entry)} stdout ${at < all.length - 1 ? 'P' : 'F'} ${part}`,
    ),
  );
const docker = (payload) => (entry) =>
  payload(entry).flatMap((line, index) =>
    partsOf(`${line}\n`, entry, index).map((log) =>
      JSON.stringify({ log, stream: 'stderr', time: nanos(entry) }),
    ),
  );
const prefixed = (prefixOf, payload) => (entry) =>
  payload(entry).map((line) => prefixOf(entry) + line);
const compose = ({ user }) => (user < 'u3' ? 'web-1     | ' : 'payments-2 | ');
const cells =
  (separator) =>
  ({ time, level, words, user, trace }) =>
    [time, level, [words, ...trace].join('\n'), user]
      .map((cell) => (/[",;\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell))
      .join(separator)
      .split('\n');
const withComma = (lines, isLast) => (isLast ? lines : lines.with(-1, `${lines.at(-1)},`));

/** Each gives the lines of an entry, and those before the first and after the last. */
export const WRITERS = {
  text: { lines: asText, head: ['Shop 2.1, built by ci', ''] },
  logfmt: { lines: asLogfmt },
  json: { lines: asJson },
  'indented JSON': { lines: (entry) => indented(entry, '') },
  'an array with a line for each entry': {
    head: ['['],
    lines: (entry, isLast) => withComma(asJson(entry), isLast),
    tail: [']'],
  },
  'an indented array': {
    head: ['['],
    lines: (entry, isLast) => withComma(indented(entry, '  '), isLast),
    tail: [']'],
  },
  'an object around an array': {
    head: ['{', '  "count": 7,', '  "Records": ['],
    lines: (entry, isLast) => withComma(indented(entry, '    '), isLast),
    tail: ['  ]', '}'],
  },
  csv: { head: ['time,level,message,user'], lines: cells(',') },
  'CSV as a spreadsheet saves it': {
    head: ['Export of the shop;;;', ';;;', 'time;level;message;user'],
    lines: cells(';'),
  },
  tsv: { head: ['time\tlevel\tmessage\tuser'], lines: cells('\t') },
  'a sequence of JSON': { lines: (entry) => [`\x1e${asJson(entry)}`] },
  'stanzas that end in an empty line': {
    lines: ({ time, level, words, user }) => [
      `TIME=${time}`,
      `LEVEL=${level}`,
      `MESSAGE=${words}`,
      `user=${user}`,
      '',
    ],
  },
  'stanzas under a stamp': {
    lines: ({ time, level, words, user, trace }) => [
      `${time} [s=1]`,
      `    LEVEL=${level}`,
      `    MESSAGE=${words}`,
      ...trace.map((line) => ' '.repeat(12) + line),
      `    user=${user}`,
    ],
    // Such an entry has no end of its own, so a follower waits for the line after it.
    tail: ['-- End --'],
  },
  Zeek: {
    head: [
      '#separator \\x09',
      '#fields\tts\tlevel\tmsg\tuser',
      '#types\ttime\tenum\tstring\tstring',
    ],
    lines: ({ time, level, words, user }) => [
      [time, level, words.replace('\\', '\\\\'), user].join('\t'),
    ],
  },
  'text in CRI': { lines: cri(asText) },
  'JSON in CRI': { lines: cri(asJson) },
  'text in Docker': { lines: docker(asText) },
  'JSON in Docker': { lines: docker(asJson) },
  'logfmt in Docker': { lines: docker(asLogfmt) },
  Compose: { lines: prefixed(compose, (entry) => (entry.user < 'u3' ? asJson : asText)(entry)) },
  'Compose with stamps': {
    lines: prefixed((entry) => `${compose(entry)}${nanos(entry)} `, asText),
  },
  kubectl: { lines: prefixed(({ user }) => `[pod/shop-7d9-${user}/app] `, asText) },
  stern: { lines: prefixed(({ user }) => `shop-7d9-${user} app `, asJson) },
  'JSON after a stamp': { lines: prefixed((entry) => `${nanos(entry)} `, asJson) },
  'JSON in syslog': { lines: prefixed(({ time }) => `${time} box shop[71]: `, asJson) },
  'text in syslog': {
    lines: prefixed(
      ({ time }) => `${time} box shop[71]: `,
      (entry) => asText(entry).map((line) => line.replace('\t', '#011')),
    ),
  },
  'JSON in RFC 5424': {
    lines: prefixed(({ time }) => `<14>1 ${time} box shop 71 - [a@1 b="\\]"] `, asJson),
  },
  'a mix of three': { lines: (entry) => [asText, asJson, asLogfmt][entry.user.at(-1) % 3](entry) },
};

/** The text, and each entry with the number of its first line and how many it has. */
export function written({ head = [], lines, tail = [] }, entries) {
  const all = [...head];
  const placed = entries.map((entry, index) => {
    const own = lines(entry, index === entries.length - 1);
    return { ...entry, line: all.push(...own) - own.length + 1, lineCount: own.length };
  });
  return { text: [...all, ...tail].map((line) => `${line}\n`).join(''), entries: placed };
}
