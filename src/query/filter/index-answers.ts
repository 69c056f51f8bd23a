// Answers tests of entries from a log's index, without reading the text.
import { LEVEL_NAMES } from '../../log/levels/levels';
import type { Log } from '../../log/log';
import type { PatternRules } from '../../log/record/format';
import type { TimeRange } from '../../log/time/civil-time';
import type { Bound } from '../../log/time/user-time';
import { bitArray } from '../../text/core/bits';
import type { ValueTable } from '../../text/core/value-table';
import { cancellableBudget } from '../../text/match/budget';
import type { ScanResult } from '../../text/scan/scan-result';
import type { EntryIndex } from '../entry-index/entry-index';
import type { SegmentSummary } from '../entry-index/segment';
import { OTHER_PATTERNS } from '../entry-index/skeletons';
import type { SeekResult, TimedLine } from './entry-tasks';
import { textPredicate } from './entry-predicates';
import { type BoundTest, type EntryTest, type FieldTest, patternsNamedBy } from './entry-tests';

/** Where a block's lines lie among the bits of a task. */
interface BlockBits {
  readonly block: number;
  readonly first: number;
  readonly starts: Uint32Array;
  readonly passed: Uint32Array;
}

/** Sets the bits of a block's entries that pass. Returns false if the index cannot tell. */
type Marker = (bits: BlockBits) => boolean;

/**
 * Marks each entry whose item has 1 in `passes`. Walking the bits of `starts` avoids reading the `lines`
 * column.
 */
function markByTable(
  items: Uint8Array | Uint32Array,
  passes: Uint8Array,
  { first, starts, passed }: BlockBits,
): true {
  const { length } = items;
  for (
    let entry = 0, at = first >>> 5, mask = -1 << first;
    entry < length && at < starts.length;
    at++
  ) {
    let marks = 0;
    for (let word = starts[at] & mask; word !== 0 && entry < length; word &= (word - 1) | 0)
      marks |= word & ~((word - 1) | 0) & (0 - passes[items[entry++]]);
    passed[at] |= marks;
    mask = -1;
  }
  return true;
}

function byLevel(index: EntryIndex, passes: (level: number) => boolean): Marker {
  const table = Uint8Array.from(LEVEL_NAMES, (_, level) => Number(passes(level)));
  return (bits) => markByTable(index.column(bits.block, 'levels'), table, bits);
}

/** Whether a test asks for the entries that the index keeps under `OTHER_PATTERNS`, or for the others. */
export function namesTail(test: EntryTest): boolean {
  return test.kind === 'field' && patternsNamedBy(test).includes(OTHER_PATTERNS);
}

/** Returns 1 for each pattern that passes. A test that names its patterns looks up only those. */
function passingPatterns(patterns: ValueTable, test: FieldTest): Uint8Array {
  const passes = textPredicate(test, cancellableBudget(new Int32Array(1)));
  const named = patternsNamedBy(test);
  const verdicts = new Uint8Array(patterns.size);
  if (named.length === 0) return verdicts.map((_, at) => Number(passes(patterns.text(at))));
  const isKept = passes(named[0]);
  verdicts.fill(Number(!isKept));
  for (const at of named.map((pattern) => patterns.findText(pattern)))
    if (at >= 0) verdicts[at] = Number(isKept);
  return verdicts;
}

function byPattern(index: EntryIndex, test: FieldTest, rules: PatternRules): Marker {
  const { skeletons } = index;
  const names = skeletons.knownNames(rules);
  const mayUseTail = namesTail(test);
  let table = new Uint8Array(0);
  return (bits) => {
    const { block } = bits;
    if (names.size < index.skeletonsUpTo(block) || (skeletons.hasTail && !mayUseTail)) return false;
    if (table.length < index.skeletonsUpTo(block)) {
      const verdicts = passingPatterns(names.patterns, test);
      table = new Uint8Array(names.size).map((_, skeleton) => verdicts[names.numbers[skeleton]]);
    }
    return markByTable(index.column(block, 'skeletons'), table, bits);
  };
}

/** Returns true if all a block's entries are within a bound, false if none is, and otherwise undefined. */
function verdictOn(
  { utc, wall, hasUntimed }: SegmentSummary,
  { kind, bound }: BoundTest,
): boolean | undefined {
  const { from, to } = bound.isWall ? wall : utc;
  const { value } = bound;
  const [isAny, isAll] =
    kind === 'since' ? [to >= value, from >= value] : [from <= value, to <= value];
  return isAny && (isAll && !hasUntimed ? true : undefined);
}

/** A block's times are on a bound's clock once `shift` is added to them. */
function timesOn(
  index: EntryIndex,
  block: number,
  { isWall }: Bound,
): { times: Float64Array; shift: number } {
  const { offset } = index.summary(block);
  const hasWalls = isWall && Number.isNaN(offset);
  const times = index.column(block, hasWalls ? 'walls' : 'times');
  return { times, shift: isWall && !hasWalls ? offset : 0 };
}

/** Searches the first blocks as a `seekTask` does, but gives the `latest` only if there is no `nearest`. */
export function seekInIndex(index: EntryIndex, blockCount: number, bound: Bound): SeekResult {
  const rangeOf = (block: number): TimeRange => index.summary(block)[bound.isWall ? 'wall' : 'utc'];
  let nearest: TimedLine | undefined;
  let latest: TimedLine | undefined;
  function search(block: number): void {
    const { times, shift } = timesOn(index, block, bound);
    index.column(block, 'lines').forEach((line, entry) => {
      const value = times[entry] + shift;
      if (value >= bound.value && value < (nearest?.value ?? Infinity))
        nearest = { value, block, line };
      if (value >= (latest?.value ?? -Infinity)) latest = { value, block, line };
    });
  }
  let earliestAfter = Infinity;
  let lastTime = -Infinity;
  for (let block = 0; block < blockCount; block++) {
    const { from, to } = rangeOf(block);
    if (from >= bound.value) earliestAfter = Math.min(earliestAfter, from);
    lastTime = Math.max(lastTime, to);
  }
  for (let block = 0; block < blockCount; block++) {
    const { from, to } = rangeOf(block);
    const mayBeNearer = from <= earliestAfter && from < (nearest?.value ?? Infinity);
    if (to >= bound.value ? mayBeNearer : to === lastTime) search(block);
  }
  return nearest ? { nearest } : { latest };
}

/** An entry passes if it is within all the bounds or, with `isOutside`, if it is not. */
function byTime(index: EntryIndex, bounds: readonly BoundTest[], isOutside: boolean): Marker {
  const table = Uint8Array.of(Number(isOutside), Number(!isOutside));
  return (bits) => {
    const { block } = bits;
    const summary = index.summary(block);
    const verdicts = bounds.map((each) => verdictOn(summary, each));
    const isNone = verdicts.includes(false);
    const open = isNone ? [] : bounds.filter((_, at) => verdicts[at] === undefined);
    if (open.length === 0 && isNone !== isOutside) return true;
    const isWithin = new Uint8Array(summary.size).fill(Number(!isNone));
    for (const { kind, bound } of open) {
      const { times, shift } = timesOn(index, block, bound);
      const sign = kind === 'since' ? 1 : -1;
      for (let entry = 0; entry < times.length; entry++)
        if (!(sign * (times[entry] + shift - bound.value) >= 0)) isWithin[entry] = 0;
    }
    return markByTable(isWithin, table, bits);
  };
}

function markerOf(
  index: EntryIndex,
  log: Log,
  test: EntryTest,
  rules?: PatternRules,
): Marker | undefined {
  if (test.kind === 'level') return byLevel(index, (level) => level >= test.level);
  if (test.kind === 'since' || test.kind === 'until') return byTime(index, [test], false);
  if (test.kind === 'outside') {
    const since: BoundTest = { kind: 'since', bound: test.since };
    return byTime(index, [since, { kind: 'until', bound: test.until }], true);
  }
  if (test.kind !== 'field' && test.kind !== 'has') return undefined;
  // This test concerns only an entry's own `source` field. The file's `source` comes from the origins.
  if (test.key === 'source')
    return log.hasField('.source')
      ? undefined
      : ({ block }) => !index.summary(block).mentionsSource;
  if (test.kind === 'has') return test.key === 'level' ? byLevel(index, Boolean) : undefined;
  if (test.key === 'pattern') return rules && byPattern(index, test, rules);
  if (test.key !== 'level') return undefined;
  const passes = textPredicate(test, cancellableBudget(new Int32Array(1)));
  return byLevel(index, (level) => level > 0 && passes(LEVEL_NAMES[level]));
}

/** The returned function gives what a scan of some blocks for the tests would find, if the index can tell. */
export function indexScanner(
  index: EntryIndex,
  log: Log,
  tests: readonly EntryTest[],
  rules?: PatternRules,
): (firstBlock: number, blockCount: number) => ScanResult | undefined {
  const markers = tests.flatMap((test) => markerOf(index, log, test, rules) ?? []);
  return (firstBlock, blockCount) => {
    if (markers.length < tests.length || !index.covers(firstBlock + blockCount)) return undefined;
    const starts = index.startsIn(firstBlock, blockCount);
    const passed = markers.map(() => bitArray(32 * starts.hits.length));
    for (let at = 0, first = 0; at < blockCount; first += starts.lineCounts[at++])
      if (
        !markers.every((mark, test) =>
          mark({ block: firstBlock + at, first, starts: starts.hits, passed: passed[test] }),
        )
      )
        return undefined;
    return { ...starts, passed };
  };
}
