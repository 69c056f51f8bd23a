// The sampled lines that each syntax examines to detect itself. `LineSample` documents the methods.
import { type TextBytes, blockCount, textIn } from '../../text/core/bytes';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import { isTraceLine } from '../line/trace-line';
import { type LogFormat, formatOf } from '../record/format';
import { type Visit, BlockWalker } from '../record/walk';
import { FALLBACKS } from '../syntax';
import type { Layout, Parser, LineSample, LayoutDetection } from '../syntax/syntax';
import { type StampChoice, StampVote } from '../time/stamp-vote';
import { voteOnLayouts } from './layout-vote';

const LINE_END = Buffer.from('\n');
const HEAD_BYTES = 120;

export class SampledLines implements LineSample {
  private readonly text: TextBytes;
  /** A cache of the line starts that `shareOf` tests: untrimmed at index 0, and trimmed at index 1. */
  private readonly heads: string[][] = [];
  private stampChoice?: StampChoice;
  private headSample?: SampledLines;

  /** `readHead` gives the log's first lines, if the sampled ones are not those. */
  constructor(
    readonly lines: readonly Buffer[],
    readonly modifiedAt: number,
    private readonly readHead?: () => Buffer[],
    readonly depth: number = 0,
  ) {
    const bytes = Buffer.concat(lines.flatMap((line) => [line, LINE_END]));
    this.text = textIn(bytes, BLOCK_SIZE);
  }

  get head(): SampledLines {
    return (this.headSample ??= this.readHead ? this.withLines(this.readHead()) : this);
  }

  withLines(lines: readonly Buffer[], depth: number = this.depth): SampledLines {
    return new SampledLines(lines, this.modifiedAt, undefined, depth);
  }

  layoutsOf(payloads: readonly Buffer[]): LayoutDetection {
    return voteOnLayouts(this.withLines(payloads, this.depth + 1), true);
  }

  shareOf(expression: RegExp, trimmed: boolean = false): number {
    const heads = (this.heads[Number(trimmed)] ??= this.lines
      .map((line) => line.toString('latin1', 0, HEAD_BYTES))
      .map((head) => (trimmed ? head.trimStart() : head))
      .filter((head) => /^\S/.test(head) && !isTraceLine(head)));
    return heads.filter((head) => expression.test(head)).length / Math.max(1, heads.length);
  }

  textStamps(): StampChoice {
    if (this.stampChoice) return this.stampChoice;
    const vote = new StampVote(this.modifiedAt);
    // JSON and logfmt lines are left out, since their stamps would also be found as plain text.
    const hasKeys = this.lines.some((line) => /^(\{|\w+=)/.test(line.toString('latin1', 0, 20)));
    const lines = hasKeys
      ? this.unparsedBy(FALLBACKS.filter((each) => 'messageKeys' in each))
      : this.lines;
    lines.forEach((line, number) => vote.addLine(number, line));
    return (this.stampChoice = vote.choose());
  }

  unparsedBy(layouts: readonly Layout[]): Buffer[] {
    const unparsed: Buffer[] = [];
    let number = 0;
    this.walk(formatOf(layouts), ({ parser }, startsEntry) => {
      if (!startsEntry && !parser.ownsLine && number < this.lines.length)
        unparsed.push(this.lines[number]);
      number++;
    });
    return unparsed;
  }

  countEntries(layout: Layout): number {
    return this.eachEntry(layout, () => undefined);
  }

  eachLine<Own extends Parser>(layout: Own['layout'], visit: (parser: Own) => unknown): void {
    this.walk(formatOf([layout]), ({ parser }) => visit(parser as Own));
  }

  eachEntry<Own extends Parser>(
    layout: Own['layout'],
    visit: (parser: Own, number: number) => unknown,
  ): number {
    let count = 0;
    this.walk(
      formatOf([layout]),
      ({ parser }, startsEntry) => startsEntry && visit(parser as Own, count++),
    );
    return count;
  }

  walk(format: LogFormat, visit: Visit): void {
    const walker = new BlockWalker(this.text, format);
    for (let block = 0; block < blockCount(this.text); block++) walker.walk(block, visit);
  }
}
