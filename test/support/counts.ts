// Seeded logs whose facts are known, and their counts worked out in the plainest way.
import { Signal } from '../../src/system/signal';
import { countBy } from '../../src/query';

export const START = Date.UTC(2026, 2, 1, 14);

/** The function gives a whole number below its limit. */
export function seeded(seed) {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}

/** A different word for each number, with no digit, and with no ending that English has. */
export const wordOf = (number) =>
  `x${[...number.toString(10)].map((digit) => 'hjklmpqrvw'[digit]).join('')}`;

export const textOf = (lines) => lines.map((line) => `${line}\n`).join('');
export const stampOf = (time) => new Date(time).toISOString().slice(0, 19);

const pairOf = (user) => (user === undefined ? '' : ` user=${user}`);
const FIRST_LINES = {
  text: ({ time, level, words, user }) =>
    `${stampOf(time)} ${level.toUpperCase()} ${words}${pairOf(user)}`,
  logfmt: ({ time, level, words, user }) =>
    `time=${stampOf(time)} level=${level} msg="${words}"${pairOf(user)}`,
  json: ({ time, level, words, user }) =>
    JSON.stringify({ time: stampOf(time), level, msg: words, user }),
};
export const SYNTAXES = Object.keys(FIRST_LINES);

/** Its entries are out of order in time. Each has its fields, and its `lines`. */
export function seededLog(syntax, count, seed = 1) {
  const below = seeded(seed);
  const pick = (...items) => items[below(items.length)];
  let line = 1;
  const entries = Array.from({ length: count }, (_, index) => {
    const facts = {
      time: START + 1000 * below(1500),
      level: pick('debug', 'info', 'info', 'warn', 'error'),
      words: pick('ant walks', 'bee flies', 'cow sleeps', 'émeu runs'),
      user: index === 0 ? 'ann' : pick('ann', 'Ann', 'an', 'zoë', wordOf(below(30)), undefined),
    };
    const lines = [
      FIRST_LINES[syntax](facts),
      ...pick([], [], [], ['  at bee user=x', '  at end']),
    ];
    const message = facts.words + (syntax === 'text' ? pairOf(facts.user) : '');
    line += lines.length;
    return { ...facts, message, lines, line: line - lines.length };
  });
  return { entries, text: textOf(entries.flatMap(({ lines }) => lines)) };
}

function tallyOf(values) {
  const tally = new Map();
  for (const value of values) tally.set(value, (tally.get(value) ?? 0) + 1);
  return tally;
}

/** For values that need no escapes. */
export function countsOfValues(values) {
  return [...tallyOf(values.map((value) => String(value ?? '')))]
    .sort(([a, ofA], [b, ofB]) => ofB - ofA || Buffer.compare(Buffer.from(a), Buffer.from(b)))
    .map(([value, count]) => `${count}\t${value}\n`)
    .join('');
}

export function countsOfSteps(times, step) {
  const tally = tallyOf(times.map((time) => time - (time % step)));
  let rows = '';
  for (let time = Math.min(...tally.keys()); time <= Math.max(...tally.keys()); time += step)
    rows += `${tally.get(time) ?? 0}\t${stampOf(time)}\n`;
  return rows;
}

const STEPS = { '7s': 7000, '30s': 30_000, '5m': 300_000, '1d': 86_400_000 };
export const KEYS = ['user', 'level', 'message', 'line', ...Object.keys(STEPS)];

/** What --count-by should print for a seeded log's entries. */
export function expectedCounts(entries, key) {
  const values = entries.map((entry) => entry[key in STEPS ? 'time' : key]);
  return key in STEPS ? countsOfSteps(values, STEPS[key]) : countsOfValues(values);
}

/** What --count-by prints for a document, once that is final. */
export async function printedCounts(document, key, filters = []) {
  let printed = '';
  const source = { document, changed: new Signal(), isReading: false, releaseBefore: () => {} };
  await countBy(source, { filters, key, write: (text) => (printed += text) });
  return printed;
}

/** The rows of --count-by, as pairs of a value and its count. */
export function countsIn(printed) {
  return [...printed.matchAll(/^(\d+)\t(.*)$/gm)].map(([, count, value]) => [value, Number(count)]);
}
