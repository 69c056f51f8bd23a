// Writes the journal's entries as text, in the form that the `journal` syntax parses.
import { LATER_LINE, PRIORITIES } from '../../../log/syntax/journal';
import { MINUTE, isoOffset, isoSeconds } from '../../../log/time/civil-time';
import { zoneNamed } from '../../../log/time/zone';
import type { JournalEntry } from './entry';

const BARE_VALUE = /^(?!-$)[\w.@/+:-]*[\w.@/+-]$/;
const BARE_NAME = /^(?!-$)[^\0- "[\]]*[^\0- "[\]:]$/;
/** systemd's own entries have this unit. */
const MANAGER_UNIT = 'init.scope';
/** Zones change their offsets only at multiples of this time, so an offset is cached for that long. */
const STEP_MS = 15 * MINUTE;

let lastStep = { step: NaN, offset: 0, zone: '' };
let lastMinute = { minute: NaN, text: '' };

function quotedIfNeeded(value: string, bare: RegExp): string {
  return bare.test(value) ? value : JSON.stringify(value);
}

function pair(name: string, value: string): string {
  return ` ${name}=${quotedIfNeeded(value, BARE_VALUE)}`;
}

/** The time at which the journal took the entry, in milliseconds. */
export function timeOf(entry: JournalEntry): number {
  return Number(entry.microseconds) / 1000;
}

function stampOf(entry: JournalEntry): string {
  const microseconds = Number(entry.microseconds);
  const minute = Math.floor(microseconds / (1000 * MINUTE));
  const step = Math.floor((minute * MINUTE) / STEP_MS);
  if (step !== lastStep.step) {
    const offset = zoneNamed(undefined).offsetAtUtc(step * STEP_MS);
    lastStep = { step, offset, zone: isoOffset(offset) };
  }
  if (minute !== lastMinute.minute)
    lastMinute = { minute, text: isoSeconds(minute * MINUTE + lastStep.offset).slice(0, -2) };
  const digits = String(microseconds - minute * 1000 * MINUTE).padStart(8, '0');
  return `${lastMinute.text}${digits.slice(0, 2)}.${digits.slice(2)}${lastStep.zone}`;
}

function textOf(entry: JournalEntry): string {
  const { host, command, statedPid, subjectUnit, message } = entry;
  const unit = entry.unit && entry.unit !== MANAGER_UNIT ? entry.unit : subjectUnit || entry.unit;
  const program = entry.identifier || command || unit.replace(/\.service$/, '');
  const pid = entry.pid || statedPid;
  const priority: string | undefined = PRIORITIES[Number(entry.priority || NaN)];
  let head = `${stampOf(entry)} ${host ? quotedIfNeeded(host, BARE_NAME) : '-'} `;
  head += program ? quotedIfNeeded(program, BARE_NAME) : '-';
  if (pid) head += `[${quotedIfNeeded(pid, BARE_NAME)}]`;
  if (priority) head += ` ${priority}`;

  let pairs = `${unit && `unit=${quotedIfNeeded(unit, BARE_VALUE)} `}boot=${entry.boot}`;
  if (entry.priority && !priority) pairs += pair('PRIORITY', entry.priority);
  if (command && command !== program) pairs += pair('_COMM', command);
  if (statedPid && statedPid !== pid) pairs += pair('SYSLOG_PID', statedPid);
  if (subjectUnit && subjectUnit !== unit) pairs += pair('UNIT', subjectUnit);
  for (const { name, value } of entry.others) pairs += pair(name, value);

  if (!/[\r\n]/.test(message)) return `${head}: ${message}\t${pairs}\n`;
  const lines = message.split(/\r\n?|\n/);
  const [first = '', ...later] = lines.slice(
    lines.findIndex(Boolean),
    lines.findLastIndex(Boolean) + 1,
  );
  return `${head}: ${first}\t${pairs}\n${later.map((line) => `${LATER_LINE}${line}\n`).join('')}`;
}

export function textOfEntries(entries: readonly JournalEntry[]): Buffer {
  let text = '';
  for (const entry of entries) text += textOf(entry);
  return Buffer.from(text, 'latin1');
}
