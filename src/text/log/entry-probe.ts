import type { Probe } from '../scan/probe';
import type { EntryTest } from './entry-tests';
import type { LogFormat } from './format';
import type { Log } from './log';

/** Finds the lines that start entries, and those that pass each test, by the log's present format. */
export function entryProbe(
  log: Log,
  tests: readonly EntryTest[],
  format: LogFormat = log.format,
): Probe {
  return {
    key: `entries ${JSON.stringify([format.mix ? 'mixed' : { ...format, anchors: format.anchors.slice(0, 1) }, format.patterns?.id, tests])}`,
    taskFor(text, firstBlock, blockCount) {
      log.keepUp();
      return { kind: 'test', text, format, tests, firstBlock, blockCount };
    },
  };
}
