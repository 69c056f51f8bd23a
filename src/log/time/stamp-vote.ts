// Chooses the shape and the place of a log's stamps. No single line decides.
//
// 1. stamp-candidates.ts collects everything that parses as a stamp in the sampled lines. 2. stamp-ranking.ts
// prefers the candidate that most lines have, and whose value changes. 3. date-order.ts settles the order of
// its day and month, and am-pm.ts the meaning of `pm`.
//
// The lines that lack the winner then vote again, since a log may have stamps of several kinds.
import { isBlank } from '../line/ascii';
import { headOfLine, isTraceLine } from '../line/trace-line';
import { likeliestOrder } from './date-order';
import { voteOnAmPm } from './am-pm';
import { type Candidate, StampCandidates } from './stamp-candidates';
import type { StampPlace } from './stamp-finder';
import { rank } from './stamp-ranking';

export interface StampChoice {
  readonly stamps: StampPlace[];
  /** The share of the lines that could start an entry which have one of the stamps. */
  readonly share: number;
  /** Set when the order of a date's parts, or the meaning of `pm`, is a guess. */
  readonly doubt?: string;
}

const MOST_PLACES = 3;
const AM_PM_DOUBT = 'The am or pm after its times is taken for the name of a host.';

export class StampVote {
  private readonly candidates = new StampCandidates();
  /** The lines that could start an entry. */
  private readonly voters = new Set<number>();

  /** `modifiedAt` helps where a year of two digits could be at either end of a date. */
  constructor(private readonly modifiedAt: number) {}

  addLine(number: number, line: Buffer): void {
    if (line.length > 0 && !isBlank(line[0]) && !isTraceLine(headOfLine(line)))
      this.voters.add(number);
    this.candidates.searchLine(number, line);
  }

  /** Takes the value of one key of an entry. */
  addKeyed(number: number, key: string, bytes: Buffer, start: number, end: number): void {
    this.voters.add(number);
    this.candidates.tryShapes(number, bytes, start, end, { key });
  }

  choose(): StampChoice {
    const stamps: StampPlace[] = [];
    const claimed = new Set<number>();
    let main: Candidate | undefined;
    let doubt: string | undefined;
    while (stamps.length < MOST_PLACES) {
      const ranked = rank(this.candidates.all, { voters: this.voters.size, claimed, main });
      if (ranked.length === 0) break;
      const { best, doubt: doubtOfOrder } = likeliestOrder(ranked, this.modifiedAt);
      const amPm = voteOnAmPm(best.amPmLines, best.values.size);
      if (!main) doubt = doubtOfOrder;
      if (amPm === 'unsure') doubt ??= AM_PM_DOUBT;
      main ??= best;
      stamps.push(amPm === '12-hour' ? { ...best.place, hasAmPm: true } : best.place);
      for (const line of best.values.keys()) claimed.add(line);
    }
    return {
      stamps,
      doubt,
      share: claimed.size / Math.max(1, new Set([...this.voters, ...claimed]).size),
    };
  }
}
