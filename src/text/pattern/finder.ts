// Gives an entry's pattern, on any thread.
import { Region, kernel } from '../kernel/kernel';
import type { EntryReader } from '../log/entry-reader';
import type { PatternRules } from '../log/format';
import { ValueKind } from '../log/members';
import { ValueTable, viewOf } from '../value-table';
import { patternOfSkeleton } from './joins';

const MOST_REMEMBERED = 50_000;

/** Writes the skeleton of an entry's message to `Region.skeleton`, and returns where it ends. */
export function writeSkeleton(reader: EntryReader): number {
  const simd = kernel();
  const member = reader.message();
  let start = reader.messageStart;
  let end = reader.messageEnd;
  if (member >= 0) {
    const members = reader.members();
    start = members.valueStart(member);
    end = members.valueEnd(member);
    if (members.kind(member) === ValueKind.escaped) {
      const [firstLine] = members.text(member).trimStart().split('\n', 1);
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

  patternOf(reader: EntryReader): string {
    if (this.skeletons.size === MOST_REMEMBERED) {
      this.skeletons = new ValueTable();
      this.patterns = [];
    }
    const index = this.skeletons.add(this.memory, Region.skeleton, writeSkeleton(reader));
    return (this.patterns[index] ??= patternOfSkeleton(
      this.skeletons.text(index),
      this.rules.joins,
    ));
  }
}

let finder: PatternFinder | undefined;

/** It is undefined until the log's patterns have been learnt. */
export function patternOfEntry(reader: EntryReader): string | undefined {
  const rules = reader.format.patterns;
  if (!rules) return undefined;
  if (finder?.rules.id !== rules.id) finder = new PatternFinder(rules);
  return finder.patternOf(reader);
}
