// What every rule on patterns is given, and what it gives back.
import { Level } from '../../../log/levels/levels';
import { type Cell, type Census, type Series, countOf, groupedBy } from '../census';
import { hasFailureWords } from '../failure-words';
import type { FindingKind } from '../report';
import { Traffic } from '../traffic';

/** One series departs from what the good stretch predicts. */
export interface Sign {
  readonly kind: FindingKind;
  readonly series: Series;
  readonly time: number;
  /** When it was last seen to hold. */
  readonly end: number;
  /** The line of its example. */
  readonly line: number;
  /** That line is the baseline's. */
  readonly isFromBaseline?: boolean;
  readonly count: number;
  readonly expected: number;
  readonly why: string;
}

export type Rule = (evidence: Evidence) => Sign[];

export function isError({ level }: Series): boolean {
  return level >= Level.error;
}

/** An error, or a warning or an entry with no level that has words of failure. */
export function isFailure(series: Series): boolean {
  const { level, pattern } = series;
  return (
    isError(series) || ((level === Level.warn || level === Level.none) && hasFailureWords(pattern))
  );
}

function keyOf({ level, pattern }: Series): string {
  return `${level} ${pattern}`;
}

export class Evidence {
  readonly traffic: Traffic;
  readonly goodTraffic?: Traffic;
  readonly total: number;
  readonly goodTotal: number;

  private readonly inGood: Map<string, Series[]>;
  private readonly inJudged: Map<string, Series[]>;

  constructor(
    readonly judged: Census,
    readonly good?: Census,
  ) {
    this.traffic = new Traffic(judged.series);
    this.goodTraffic = good && new Traffic(good.series);
    this.total = this.traffic.total;
    this.goodTotal = this.goodTraffic?.total ?? 0;
    this.inGood = groupedBy(good?.series ?? [], keyOf);
    this.inJudged = groupedBy(judged.series, keyOf);
  }

  /** The good run's series of that pattern and level. Its sources may have other names, so any counts. */
  goodTwinsOf(series: Series): readonly Series[] {
    return this.inGood.get(keyOf(series)) ?? [];
  }

  /** The series of that pattern and level in any source of the judged log, earliest first. */
  twinsOf(series: Series): readonly Series[] {
    return this.inJudged.get(keyOf(series)) ?? [];
  }

  /** How often the good run has a series: in the source of that name, if it has one, or else in any. */
  goodCountOf(series: Series): number {
    const twins = this.goodTwinsOf(series);
    const own = twins.filter(({ source }) => source === series.source);
    return countOf((own.length > 0 ? own : twins).flatMap(({ cells }): readonly Cell[] => cells));
  }
}
