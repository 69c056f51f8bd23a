// Tells what a number stands for, by its name and its unit.
import { numberOf } from '../../../log/fields';

const MILLISECONDS: Readonly<Record<string, number>> = {
  ns: 1e-6,
  us: 1e-3,
  µs: 1e-3,
  ms: 1,
  msec: 1,
  millis: 1,
  milliseconds: 1,
  s: 1000,
  sec: 1000,
  secs: 1000,
  second: 1000,
  seconds: 1000,
  min: 60_000,
  minutes: 60_000,
};

/** The source of a regular expression for a duration with its unit. */
export const WITH_UNIT: string = `(\\d+(?:\\.\\d+)?) ?(${Object.keys(MILLISECONDS).join('|')})`;
const LENGTH_OF_TIME = new RegExp(`^${WITH_UNIT}\\.?$`);

/** A `label` is a number that is no amount, such as an id. A `setting` is an amount that was configured. */
type NumberKind = 'label' | 'setting' | 'duration';

/** A name has the meaning of the first row that holds one of its words. */
const KINDS: readonly (readonly [NumberKind, string])[] = [
  [
    'label',
    'id pid tid uid gid port status code errno seq sequence offset line version thread ts timestamp epoch at date uptime age',
  ],
  ['setting', 'timeout interval ttl limit every sleep sleeping backoff retry retrying expires'],
  [
    'duration',
    'ms millis us micros ns nanos sec secs seconds duration dur latency elapsed took taken time rt rtt',
  ],
];

export interface Quantity {
  /** In milliseconds, if the text had a unit. */
  readonly number: number;
  readonly hasUnit: boolean;
}

export function quantityOf(text: string): Quantity | undefined {
  const number = numberOf(text);
  if (Number.isFinite(number)) return { number, hasUnit: false };
  const found = LENGTH_OF_TIME.exec(text);
  return found ? { number: Number(found[1]) * MILLISECONDS[found[2]], hasUnit: true } : undefined;
}

const kindsByName = new Map<string, NumberKind | undefined>();

export function isDuration(name: string, hasUnit: boolean): boolean {
  if (!kindsByName.has(name)) {
    const words = name.split(/[^a-zA-Z]+|(?<=[a-z])(?=[A-Z])/).map((word) => word.toLowerCase());
    const row = KINDS.find(([, known]) => known.split(' ').some((word) => words.includes(word)));
    kindsByName.set(name, row?.[0]);
  }
  return (kindsByName.get(name) ?? (hasUnit && 'duration')) === 'duration';
}
