// Seeded logs: the same bytes on every machine. They are kept in build/ for the next run.
import { execFileSync } from 'node:child_process';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  renameSync,
  statSync,
  writeSync,
} from 'node:fs';
import { basename, dirname } from 'node:path';
import { packageFile } from '../src/system/package';
import type { JournalEntry } from '../test/support/journals';

/** Returns a random whole number below `limit`. */
type Random = (limit: number) => number;
type Entries = (random: Random) => () => string;

const SEED = 20261221;
export const START_OF_LOG = Date.UTC(2026, 0, 5);
const ENTRIES_PER_WRITE = 4096;

const NOUNS = `account address archive basket batch bucket cache carrier catalog certificate channel
  checkout cluster connection consumer coupon cursor customer database delivery device discount
  document gateway handler inventory invoice journal ledger license mailbox manifest message
  metric network order package partition payment pipeline policy product profile queue receipt
  refund region replica report request resolver schedule segment session shipment snapshot socket
  storage stream subscription supplier template tenant ticket token transfer upload volume
  voucher warehouse webhook worker`.split(/\s+/);
const VERBS = `accepted loaded stored updated created fetched validated queued sent received closed
  opened renewed skipped retried expired rejected throttled refused aborted corrupted`.split(/\s+/);
const PLACES = 'London Zürich Paris Málaga Москва Kraków Austin Αθήνα Oslo 東京 Orléans'.split(' ');
const AGENTS = [
  'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0',
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/126.0 Safari/537.36',
  'curl/8.5.0',
];

export const NEAR_MISSED = 'connection refused';

function seeded(): Random {
  let state = SEED;
  return (limit: number): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

/** Early items are common and late ones rare, as words are. */
function skewed<Item>(random: Random, items: readonly Item[]): Item {
  return items[random(1 + random(1 + random(items.length)))];
}

/** Entries are `meanGap` ms apart on average. */
function service(random: Random, time: number = START_OF_LOG, meanGap: number = 12): () => string {
  const noun = (): string => skewed(random, NOUNS);
  function body(): string {
    const kind = random(100);
    if (kind < 35) {
      const client = `10.${random(256)}.${random(256)}.${random(256)}`;
      const status = skewed(random, [200, 200, 304, 201, 404, 500, 503]);
      return `INFO  [http-${random(16)}] ${client} "GET /api/${noun()}/${random(1e6)} HTTP/1.1" ${status} ${random(90_000)} "${skewed(random, AGENTS)}"`;
    }
    const event = `[pool-${random(8)}] ${noun()}.${noun()}: ${noun()} ${random(1e7)} ${skewed(random, VERBS)} in ${random(1 + random(2000))} ms trace=${random(2 ** 32).toString(16)}`;
    if (kind < 90) return `${kind < 70 ? 'INFO ' : 'DEBUG'} ${event}`;
    if (kind < 99) return `WARN  ${event} site=${skewed(random, PLACES)}`;
    const frame = (): string =>
      `\n\tat shop.${noun()}.Service.${noun()}(Service.java:${random(900)})`;
    return `ERROR ${event}${Array.from({ length: 2 + random(6) }, frame).join('')}`;
  }
  return (): string => `${new Date((time += random(2 * meanGap + 1))).toISOString()} ${body()}`;
}

/** Makes entries of a seeded service log from the time `start` on, `meanGap` ms apart on average. */
export function serviceEntries(start: number, meanGap: number): () => string {
  return service(seeded(), start, meanGap);
}

function jsonLines(random: Random): () => string {
  const noun = (): string => skewed(random, NOUNS);
  let time = START_OF_LOG;
  return (): string =>
    JSON.stringify({
      time: new Date((time += random(25))).toISOString(),
      level: skewed(random, ['info', 'info', 'debug', 'warn', 'error']),
      service: noun(),
      msg: `${noun()} ${random(1e7)} ${skewed(random, VERBS)}`,
      request: {
        method: skewed(random, ['GET', 'POST', 'PUT']),
        path: `/api/${noun()}/${random(1e6)}`,
      },
      status: skewed(random, [200, 200, 304, 201, 404, 500, 503]),
      ms: random(1 + random(2000)),
      trace: random(2 ** 32).toString(16),
    });
}

/** The same entries as `jsonLines`, each changed by a function that is given its object and its text. */
function fromJson(change: (entry: Record<string, string>, json: string) => string): Entries {
  return (random) => {
    const nextEntry = jsonLines(random);
    return (): string => {
      const json = nextEntry();
      return change(JSON.parse(json) as Record<string, string>, json);
    };
  };
}

const nanoseconds = (time: string): string => time.replace('Z', '123456Z');
const cri = fromJson(({ time }, json) => `${nanoseconds(time)} stdout F ${json}`);
const docker = fromJson(({ time }, json) =>
  JSON.stringify({ log: `${json}\n`, stream: 'stdout', time: nanoseconds(time) }),
);
const CSV_NAMES = ['time', 'level', 'service', 'msg', 'status', 'ms', 'trace'];

function csv(random: Random): () => string {
  const nextRow = fromJson((entry) =>
    CSV_NAMES.map((name) => (name === 'msg' ? `"${entry.msg}, at last"` : entry[name])).join(),
  )(random);
  const heading = [CSV_NAMES.join()];
  return (): string => heading.pop() ?? nextRow();
}

function shortLines(random: Random): () => string {
  return (): string => (random(50) === 0 ? skewed(random, VERBS) : String(random(10_000)));
}

/** Makes lines that repeat the phrase with one letter wrong. */
function nearMisses(random: Random): () => string {
  const miss = (): string => {
    const at = random(NEAR_MISSED.length);
    return `${NEAR_MISSED.slice(0, at)}x${NEAR_MISSED.slice(at + 1)}`;
  };
  return (): string => `${miss()} ${miss()} ${miss()} ${random(1000) === 0 ? NEAR_MISSED : miss()}`;
}

function crlfService(random: Random): () => string {
  const nextEntry = service(random);
  return (): string => `${nextEntry().replaceAll('\n', '\r\n')}\r`;
}

const PRIORITIES: Readonly<Record<string, number>> = { ERROR: 3, WARN: 4, INFO: 6, DEBUG: 7 };

/** Makes the entries of `service`, with the fields that journald adds to a unit's output. */
export function journalEntries(): () => JournalEntry {
  const random = seeded();
  const nextEntry = service(random);
  return (): JournalEntry => {
    const [, time, level, message] = /^(\S+) (\w+) +(.*)/s.exec(nextEntry()) as string[];
    const program = skewed(random, NOUNS);
    const number = NOUNS.indexOf(program);
    return {
      time: Date.parse(time),
      PRIORITY: PRIORITIES[level],
      MESSAGE: message,
      SYSLOG_IDENTIFIER: program,
      SYSLOG_FACILITY: 3,
      _TRANSPORT: 'stdout',
      _PID: 700 + number,
      _UID: 900 + number,
      _GID: 900 + number,
      _COMM: program,
      _EXE: `/usr/bin/${program}`,
      _CMDLINE: `/usr/bin/${program} --config /etc/${program}.conf`,
      _CAP_EFFECTIVE: 0,
      _SYSTEMD_CGROUP: `/system.slice/${program}.service`,
      _SYSTEMD_UNIT: `${program}.service`,
      _SYSTEMD_SLICE: 'system.slice',
      _MACHINE_ID: '7c'.repeat(16),
    };
  };
}

const KINDS = {
  service,
  crlfService,
  jsonLines,
  cri,
  docker,
  csv,
  shortLines,
  nearMisses,
} satisfies Record<string, Entries>;

/**
 * Writes the files unless they all exist. `batch(count)` gives about `count` more entries, as a list for
 * each file.
 */
function writeLogs(
  paths: readonly string[],
  bytes: number,
  batch: (count: number) => string[][],
): void {
  if (paths.every((path) => existsSync(path))) return;
  process.stderr.write(`Writing ${paths[0]}\n`);
  mkdirSync(dirname(paths[0]), { recursive: true });
  const descriptors = paths.map((path) => openSync(`${path}.part`, 'w'));
  for (let size = 0; size < bytes;) {
    const count = Math.min(ENTRIES_PER_WRITE, Math.ceil((bytes - size) / 200));
    for (const [index, entries] of batch(count).entries())
      size += writeSync(descriptors[index], entries.map((entry) => `${entry}\n`).join(''));
  }
  for (const fd of descriptors) closeSync(fd);
  for (const path of paths) renameSync(`${path}.part`, path);
}

/** Returns the path of a log of about `bytes` bytes. */
export function seededLog(kind: keyof typeof KINDS, bytes: number): string {
  const path = packageFile(`build/logs/${kind}-${bytes}.log`);
  const nextEntry = KINDS[kind](seeded());
  writeLogs([path], bytes, (count) => [Array.from({ length: count }, nextEntry)]);
  return path;
}

/** Splits the entries of one log among files at random, each on one line, as `sort` needs them. */
export function splitLogs(bytes: number, files: number): string[] {
  const paths = Array.from({ length: files }, (_, index) =>
    packageFile(`build/logs/split-${bytes}-${files}/${index}.log`),
  );
  const random = seeded();
  const nextEntry = service(random);
  writeLogs(paths, bytes, (count) => {
    const batches = paths.map((): string[] => []);
    for (let entry = 0; entry < count; entry++)
      batches[random(files)].push(nextEntry().replaceAll('\n', ''));
    return batches;
  });
  return paths;
}

/** Returns the path of a compressed tar of a folder of seeded logs. */
export function tarred(folder: string): string {
  const path = `${folder}.tgz`;
  if (existsSync(path)) return path;
  process.stderr.write(`Writing ${path}\n`);
  execFileSync('tar', ['-czf', `${path}.part`, '-C', folder, '.']);
  renameSync(`${path}.part`, path);
  return path;
}

/** Returns the path of a compressed copy of a log. Beside the log, xpg would take it for a rotated copy. */
export function gzipped(log: string): string {
  const { size, mtimeMs } = statSync(log);
  const path = packageFile(`build/logs/gzip/${basename(log)}-${size}-${Math.floor(mtimeMs)}.gz`);
  if (existsSync(path)) return path;
  process.stderr.write(`Writing ${path}\n`);
  mkdirSync(dirname(path), { recursive: true });
  const fd = openSync(`${path}.part`, 'w');
  execFileSync('gzip', ['-c', '--', log], { stdio: ['ignore', fd, 'inherit'] });
  closeSync(fd);
  renameSync(`${path}.part`, path);
  return path;
}
