// What `--changes --follow` costs: processor time beside a busy service, and memory over a week.
import { type ChildProcess, spawn } from 'node:child_process';
import {
  appendFileSync,
  copyFileSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { packageFile } from '../src/system/package';
import { xpg } from './comparison';
import { START_OF_LOG, splitLogs, seededLog, serviceEntries } from './logs';
import { agree, outputOf, printHeading, printRow } from './measure';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

const ENTRIES_PER_SECOND = 1000;
const WRITES_PER_SECOND = 20;
const BUSY_SECONDS = 150;
const FOLDER_LOGS = 4;

const DAYS = 7;
const BYTES_PER_ENTRY = 140;
const OUTAGE = 5 * MINUTE;
/** Each outage is of a different kind, and spans a rotation. */
const OUTAGES = [
  { start: 2 * DAY - MINUTE, failure: 'connect to db-1:5432: Connection refused' },
  { start: 4 * DAY - MINUTE, failure: 'write /srv/spool: No space left on device' },
  { start: 6 * DAY - MINUTE, failure: 'accept on port 8080: Too many open files' },
];
/** In an outage, one entry in this many fails. */
const FAILING = 4;

/** Linux gives processor time in hundredths of a second. */
const MS_PER_TICK = 10;
const POLL = 200;
const TIMEOUT = 5 * MINUTE;

const stampOf = (entry: string): string => entry.slice(0, entry.indexOf(' '));
const timeOf = (entry: string): number => Date.parse(stampOf(entry));
const failed = (entry: string, failure: string): string =>
  `${stampOf(entry)} ERROR [pool-1] ${failure}`;

/** A running `xpg --changes --follow`. Its figures count all of its threads. */
class Watcher {
  readonly events: string[] = [];
  private readonly child: ChildProcess;

  constructor(path: string) {
    const [program, ...args] = xpg('--changes', '--follow', '--output', 'json', '--', path);
    const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'] });
    createInterface(child.stdout).on('line', (line: string) => {
      this.events.push((JSON.parse(line) as { event: string }).event);
    });
    this.child = child;
  }

  /** The user and system time used so far, in ms. */
  processorTime(): number {
    const stat = this.read('stat');
    const [user, system] = stat
      .slice(stat.lastIndexOf(')') + 2)
      .split(' ')
      .slice(11);
    return (Number(user) + Number(system)) * MS_PER_TICK;
  }

  residentMegabytes(): number {
    return (this.figure('status', 'VmRSS') * 1024) / 1e6;
  }

  bytesRead(): number {
    return this.figure('io', 'rchar');
  }

  async until(what: string, holds: () => boolean): Promise<void> {
    const deadline = performance.now() + TIMEOUT;
    do {
      await setTimeout(POLL);
      if (performance.now() > deadline) throw new Error(`xpg never ${what}.`);
    } while (!holds());
  }

  /** Waits until xpg has read `bytes` bytes in all, and has then rested for `rest` ms. */
  async catchUp(bytes: number, rest: number): Promise<void> {
    let used = this.processorTime();
    let busyAt = performance.now();
    await this.until('caught up', () => {
      const before = used;
      used = this.processorTime();
      if (used - before > MS_PER_TICK || this.bytesRead() < bytes) busyAt = performance.now();
      return performance.now() - busyAt >= rest;
    });
  }

  stop(): void {
    this.child.kill();
  }

  private figure(file: string, name: string): number {
    return parseInt(this.read(file).split(`${name}:`)[1]);
  }

  private read(file: string): string {
    if ((this.child.exitCode ?? this.child.signalCode) !== null) throw new Error('xpg ended.');
    return readFileSync(`/proc/${this.child.pid}/${file}`, 'latin1');
  }
}

/** The folder is beside the seeded logs, since the system's temporary folder may be in memory. */
async function inNewFolder(measure: (folder: string) => Promise<string>): Promise<string> {
  const folder = mkdtempSync(packageFile('build/watched-'));
  try {
    return await measure(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function lastTimeIn(logs: readonly string[]): number {
  const lines = outputOf(['tail', '-q', '-n', '20', '--', ...logs]).split('\n');
  return Math.max(...lines.map(timeOf).filter(Number.isFinite));
}

/**
 * Measures processor use while copies of `history` grow in real time. An outage at the end checks that xpg
 * was still watching.
 */
async function shareOfCore(folder: string, history: string[], bytes: number): Promise<string> {
  const logs = history.map((path) => join(folder, basename(path)));
  history.forEach((path, index) => copyFileSync(path, logs[index]));
  const entries = serviceEntries(lastTimeIn(logs), SECOND / ENTRIES_PER_SECOND);
  // `splitLogs` puts each entry on one line. New entries must match, or their errors would be reported as
  // new.
  const nextEntry = logs.length > 1 ? (): string => entries().replaceAll('\n', '') : entries;
  const perLog = Math.ceil(ENTRIES_PER_SECOND / WRITES_PER_SECOND / logs.length);
  const interval = (perLog * logs.length * SECOND) / ENTRIES_PER_SECOND;
  async function serve(next: (index: number) => string, done: () => boolean): Promise<void> {
    for (let due = performance.now(), index = 0; !done(); due += interval) {
      for (const log of logs)
        appendFileSync(log, Array.from({ length: perLog }, () => `${next(index++)}\n`).join(''));
      await setTimeout(Math.max(0, due + interval - performance.now()));
    }
  }

  const watcher = new Watcher(logs.length > 1 ? folder : logs[0]);
  try {
    await watcher.catchUp(bytes, 2 * SECOND);
    const start = performance.now();
    const used = watcher.processorTime();
    const elapsed = (): number => performance.now() - start;
    await serve(nextEntry, () => elapsed() >= BUSY_SECONDS * SECOND);
    const share = (watcher.processorTime() - used) / elapsed();
    const megabytes = watcher.residentMegabytes();
    if (watcher.events.length > 0) throw new Error('xpg announced trouble in a calm log.');
    await serve(
      (index) => (index % FAILING === 0 ? failed(nextEntry(), OUTAGES[0].failure) : nextEntry()),
      () => watcher.events.length > 0 || elapsed() > BUSY_SECONDS * SECOND + TIMEOUT,
    );
    agree('the outage', [watcher.events.join(), 'began']);
    return `${share.toFixed(3)} of a core, ${megabytes.toFixed(0)} MB`;
  } finally {
    watcher.stop();
  }
}

/** Returns a function that gives the week's next text, up to `end` ms after its start. */
function week(bytes: number): (end: number) => string {
  const nextEntry = serviceEntries(START_OF_LOG, Math.ceil((DAYS * DAY * BYTES_PER_ENTRY) / bytes));
  return (end: number): string => {
    const entries: string[] = [];
    for (let time = 0; time < end;) {
      const entry = nextEntry();
      time = timeOf(entry) - START_OF_LOG;
      const outage = OUTAGES.find(({ start }) => time >= start && time < start + OUTAGE);
      entries.push(
        outage && entries.length % FAILING === 0 ? failed(entry, outage.failure) : entry,
      );
    }
    return `${entries.join('\n')}\n`;
  };
}

/**
 * Writes a day at a time, and rotates the log once xpg has taken it. With less at a time, xpg would pause for
 * about a minute after each write.
 */
async function memoryOverWeek(folder: string, bytes: number): Promise<string> {
  const log = join(folder, 'service.log');
  const textUpTo = week(bytes);
  const megabytes: string[] = [];
  writeFileSync(log, textUpTo(MINUTE));
  const watcher = new Watcher(log);
  try {
    await watcher.catchUp(0, 2 * SECOND);
    for (let day = 1; day <= DAYS; day++) {
      const text = Buffer.from(textUpTo(day * DAY));
      const before = watcher.bytesRead();
      appendFileSync(log, text);
      await watcher.catchUp(before + text.length, SECOND);
      megabytes.push(watcher.residentMegabytes().toFixed(0));
      renameSync(log, `${log}.1`);
      writeFileSync(log, '');
    }
    await watcher.until('told of every outage', () => watcher.events.length >= 2 * OUTAGES.length);
    agree('the week', [watcher.events.join(), OUTAGES.map(() => 'began,ended').join()]);
    return `${megabytes.join(', ')} MB`;
  } finally {
    watcher.stop();
  }
}

export async function measureWatching(bytes: number, only: RegExp): Promise<void> {
  const size = `${bytes / 1e6} MB`;
  const busy = `Watch: ${ENTRIES_PER_SECOND} entries a second after ${size}`;
  const rows = Object.entries<(folder: string) => Promise<string>>({
    [`${busy} in one file`]: (folder) => shareOfCore(folder, [seededLog('service', bytes)], bytes),
    [`${busy} in a folder of ${FOLDER_LOGS}`]: (folder) =>
      shareOfCore(folder, splitLogs(bytes, FOLDER_LOGS), bytes),
    [`Watch: memory at the end of each day of a week of ${size}`]: (folder) =>
      memoryOverWeek(folder, bytes),
  }).filter(([name]) => only.test(name));
  if (rows.length > 0) printHeading('Work', 'xpg');
  for (const [name, measure] of rows) printRow(name, await inNewFolder(measure));
}
