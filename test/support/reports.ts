// Small logs, and the reports on them.
import { run, shell } from './commands';
import { START, stampOf, textOf } from './counts';
import { file } from './files';

export const stampAt = (second) => stampOf(START + 1000 * second);

/** `say` gives the messages of a second: one, a list, or none. */
export function logOf(seconds, step, say, from = 0) {
  const lines = [];
  for (let second = from; second < seconds; second += step)
    for (const text of [say(second) || []].flat()) lines.push(`${stampAt(second)} ${text}`);
  return textOf(lines);
}

/** An entry each second, and some events by the second at which they come. */
export const steady = (seconds, events = {}) =>
  logOf(seconds, 1, (second) => events[second] ?? 'INFO page served');

/** Runs a command that a report gave, as a shell reads it, with more options. */
export function runPasted(command, ...options) {
  const words = shell(`xpg() { printf '%s\\0' "$@"; }; ${command}`).stdout.split('\0');
  return run('xpg', [...options, ...words.slice(0, -1)], { env: { TZ: 'UTC' } });
}

/** The report on a folder that holds some logs. */
export function reportOn(logs, args = [], env = {}) {
  for (const [name, text] of Object.entries(logs)) file(`logs/${name}`, text);
  const words = ['--changes', '--output', 'json', ...args, 'logs'];
  return JSON.parse(run('xpg', words, { env: { TZ: 'UTC', ...env } }).stdout);
}
