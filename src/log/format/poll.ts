// Sampled lines, as the syntaxes question them, and the layouts that they come to.
import { type TextBytes, blockCount, textIn } from '../../text/core/bytes';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import { isBlank } from '../line/ascii';
import { isTraceLine } from '../line/trace-line';
import { type LogFormat, formatOf } from '../record/format';
import { type Visit, BlockWalker } from '../record/walk';
import { FALLBACKS, SYNTAXES } from '../syntax';
import {
  type Detection,
  type Layout,
  type Parser,
  type Poll,
  type Verdicts,
  takesAll,
} from '../syntax/syntax';
import { type StampChoice, StampVote } from '../time/stamp-vote';

const LINE_END = Buffer.from('\n');
const HEAD_BYTES = 120;
const MOST_LAYOUTS = 4;
/** A layout that no fallback knows must fit this share of all the lines that could start an entry. */
const SHARE_OF_UNKNOWN_LAYOUT = 0.1;

export class SamplePoll implements Poll {
  private readonly text: TextBytes;
  /** The starts of the lines that `shareOf` goes by, as they stand and trimmed. */
  private readonly heads: string[][] = [];
  private stampChoice?: StampChoice;
  private headPoll?: SamplePoll;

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

  get head(): SamplePoll {
    return (this.headPoll ??= this.readHead ? this.pollOf(this.readHead()) : this);
  }

  pollOf(lines: readonly Buffer[], depth: number = this.depth): SamplePoll {
    return new SamplePoll(lines, this.modifiedAt, undefined, depth);
  }

  layoutsOf(payloads: readonly Buffer[]): Verdicts {
    return this.pollOf(payloads, this.depth + 1).layouts(true);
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
    // The stamps of entries with keys would be found in them as text too.
    const hasKeys = this.lines.some((line) => /^(\{|\w+=)/.test(line.toString('latin1', 0, 20)));
    const lines = hasKeys
      ? this.misfitsOf(FALLBACKS.filter((each) => 'messageKeys' in each))
      : this.lines;
    lines.forEach((line, number) => vote.addLine(number, line));
    return (this.stampChoice = vote.choose());
  }

  misfitsOf(layouts: readonly Layout[]): Buffer[] {
    const misfits: Buffer[] = [];
    let number = 0;
    this.walk(formatOf(layouts), ({ parser }, startsEntry) => {
      if (!startsEntry && !parser.ownsLine && number < this.lines.length)
        misfits.push(this.lines[number]);
      number++;
    });
    return misfits;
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

  /**
   * The lines that the first layout leaves are voted on again. In a text with no stamps, a few lines
   * that have one are chance, unless it `mayChange` beyond these lines.
   */
  layouts(mayChange: boolean): Verdicts {
    const { layout, doubt } = this.detect();
    const layouts = takesAll(layout) ? [] : [layout];
    const isVoter = (line: Buffer): boolean => line.length > 0 && !isBlank(line[0]);
    const least = Math.max(2, SHARE_OF_UNKNOWN_LAYOUT * this.lines.filter(isVoter).length);
    while (layouts.length < MOST_LAYOUTS) {
      const left = layouts.length > 0 ? this.pollOf(this.misfitsOf(layouts)) : this;
      const unknown = new Set(left.misfitsOf(FALLBACKS));
      const known = left.lines.filter((line) => !unknown.has(line));
      if (takesAll(layout) && known.length < least) break;
      const voters = this.pollOf(known.length >= 2 ? known : left.lines.filter(isVoter));
      if (voters.lines.length < (known.length >= 2 ? 2 : least)) break;
      const next = voters.detect().layout;
      const fitting = voters.countEntries(next);
      if (next.stamps.length === 0 || 2 * fitting < voters.lines.length) break;
      layouts.push(next.isJson ? { ...next, isStrict: true } : next);
    }
    if (!takesAll(layout)) return { layouts: [...layouts, ...FALLBACKS], doubt };
    return {
      layouts: mayChange || layouts.length > 0 ? [...layouts, ...FALLBACKS, layout] : [layout],
      doubt,
    };
  }

  private detect(): Detection {
    let found: Detection | undefined;
    for (const syntax of SYNTAXES) found ??= syntax.detect(this);
    return found as Detection;
  }
}
