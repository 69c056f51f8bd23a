// Gives an entry's pattern, on any thread.
import { Region, kernel } from '../../text/kernel/kernel';
import type { EntryRecord } from '../record/record';
import type { PatternRules } from '../record/format';
import { ValueTable, viewOf } from '../../text/core/value-table';
import { patternOfSkeleton } from './joins';

const MOST_REMEMBERED = 50_000;

/** Writes the skeleton of an entry's message to `Region.skeleton`, and returns where it ends. */
export function writeSkeleton(record: EntryRecord): number {
  const simd = kernel();
  const { parser } = record;
  const field = parser.findMessage();
  let start = parser.messageStart;
  let end = parser.messageEnd;
  if (field >= 0) {
    const { fields } = parser;
    start = fields.valueStart(field);
    end = fields.valueEnd(field);
    if (fields.isEncoded(field)) {
      const [firstLine] = fields.text(field).trimStart().split('\n', 1);
      start = Region.window;
      end = start + simd.bytes.write(firstLine, start);
    }
  }
  return Region.skeleton + simd.writeSkeleton(start, end, Region.skeleton);
}

class PatternFinder {
  private readonly memory = viewOf(kernel().bytes);
  private skeletons = new ValueTable();
  private patterns: string[] = [];

  constructor(readonly rules: PatternRules) {}

  patternOf(record: EntryRecord): string {
    if (this.skeletons.size === MOST_REMEMBERED) {
      this.skeletons = new ValueTable();
      this.patterns = [];
    }
    const index = this.skeletons.add(this.memory, Region.skeleton, writeSkeleton(record));
    return (this.patterns[index] ??= patternOfSkeleton(
      this.skeletons.text(index),
      this.rules.joins,
    ));
  }
}

let finder: PatternFinder | undefined;

/** It is undefined until the log's patterns have been learnt. */
export function patternOfEntry(record: EntryRecord): string | undefined {
  const rules = record.format.patterns;
  if (!rules) return undefined;
  if (finder?.rules.id !== rules.id) finder = new PatternFinder(rules);
  return finder.patternOf(record);
}
