import type { SearchTerm } from '../../text/match/term';
import type { Document } from '../../text/document';
import type { Probe } from '../../text/scan/probe';
import { answeredTask } from '../../text/scan/tasks';
import { existingIndex } from '../entry-index/entry-index';
import { testTask } from './entry-tasks';
import { recordTask } from './record-task';
import { indexScanner, namesTail } from './index-answers';
import type { EntryTest } from './entry-tests';
import { type LogFormat, reachOf } from '../../log/record/format';
import { type Log, logOf } from '../../log/log';

interface EntryProbe extends Probe {
  /** The log's format, and the patterns that were added to it. */
  readonly reading: { readonly format: LogFormat; readonly patternsId: unknown };
  readonly testKeys: readonly string[];
}

export function isEntryProbe(probe: Probe): probe is EntryProbe {
  return 'testKeys' in probe;
}

/** Where a test's answer is: the index of a probe, and the test's index within that probe. */
export type AnswerPlace = readonly [probe: number, test: number];

/**
 * Returns the probes in use that answer some of the tests, and new ones for the others. There is always
 * at least one, to find the starts of entries. `places` has an item for each test.
 */
export function probesFor(
  document: Document,
  tests: readonly EntryTest[],
  format: LogFormat = logOf(document).format,
): { probes: Probe[]; places: AnswerPlace[] } {
  const log = logOf(document);
  const patternsId = format.patterns?.id;
  const inUse = document.probesInUse
    .filter(isEntryProbe)
    .filter(({ reading }) => reading.format === log.format)
    .filter(({ reading }) => patternsId === undefined || patternsId === reading.patternsId);
  const keys = tests.map((test) => JSON.stringify(test));
  const found = keys.map((key) => inUse.find(({ testKeys }) => testKeys.includes(key)));
  const unanswered = tests.filter((_, at) => !found[at]);
  // Only the index knows the long tail, so a test that names it gets a probe apart from tests that read text.
  const ofTail = entryProbe(log, unanswered.filter(namesTail), format);
  const added = entryProbe(
    log,
    unanswered.filter((test) => !namesTail(test)),
    format,
  );
  const answerers = found.map((probe, at) => probe ?? (namesTail(tests[at]) ? ofTail : added));
  const probes = tests.length > 0 ? [...new Set(answerers)] : [inUse.at(0) ?? added];
  const places = answerers.map((probe, at): AnswerPlace => [
    probes.indexOf(probe),
    probe.testKeys.indexOf(keys[at]),
  ]);
  return { probes, places };
}

/** Finds the lines that start entries, and those that pass each test, by the log's present format. */
export function entryProbe(
  log: Log,
  tests: readonly EntryTest[],
  format: LogFormat = log.format,
): EntryProbe {
  const base = log.format;
  let answer: ReturnType<typeof indexScanner> | undefined;
  return {
    reading: { format: base, patternsId: format.patterns?.id },
    testKeys: tests.map((test) => JSON.stringify(test)),
    key: `entries ${JSON.stringify([format.mix ? 'mixed' : { ...format, anchors: format.anchors.slice(0, 1) }, format.patterns?.id, tests])}`,
    looksAhead: true,
    reach: reachOf(format),
    taskFor(text, firstBlock, blockCount) {
      log.refresh();
      const index = existingIndex(base);
      answer ??= index && indexScanner(index, log, tests, format.patterns);
      const known = answer?.(firstBlock, blockCount);
      return known
        ? answeredTask(known)
        : testTask({ text, format, tests, firstBlock, blockCount });
    },
  };
}

/** Finds the lines that match a term, and the bounds of their entries. */
export function recordProbe(format: LogFormat, term: SearchTerm): Probe {
  return {
    key: `records ${JSON.stringify([{ ...format, anchors: [] }, term])}`,
    reach: reachOf(format),
    taskFor: (text, firstBlock, blockCount) =>
      recordTask({ text, format, term, firstBlock, blockCount }),
  };
}
