// Spells the journal's entries in the syntax `journal`.
import { LATER_LINE, PRIORITIES } from '../../../log/syntax/journal';
import { SECOND, isoOffset, isoSeconds } from '../../../log/time/civil-time';
import { zoneNamed } from '../../../log/time/zone';
import type { JournalEntry } from './export-format';

/** These fields have a place of their own in the line. */
const PLACED = 'MESSAGE SYSLOG_IDENTIFIER _BOOT_ID _HOSTNAME _PID';
/** These repeat another field, or are the same long text in each entry of a process. */
const LEFT_OUT = `SYSLOG_RAW SYSLOG_TIMESTAMP _AUDIT_LOGINUID _AUDIT_SESSION _CAP_EFFECTIVE _CMDLINE
  _EXE _GID _MACHINE_ID _RUNTIME_SCOPE _SELINUX_CONTEXT _SOURCE_BOOTTIME_TIMESTAMP
  _SOURCE_MONOTONIC_TIMESTAMP _SOURCE_REALTIME_TIMESTAMP _STREAM_ID _SYSTEMD_CGROUP
  _SYSTEMD_INVOCATION_ID _SYSTEMD_OWNER_UID _SYSTEMD_SLICE _SYSTEMD_USER_SLICE`;
const NOT_PAIRS: ReadonlySet<string> = new Set(`${PLACED} ${LEFT_OUT}`.split(/\s+/));
const BARE_VALUE = /^(?!-$)[\w.@/+:-]*[\w.@/+-]$/;
const BARE_NAME = /^(?!-$)[^\0- "[\]]*[^\0- "[\]:]$/;
/** systemd's own entries have this unit, and name the unit that they are about. */
const MANAGER_UNIT = 'init.scope';

let lastSecond = { second: NaN, clock: '', offset: '' };

function spelt(value: string, bare: RegExp): string {
  return bare.test(value) ? value : JSON.stringify(value);
}

/** The time at which the journal took the entry, in milliseconds. */
export function timeOf(entry: JournalEntry): number {
  return Number(entry.get('__REALTIME_TIMESTAMP')) / 1000;
}

function stampOf(entry: JournalEntry): string {
  const microseconds = (entry.get('__REALTIME_TIMESTAMP') ?? '').padStart(7, '0');
  const second = Number(microseconds.slice(0, -6));
  if (second !== lastSecond.second) {
    const offset = zoneNamed(undefined).offsetAtUtc(second * SECOND);
    lastSecond = { second, clock: isoSeconds(second * SECOND + offset), offset: isoOffset(offset) };
  }
  return `${lastSecond.clock}.${microseconds.slice(-6)}${lastSecond.offset}`;
}

function textOf(entry: JournalEntry): string {
  const ownUnit = entry.get('_SYSTEMD_UNIT');
  const unit = ownUnit && ownUnit !== MANAGER_UNIT ? ownUnit : (entry.get('UNIT') ?? ownUnit);
  const host = entry.get('_HOSTNAME');
  const program =
    entry.get('SYSLOG_IDENTIFIER') || entry.get('_COMM') || unit?.replace(/\.service$/, '');
  const pid = entry.get('_PID') ?? entry.get('SYSLOG_PID');
  const priority: string | undefined = PRIORITIES[Number(entry.get('PRIORITY') || NaN)];
  let head = `${stampOf(entry)} ${host ? spelt(host, BARE_NAME) : '-'} `;
  head += program ? spelt(program, BARE_NAME) : '-';
  if (pid) head += `[${spelt(pid, BARE_NAME)}]`;
  if (priority) head += ` ${priority}`;

  let pairs = `${unit ? `unit=${spelt(unit, BARE_VALUE)} ` : ''}boot=${entry.get('_BOOT_ID')}`;
  for (const [name, value] of entry) {
    const isSaid =
      name.startsWith('__') ||
      NOT_PAIRS.has(name) ||
      (name === 'PRIORITY' && priority) ||
      (name === '_COMM' && value === program) ||
      (name === 'SYSLOG_PID' && value === pid) ||
      ((name === '_SYSTEMD_UNIT' || name === 'UNIT') && value === unit);
    if (!isSaid) pairs += ` ${name}=${spelt(value, BARE_VALUE)}`;
  }

  const message = entry.get('MESSAGE') ?? '';
  if (!/[\r\n]/.test(message)) return `${head}: ${message}\t${pairs}\n`;
  const lines = message.split(/\r\n?|\n/);
  const [first = '', ...later] = lines.slice(
    lines.findIndex(Boolean),
    lines.findLastIndex(Boolean) + 1,
  );
  return `${head}: ${first}\t${pairs}\n${later.map((line) => `${LATER_LINE}${line}\n`).join('')}`;
}

export function textOfEntries(entries: readonly JournalEntry[]): Buffer {
  return Buffer.from(entries.map(textOf).join(''), 'latin1');
}
