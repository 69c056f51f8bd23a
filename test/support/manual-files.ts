// The files that the manual's examples name, and that its pictures show.
import { readFileSync, readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { file, scratch } from './files';
import { writeIncident } from './incidents';

const START = Date.UTC(2026, 2, 10, 14);
const USERS = ['ann', 'bob', 'chen', 'dara', 'eli'];
const FAILING_REQUEST = 41;

const iso = (offset) => new Date(START + offset).toISOString();
const spaced = (offset) => iso(offset).replace('T', ' ').slice(0, -1);
const text = (lines) => `${lines.join('\n')}\n`;

/** Three services, each in its own format, that pass a request's id along. One request fails. */
function writeRequests(folder) {
  const [web, orders, bank] = [[], [], []];
  for (let turn = 0; turn < 80; turn++) {
    const at = turn * 700;
    const req = (0x1000 + ((turn * 40503) % 0xf000)).toString(16);
    const user = USERS[turn % USERS.length];
    const fails = turn === FAILING_REQUEST;
    const ms = fails ? 3000 : 40 + ((turn * 37) % 90);
    const say = (lines, after, write) => lines.push([at + after, write(at + after)]);
    const json = (level, msg, fields) => (time) =>
      JSON.stringify({ time: iso(time), level, msg, req, ...fields });
    const java =
      (level, message, trace = '') =>
      (time) =>
        `${spaced(time)} ${level} [main] shop.Orders - ${message} req=${req}${trace}`;
    const logfmt = (level, message) => (time) =>
      `ts=${iso(time)} level=${level} msg="${message}" req=${req} ms=${ms}`;
    const trace = '\nshop.BankTimeoutException: no answer\n\tat shop.Orders.charge(Orders.java:88)';
    say(web, 0, json('info', 'checkout started', { user }));
    say(orders, 12, java('INFO ', 'stock reserved'));
    say(bank, ms + 15, fails ? logfmt('warn', 'bank is slow') : logfmt('info', 'card charged'));
    say(orders, ms + 21, fails ? java('ERROR', 'charge failed', trace) : java('INFO ', 'paid'));
    say(web, ms + 30, json(fails ? 'error' : 'info', 'answered', { status: fails ? 502 : 200 }));
  }
  for (const [name, lines] of Object.entries({ web, orders, bank }))
    file(`${folder}/${name}.log`, text(lines.sort(([a], [b]) => a - b).map(([, line]) => line)));
}

function buildLog(version, ending) {
  const units = ['account', 'basket', 'coupon', 'invoice', 'mail', 'price', 'search', 'stock'];
  return text([
    'make all',
    `using libcart ${version}`,
    'using libmail 3.0.4',
    ...units.map((unit) => `cc -O2 -c src/${unit}.c`),
    "src/stock.c:12:7: warning: unused variable 'spare'",
    'cc -O2 -c src/total.c',
    ...ending,
  ]);
}

function tillLog() {
  const events = ['I|sale closed', 'I|drawer opened', 'I|sale closed', 'E|printer out of paper'];
  return text(
    Array.from({ length: 60 }, (_, turn) => {
      const till = turn % 4 === 3 && turn % 5 > 0 ? 2 : 1 + (turn % 3);
      return `${4100 + turn}|${spaced(turn * 47_000)}|till-${till}|${events[turn % 4]}`;
    }),
  );
}

/** The incident takes a second to make, so it is made once. */
let incidentFiles;

function writeLogs() {
  if (incidentFiles) return incidentFiles.forEach(([path, bytes]) => file(path, bytes));
  writeIncident('logs', 1);
  incidentFiles = readdirSync(scratch('logs'))
    .map((name) => `logs/${name}`)
    .map((path) => [path, readFileSync(scratch(path))]);
}

export function writeManualFiles() {
  writeLogs();
  writeRequests('shop');
  file('passed.log', buildLog('1.2.0', ['cc -o shop *.o -lcart -lmail', 'BUILD SUCCESSFUL']));
  file(
    'failed.log',
    buildLog('1.3.0', [
      "src/total.c:41:9: error: too few arguments to function 'cart_sum'",
      'make: *** [Makefile:18: total.o] Error 1',
    ]),
  );
  file('till.log', tillLog());
  file('app.log', readFileSync(scratch('logs/orders.log')));
  file('old.log.gz', gzipSync(readFileSync(scratch('logs/orders.log.1'))));
}
