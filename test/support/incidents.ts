// Seeded folders of a shop's five services, each in its own format and with rotated copies.
import { gzipSync } from 'node:zlib';
import { file } from './files';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY_START = Date.UTC(2026, 2, 10);
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

const HOSTS = ['app-1', 'app-2', 'app-3', 'app-4'];
const USERS = ['ann', 'bob', 'chen', 'dara', 'eli', 'femi', 'gus', 'hana', 'ivo', 'jun'];
const PATHS = ['/cart', '/checkout', '/products', '/products', '/search', '/account'];
const ROUTINE_SETTINGS = ['banner.text', 'cache.ttl', 'search.boost', 'mail.batch'];
const FAULTS = [
  {
    setting: 'db.pool.max',
    exception: 'PoolExhaustedException',
    storm: 'could not get a connection',
  },
  { setting: 'stock.timeout', exception: 'StockTimeoutException', storm: 'reservation gave up' },
  {
    setting: 'ledger.shards',
    exception: 'ShardMissingException',
    storm: 'ledger write was refused',
  },
];

function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const between = (low, high) => low + Math.floor(next() * (high - low + 1));
  const pick = (items) => items[between(0, items.length - 1)];
  /** Most are near `usual`, and a few are several times as much. */
  const skewed = (usual) => Math.ceil(usual * Math.exp((next() + next() + next() - 1.5) * 1.1));
  return { next, between, pick, skewed };
}

const iso = (time) => new Date(time).toISOString();
const pairs = (fields) =>
  Object.entries(fields)
    .map(([key, value]) => ` ${key}=${value}`)
    .join('');

const FORMATS = {
  gateway({ time, message, fields: { client, status, bytes } }) {
    const [, year, month, day, hour] = /(\d+)-(\d+)-(\d+)T(.{8})/.exec(iso(time));
    const stamp = `${day}/${MONTHS[month - 1]}/${year}:${hour} +0000`;
    return `${client} - - [${stamp}] "${message} HTTP/1.1" ${status} ${bytes} "-" "Mozilla/5.0"`;
  },
  api: ({ time, level, message, fields }) =>
    JSON.stringify({ time: iso(time), level, msg: message, ...fields }),
  orders: ({ time, level, message, fields, trace = '' }) =>
    `${iso(time).replace('T', ' ').slice(0, -1)} ${level.toUpperCase().padEnd(5)} [main] shop.Orders - ${message}${pairs(fields)}${trace}`,
  worker: ({ time, level, message, fields }) =>
    `ts=${iso(time)} level=${level} msg="${message}"${pairs(fields)}`,
  auth: ({ time, message }) => `${iso(time).replace('Z', '+00:00')} gate authd[812]: ${message}`,
};

function traceOf(exception, message, method) {
  const frames = [`${method}(Orders.java:88)`, 'handle(Orders.java:41)', 'run(Orders.java:17)'];
  return `\nshop.${exception}: ${message}${frames.map((frame) => `\n\tat shop.Orders.${frame}`).join('')}`;
}

/** Traffic is lowest at three at night, and four times as high in the afternoon. */
function rhythmAt(time) {
  return 1 - 0.6 * Math.cos((2 * Math.PI * (time - DAY_START - 3 * HOUR)) / (24 * HOUR));
}

class Shop {
  entries = Object.fromEntries(Object.keys(FORMATS).map((name) => [name, []]));

  constructor(random, from, to) {
    Object.assign(this, { random, from, to });
  }

  log(service, time, level, message, fields = {}, trace = undefined) {
    if (time < this.to)
      this.entries[service].push({ time: Math.floor(time), level, message, fields, trace });
  }

  /** Calls `happen` at random times, about so often in a minute of average traffic. */
  atRandom(perMinute, happen, from = this.from, to = this.to) {
    const gap = (time) => (-Math.log(1 - this.random.next()) * MINUTE) / perMinute / rhythmAt(time);
    for (let time = from + gap(from); time < to; time += gap(time)) happen(time);
  }

  serve(time, fault) {
    const { next, between, pick, skewed } = this.random;
    const path = pick(PATHS);
    const host = pick(HOSTS);
    const ms = skewed(fault && time >= fault.slowAt ? 320 : 40);
    const status = next() < 0.004 ? 500 : next() < 0.02 ? 404 : 200;
    const client = `192.0.2.${between(1, 250)}`;
    this.log('gateway', time + ms, 'info', `GET ${path}`, { client, status, bytes: skewed(4000) });
    this.log('api', time + ms, 'info', 'request served', { path, host, ms });
    if (status === 500) this.log('api', time, 'error', 'recommendations are unavailable', { host });
    if (path === '/checkout')
      this.log('orders', time, 'info', `order ${between(10000, 99999)} placed`, { host });
  }

  changeSetting(time, setting) {
    const user = this.random.pick(USERS.slice(0, 3));
    this.log('orders', time, 'info', `config changed: ${setting} by ${user}`);
  }

  runAsUsual(fault = undefined) {
    const { between, pick, skewed } = this.random;
    this.atRandom(14, (time) => this.serve(time, fault));
    this.atRandom(3, (time) => {
      this.log('worker', time, 'info', 'job done', { job: between(1, 99999), ms: skewed(200) });
    });
    this.atRandom(0.3, (time) => this.log('worker', time, 'warn', 'mail bounced, will retry'));
    this.atRandom(2, (time) => this.logIn(time, 'Accepted', pick(USERS), between(1, 250)));
    this.atRandom(0.1, (time) => this.logIn(time, 'Failed', pick(USERS), between(1, 250)));
    this.atRandom(0.25, (time) => {
      const trace = traceOf('CardDeclinedException', 'the bank said no', 'charge');
      this.log('orders', time, 'error', 'payment failed', { host: pick(HOSTS) }, trace);
    });
    for (
      let time = this.from + 2 * MINUTE, turn = 0;
      time < this.to;
      time += between(4, 9) * MINUTE
    )
      this.changeSetting(time, ROUTINE_SETTINGS[turn++ % ROUTINE_SETTINGS.length]);
    for (let time = this.from; time < (fault?.silentAt ?? this.to); time += 30 * SECOND)
      this.log('worker', time + between(0, 400), 'info', 'heartbeat from scheduler');
  }

  logIn(time, outcome, user, address) {
    this.log('auth', time, 'info', `${outcome} password for ${user} from 198.51.100.${address}`);
  }

  restart(service, time, version) {
    const steps = [
      'shutting down on request',
      `starting version ${version}`,
      'caches are warm',
      'ready for work',
    ];
    steps.forEach((message, step) => this.log(service, time + step * 2 * SECOND, 'info', message));
  }

  guessPasswords(time) {
    for (let attempt = 0; attempt < 150; attempt++)
      this.logIn(time + attempt * 600, 'Failed', this.random.pick(USERS), 254);
  }

  fail({ setting, exception, storm, host, changedAt, failsAt }) {
    const { next, between, pick } = this.random;
    const anyHost = () => (next() < 0.9 ? host : pick(HOSTS));
    const raise = (time) => {
      const trace = traceOf(exception, `waited ${between(2000, 5000)} ms`, 'store');
      this.log('orders', time, 'error', 'order was not stored', { host: anyHost() }, trace);
    };
    const refuse = (time) => {
      this.log('api', time, 'error', storm, { path: '/checkout', host: anyHost() });
      const fields = { client: `192.0.2.${between(1, 250)}`, status: 503, bytes: 120 };
      this.log('gateway', time + 5, 'info', 'GET /checkout', fields);
    };
    this.changeSetting(changedAt, setting);
    raise(failsAt);
    this.atRandom(3, raise, failsAt);
    this.atRandom(25, refuse, failsAt + 40 * SECOND);
  }

  /** Each service's entries are cut into a compressed copy, a plain copy and the live file. */
  write(folder) {
    for (const [service, entries] of Object.entries(this.entries)) {
      const lines = entries
        .sort((a, b) => a.time - b.time)
        .map((each) => `${FORMATS[service](each)}\n`);
      const third = (part) =>
        lines.slice((part * lines.length) / 3, ((part + 1) * lines.length) / 3).join('');
      file(`${folder}/${service}.log.2.gz`, gzipSync(third(0)));
      file(`${folder}/${service}.log.1`, third(1));
      file(`${folder}/${service}.log`, third(2));
    }
  }
}

/**
 * Six hours that end in an outage, after two decoys: a burst of failed log-ins, and a deploy.
 * Stamps that name no zone are in UTC. It returns what a report should find.
 */
export function writeIncident(folder, seed) {
  const random = randomFrom(seed);
  const { between, pick } = random;
  const from = DAY_START + between(6, 12) * HOUR;
  const changedAt = from + between(290 * 60, 320 * 60) * SECOND;
  const slowAt = changedAt + between(10, 40) * SECOND;
  const failsAt = slowAt + between(630, 690) * SECOND;
  const silentAt = failsAt + between(-60, 60) * SECOND;
  const fault = {
    ...FAULTS[seed % FAULTS.length],
    host: pick(HOSTS),
    changedAt,
    slowAt,
    failsAt,
    silentAt,
  };
  const shop = new Shop(random, from, from + 6 * HOUR);
  shop.runAsUsual(fault);
  shop.guessPasswords(from + between(60, 130) * MINUTE);
  shop.restart('api', from + between(150, 230) * MINUTE, '4.2.0');
  shop.fail(fault);
  shop.write(folder);
  return fault;
}

/** A day with its rhythm, its chronic errors and three restarts. */
export function writeQuietDay(folder, seed) {
  const random = randomFrom(seed);
  const from = DAY_START - 24 * HOUR;
  const shop = new Shop(random, from, DAY_START);
  shop.runAsUsual();
  for (const service of ['api', 'orders', 'worker'])
    shop.restart(service, from + random.between(60, 1380) * MINUTE, '4.1.7');
  shop.write(folder);
}
