import type { Pattern } from '../match/pattern';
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

/** Finds the lines that match a pattern, and the bounds of their entries. */
export function recordProbe(format: LogFormat, pattern: Pattern): Probe {
  return {
    key: `records ${JSON.stringify([{ ...format, anchors: [] }, pattern])}`,
    taskFor: (text, firstBlock, blockCount) => ({
      kind: 'records',
      text,
      format,
      pattern,
      firstBlock,
      blockCount,
    }),
  };
}
