// Finds the value of a field, or the source, in which failures gather far beyond its share of the traffic.
import { filterOf } from '../../filter/filter';
import { Level } from '../../../log/levels/levels';
import type { Period } from '../report';
import { fromSource, having } from '../selecting';
import type { Side } from '../sides';
import { type Lead, figure, firstFew } from './clues';
import { meaningOf, quantityOf } from './quantities';
import { type SourcedSample, lotOf } from './sample-task';

const MOST_KEPT = 4000;
const LEAST_FAILURES = 8;
const LEAST_TRAFFIC = 30;
const LEAST_SHARE = 0.6;
/** The value's share of the failures is at least so many times its share of the traffic. */
const LEAST_EXCESS = 2.5;
/** Failures with that value come at least so many times as often as they did. */
const LEAST_RISE = 3;

interface Entry extends Pick<SourcedSample, 'line' | 'time' | 'weight' | 'source'> {
  /** Each is a key, a line feed and a value. */
  readonly pairs: readonly string[];
}

/** A bounded sample of entries, in which each has a chance that goes by its weight. */
class Kept {
  entries: Entry[] = [];
  private leastWeight = 1;

  add({ line, time, weight, source, parts }: SourcedSample): void {
    if (!this.keeps(line, weight)) return;
    const pairs = parts
      .filter(({ slot }) => slot === undefined)
      .map(({ name, value }) => `${name}\n${value}`);
    if (!pairs.some((pair) => pair.startsWith('source\n'))) pairs.push(`source\n${source}`);
    this.entries.push({ line, time, weight, source, pairs: [...new Set(pairs)] });
    if (this.entries.length <= MOST_KEPT) return;
    this.leastWeight *= 1.5;
    this.entries = this.entries.filter((entry) => this.keeps(entry.line, entry.weight));
  }

  /** How many entries of the log some of its own stand for. */
  total(entries: readonly Entry[]): number {
    return entries.reduce((sum, { weight }) => sum + Math.max(weight, this.leastWeight), 0);
  }

  private keeps(line: number, weight: number): boolean {
    return weight >= this.leastWeight * lotOf(line, 0x5bd1e995);
  }
}

function isMeasure(key: string, value: string): boolean {
  const quantity = quantityOf(value);
  return (
    !!quantity && (/status|code/i.test(key) || meaningOf(key, quantity.hasUnit) === 'duration')
  );
}

export class Gatherings {
  private readonly failures = new Kept();
  private readonly others = new Kept();

  constructor(private readonly judged: Side) {}

  add(sample: SourcedSample): void {
    (sample.isFailure ? this.failures : this.others).add(sample);
  }

  /** A field comes before a source, since it says more. */
  leadsFor(period: Period): Lead[] {
    const failed = this.failures.entries.filter(
      ({ time }) => time >= period.from && time <= period.to,
    );
    const byPair = new Map<string, Entry[]>();
    for (const entry of failed)
      for (const pair of entry.pairs) if (!byPair.get(pair)?.push(entry)) byPair.set(pair, [entry]);
    const isSource = (pair: string): number => Number(pair.startsWith('source\n'));
    const leads = [...byPair]
      .filter(([, its]) => its.length >= Math.max(LEAST_FAILURES, failed.length / 5))
      .sort(([a, ofA], [b, ofB]) => isSource(a) - isSource(b) || ofB.length - ofA.length)
      .flatMap(([pair, its]) => this.judge(pair, its, failed, period) ?? []);
    return firstFew(leads, ({ line, count }) => `${line} ${count}`);
  }

  private judge(pair: string, its: Entry[], failed: Entry[], period: Period): Lead | undefined {
    const { failures, others } = this;
    const key = pair.slice(0, pair.indexOf('\n'));
    const value = pair.slice(key.length + 1);
    const sources = new Set(its.map(({ source }) => source));
    const hasValue = ({ pairs }: Entry): boolean => pairs.includes(pair);
    // A field is judged within the sources that fail, or all that they alone have would stand out.
    const isPeer = ({ pairs, source }: Entry): boolean =>
      key === 'source' || (sources.has(source) && pairs.some((it) => it.startsWith(`${key}\n`)));
    const traffic = others.entries.filter(isPeer);
    // A value that only failures have, such as the name of an error, merely says that they failed.
    if (isMeasure(key, value) || traffic.length < LEAST_TRAFFIC || !traffic.some(hasValue))
      return undefined;
    const count = failures.total(its);
    const all = failures.total(failed.filter(isPeer));
    const during = traffic.filter(({ time }) => time >= period.from && time <= period.to);
    const shareOf = (some: Entry[]): number =>
      others.total(some.filter(hasValue)) / others.total(some);
    const usual = Math.max(shareOf(traffic), during.length < LEAST_TRAFFIC ? 0 : shareOf(during));
    if (count / all < Math.max(LEAST_SHARE, LEAST_EXCESS * usual)) return undefined;
    if (this.isChronic(hasValue, count, period)) return undefined;
    const isOfFile = key === 'source' && value === its[0].source;
    return {
      kind: 'value',
      line: its[0].line,
      time: its[0].time,
      count: Math.round(count),
      expected: Math.round(all * usual),
      why: `${key}=${value} has ${Math.round((100 * count) / all)}% of ${figure(Math.round(all))} failures, but ${figure(Number((100 * usual).toPrecision(2)))}% of the other entries.`,
      filters: [
        filterOf({ kind: 'level', level: Level.error }),
        isOfFile ? fromSource(this.judged, value) : having(key, value),
      ],
    };
  }

  private isChronic(hasValue: (entry: Entry) => boolean, count: number, period: Period): boolean {
    const { failures, others } = this;
    const earlier = failures.entries.filter((each) => each.time < period.from && hasValue(each));
    const times = others.entries.map(({ time }) => time).filter(Number.isFinite);
    const past = period.from - Math.min(...times);
    const length = Math.min(period.to, Math.max(...times)) - period.from;
    return earlier.length > 0 && count * past < LEAST_RISE * failures.total(earlier) * length;
  }
}
