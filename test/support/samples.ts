// Files and set-up that the tests of several features share.
import { existsSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { until, view } from './desktop';
import { file, numberedLines, scratch } from './files';

/** Writes eight lines, with "error" four times in three spellings. */
export function shortFile() {
  return file(
    'short.txt',
    'start: Error in /etc/my.conf\tnow\nsecond\n\nan error, and an ERROR\nquiet\nwarning\nquiet too\nend error\n',
  );
}

/** Writes long.txt: "row 1" to "row 5000", with "needle N" at every multiple of `step`. */
export function longFile(step = 1000) {
  return file(
    'long.txt',
    numberedLines(5000, (line) => (line % step === 0 ? `needle ${line}` : undefined)),
  );
}

export const SLOW_LINE_COUNT = 15_000;

/**
 * Writes lines that `(a+)+` is slow to fail on. Padding keeps each block of them far quicker than
 * the time after which a search gives up.
 */
export function slowFile(startOf = () => '') {
  return file(
    'slow.log',
    numberedLines(SLOW_LINE_COUNT, (line) =>
      `${startOf(line)}${'a'.repeat(19)}!b ${line} `.padEnd(2000, '-'),
    ),
  );
}

/** Two processes on long.txt find "needle 2" and "needle 3". Each then gets keys that must end it. */
export async function searchInTwoProcesses(...keys) {
  const windows = [await view(longFile()), await view(scratch('long.txt'))];
  for (const [index, window] of windows.entries()) {
    await window.linesCounted(5000);
    await window.search(`needle ${index + 2}`);
    await until(() => window.tagged().length > 0);
    await window.press(...keys);
    await expect.poll(() => window.program.status).toBe(0);
  }
}

/** Starts an assertion that waits for a scratch file and its text. */
export const contentOf = (name) =>
  expect.poll(() => existsSync(scratch(name)) && readFileSync(scratch(name), 'utf8'));
