import type { SearchTerm } from '../../text/match/term';
import type { Probe } from '../../text/scan/probe';
import { testTask } from './entry-tasks';
import { recordTask } from './record-task';
import type { EntryTest } from './entry-tests';
import type { LogFormat } from '../../log/record/format';
import type { Log } from '../../log/log';

/** Finds the lines that start entries, and those that pass each test, by the log's present format. */
export function entryProbe(
  log: Log,
  tests: readonly EntryTest[],
  format: LogFormat = log.format,
): Probe {
  return {
    key: `entries ${JSON.stringify([format.mix ? 'mixed' : { ...format, anchors: format.anchors.slice(0, 1) }, format.patterns?.id, tests])}`,
    looksAhead: true,
    taskFor(text, firstBlock, blockCount) {
      log.keepUp();
      return testTask({ text, format, tests, firstBlock, blockCount });
    },
  };
}

/** Finds the lines that match a term, and the bounds of their entries. */
export function recordProbe(format: LogFormat, term: SearchTerm): Probe {
  return {
    key: `records ${JSON.stringify([{ ...format, anchors: [] }, term])}`,
    taskFor: (text, firstBlock, blockCount) =>
      recordTask({ text, format, term, firstBlock, blockCount }),
  };
}
