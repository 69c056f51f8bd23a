// Finds a field's value that has a far larger share of the failures than of the other entries.
import { grouped } from '../../../system/numbers';
import type { TimeRange } from '../../count/clock';
import { quantityOf } from './quantities';
import type { SourcedSample } from './sample-task';

/** The findings already say which program and which kind of request failed. */
const IGNORED_FIELDS: readonly string[] = ['program', 'method', 'logger'];
const LEAST_FAILURES = 8;
const LEAST_PEERS = 30;
const LEAST_SHARE = 0.6;
/** The value's share of the failures is at least this multiple of its share of the other entries. */
const LEAST_EXCESS = 2.5;

interface SampledFields extends Pick<SourcedSample, 'time' | 'source'> {
  /** Each is a key, a line feed and a value. */
  readonly pairs: readonly string[];
}

export class FieldCorrelation {
  private readonly failures: SampledFields[] = [];
  private readonly others: SampledFields[] = [];

  add({ time, source, parameters, isFailure }: SourcedSample): void {
    const pairs = parameters
      .filter(({ slot, value }) => slot === undefined && !quantityOf(value))
      .map(({ name, value }) => `${name}\n${value}`);
    (isFailure ? this.failures : this.others).push({ time, source, pairs: [...new Set(pairs)] });
  }

  sentenceFor(period: TimeRange): string | undefined {
    const failed = this.failures.filter(({ time }) => time >= period.from && time <= period.to);
    const byPair = new Map<string, SampledFields[]>();
    for (const entry of failed)
      for (const pair of entry.pairs) if (!byPair.get(pair)?.push(entry)) byPair.set(pair, [entry]);
    return [...byPair]
      .filter(([, matching]) => matching.length >= Math.max(LEAST_FAILURES, failed.length / 5))
      .sort(([, a], [, b]) => b.length - a.length)
      .flatMap(([pair, matching]) => this.sentenceOn(pair, matching, failed, period) ?? [])
      .at(0);
  }

  private sentenceOn(
    pair: string,
    matching: SampledFields[],
    failed: SampledFields[],
    period: TimeRange,
  ): string | undefined {
    const key = pair.slice(0, pair.indexOf('\n'));
    const sources = new Set(matching.map(({ source }) => source));
    const hasValue = ({ pairs }: SampledFields): boolean => pairs.includes(pair);
    // A field is compared only within the failing sources, or any value unique to them would stand out.
    const isPeer = ({ pairs, source }: SampledFields): boolean =>
      sources.has(source) && pairs.some((it) => it.startsWith(`${key}\n`));
    const peers = this.others.filter(isPeer);
    // A value that only failures have, such as the name of an error, merely says that they failed.
    if (IGNORED_FIELDS.includes(key) || peers.length < LEAST_PEERS || !peers.some(hasValue))
      return undefined;
    const share = matching.length / failed.filter(isPeer).length;
    const during = peers.filter(({ time }) => time >= period.from && time <= period.to);
    const shareOf = (some: SampledFields[]): number => some.filter(hasValue).length / some.length;
    const usual = Math.max(shareOf(peers), during.length < LEAST_PEERS ? 0 : shareOf(during));
    if (share < Math.max(LEAST_SHARE, LEAST_EXCESS * usual)) return undefined;
    const [ofFailures, ofOthers] = [share, usual].map((each) => grouped(Math.ceil(100 * each)));
    return `${pair.replace('\n', '=')} has ${ofFailures}% of the errors that name a ${key}, but ${ofOthers}% of the other entries.`;
  }
}
