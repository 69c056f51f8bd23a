// Works out a log's format from samples of its lines.
import { type TextBytes, blockCount, bytesIn } from '../../text/core/bytes';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import { Level } from '../levels/levels';
import { ValueKind } from '../line/field-list';
import { Tally } from '../line/tally';
import { type LogFormat, formatOf } from '../record/format';
import type { EntryRecord } from '../record/record';
import { BlockWalker } from '../record/walk';
import { SYNTAXES } from '../syntax';
import { MOST_FIELDS_SAMPLED } from '../syntax/keyed/key-vote';
import type { Detection, Parser, Poll } from '../syntax/syntax';
import { type StampChoice, StampVote } from '../time/stamp-vote';

export interface Verdict {
  /** It has no anchors yet. */
  readonly format: LogFormat;
  readonly doubt?: string;
  /** The log's own fields that the samples hold, the commonest first. */
  readonly fieldNames: readonly string[];
  readonly hasLevels: boolean;
}

const LINE_END = Buffer.from('\n');

class SamplePoll implements Poll {
  private readonly text: TextBytes;
  private stampChoice?: StampChoice;

  constructor(
    readonly lines: readonly Buffer[],
    readonly modifiedAt: number,
  ) {
    const bytes = Buffer.concat(lines.flatMap((line) => [line, LINE_END]));
    this.text = { ...bytesIn(bytes, 0, bytes.length), blockSize: BLOCK_SIZE };
  }

  textStamps(): StampChoice {
    if (this.stampChoice) return this.stampChoice;
    const vote = new StampVote(this.modifiedAt);
    this.lines.forEach((line, number) => vote.addLine(number, line));
    return (this.stampChoice = vote.choose());
  }

  eachEntry<Own extends Parser>(
    layout: Own['layout'],
    visit: (parser: Own, number: number) => unknown,
  ): number {
    return this.eachRecord(formatOf(layout), ({ parser }, number) => visit(parser as Own, number));
  }

  eachRecord(format: LogFormat, visit: (record: EntryRecord, number: number) => unknown): number {
    const walker = new BlockWalker(this.text, format);
    let count = 0;
    for (let block = 0; block < blockCount(this.text); block++)
      walker.walk(block, (record, startsEntry) => startsEntry && visit(record, count++));
    return count;
  }
}

export function voteOnFormat(
  lines: readonly Buffer[],
  zone: string | undefined,
  modifiedAt: number,
): Verdict {
  const poll = new SamplePoll(lines, modifiedAt);
  let found: Detection | undefined;
  for (const syntax of SYNTAXES) found ??= syntax.detect(poll);
  const { layout, doubt } = found as Detection;
  const format = formatOf(layout, zone);
  const names = new Tally<string>();
  let hasLevels = false;
  poll.eachRecord(format, (record) => {
    hasLevels ||= record.level() !== Level.none;
    const fields = record.fields();
    for (let index = 0; index < Math.min(fields.count, MOST_FIELDS_SAMPLED); index++)
      if (fields.kind(index) !== ValueKind.object) names.add(fields.name(index));
  });
  return { format, doubt, fieldNames: names.ranked(), hasLevels };
}
