import type { SearchTerm } from '../../text/match/term';
import type { Document } from '../../text/document';
import type { Probe } from '../../text/scan/probe';
import { testTask } from './entry-tasks';
import { recordTask } from './record-task';
import type { EntryTest } from './entry-tests';
import type { LogFormat } from '../../log/record/format';
import type { Log } from '../../log/log';

interface EntryProbe extends Probe {
  /** The log's format, and the patterns that were added to it. */
  readonly reading: { readonly format: LogFormat; readonly patternsId: unknown };
  readonly testKeys: readonly string[];
}

export function isEntryProbe(probe: Probe): probe is EntryProbe {
  return 'testKeys' in probe;
}

/**
 * A probe in use that answers all that `wanted` asks, or else `wanted` itself. `places` tells where
 * each wanted test is among that probe's.
 */
export function probeCovering(
  document: Document,
  wanted: EntryProbe,
): { probe: Probe; places: number[] } {
  const { format, patternsId } = wanted.reading;
  const covers = ({ reading, testKeys }: EntryProbe): boolean =>
    reading.format === format &&
    (patternsId === undefined || patternsId === reading.patternsId) &&
    wanted.testKeys.every((key) => testKeys.includes(key));
  const probe = document.probesInUse.filter(isEntryProbe).find(covers) ?? wanted;
  return { probe, places: wanted.testKeys.map((key) => probe.testKeys.indexOf(key)) };
}

/** Finds the lines that start entries, and those that pass each test, by the log's present format. */
export function entryProbe(
  log: Log,
  tests: readonly EntryTest[],
  format: LogFormat = log.format,
): EntryProbe {
  return {
    reading: { format: log.format, patternsId: format.patterns?.id },
    testKeys: tests.map((test) => JSON.stringify(test)),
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
