// How the summary writes its values, numbers and times, and what it says of its counts.
import {
  type Clock,
  type NumberFigures,
  type RankedValue,
  OTHER_PATTERNS,
  splitPair,
  timeText,
  visibleText,
} from '../../../../query';
import { grouped, counted } from '../../../../system/numbers';
import { percentDone } from '../../model/jobs';
import type { ValueCounter, CountSnapshot } from './value-counter';

const LONGEST_VALUE = 2000;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** Rounding never turns a share into 0% or 100%. */
export function shareText(share: number): string {
  if (share === 0 || share === 1) return `${100 * share}%`;
  if (share < 0.001) return '<0.1%';
  return share > 0.999 ? '>99.9%' : `${(100 * share).toFixed(1)}%`;
}

/** The "In rest" cell. Until the count is whole, a new value may still turn up in the rest, so it is "new?". */
export function restText({ shareOfRest }: RankedValue, { state }: CountSnapshot): string {
  if (shareOfRest === undefined) return '?';
  return shareOfRest > 0 ? shareText(shareOfRest) : state === 'whole' ? 'new' : 'new?';
}

/** A value as one line, with no control characters. */
export function valueText(value: string): string {
  if (value === '') return '(none)';
  const text = visibleText(value.slice(0, LONGEST_VALUE))
    .replaceAll('\n', '\\n')
    .replaceAll('\t', '\\t');
  return value.length > LONGEST_VALUE ? `${text}…` : text;
}

/** A row's value, or its pair of values. */
export function rowText(value: string, { keys }: ValueCounter): string {
  return (keys.length > 1 ? splitPair(value) : [value]).map(valueText).join('  ·  ');
}

/** Large numbers lose their fraction, and small ones keep six digits. */
export function figureText(number: number | undefined): string {
  if (number === undefined || Number.isNaN(number)) return '';
  const digits =
    Math.abs(number) < 1000 ? { maximumSignificantDigits: 6 } : { maximumFractionDigits: 0 };
  return number.toLocaleString('en-US', digits);
}

export function describeSummed(
  { figures }: RankedValue,
  { spec: { summed } }: ValueCounter,
): string {
  if (summed === undefined) return '';
  if (!figures) return `No number in ${valueText(summed)}.`;
  const { minimum, median, percentile99, maximum } = figures;
  const parts = Object.entries({ min: minimum, median, p99: percentile99, max: maximum });
  return `${valueText(summed)}: ${parts.map(([name, number]) => `${name} ${figureText(number) || '?'}`).join(', ')}`;
}

/** Returns a formatter for the rows' times that leaves out the day or the year if they all share it. */
export function shortTimes({ values, clock }: CountSnapshot): (time: number) => string {
  const times = values.flatMap(({ first, last }) => (Number.isNaN(first) ? [] : [first, last]));
  if (!clock || times.length === 0) return () => '';
  const [earliest, latest] = [Math.min(...times), Math.max(...times)].map((time) =>
    timeText(clock, time),
  );
  const share = (length: number): boolean => earliest.slice(0, length) === latest.slice(0, length);
  return (time: number): string => {
    if (Number.isNaN(time)) return '';
    const text = timeText(clock, time);
    if (share('2000-01-01'.length)) return text.slice(11, 19);
    if (!share('2000'.length)) return text.slice(0, 10);
    return `${MONTHS[Number(text.slice(5, 7)) - 1]} ${text.slice(8, 10)} ${text.slice(11, 16)}`;
  };
}

export function isGone({ expected }: RankedValue): boolean {
  return expected !== undefined;
}

export function describeTimes(
  { first, last, expected }: RankedValue,
  clock: Clock | undefined,
): string {
  if (expected !== undefined)
    return `Gone: the rest of the log would predict about ${grouped(Math.round(expected))} here.`;
  if (!clock || Number.isNaN(first)) return '';
  return first === last
    ? `At ${timeText(clock, first)}`
    : `From ${timeText(clock, first)} to ${timeText(clock, last)}`;
}

export function describeFigures({ minimum, median, percentile99, maximum }: NumberFigures): string {
  return `Minimum ${minimum}     Median ${median}     99th percentile ${percentile99}     Maximum ${maximum}`;
}

/** Says what was counted, and how much of it is listed. */
export function describeCounts({
  snapshot,
  isCompared,
  keys,
  count: { source },
}: ValueCounter): string {
  const {
    state,
    values,
    matching,
    distinct,
    entries,
    entriesInRest,
    unlisted,
    gone = 0,
  } = snapshot;
  const noun = keys.length > 1 ? 'pair' : 'value';
  const listedGone = values.filter(isGone).length;
  const listed = values.length - listedGone;
  const isGrowing =
    state === 'counting' || (state === 'whole' && (source.isReading || snapshot.isBehind));
  return [
    `${unlisted > 0 ? 'More than ' : ''}${counted(distinct, noun, `${noun}s`)} in ${counted(entries, 'entry', 'entries')}`,
    isGrowing ? ' so far' : '',
    isCompared ? `, against ${grouped(entriesInRest)} in the rest of the log.` : '.',
    matching < distinct ? ` ${counted(matching, `${noun} has`, `${noun}s have`)} that text.` : '',
    listed < matching ? ` Only the first ${grouped(listed)} are listed.` : '',
    gone > 0 ? ` ${counted(gone, 'other is', 'others are')} gone` : '',
    gone > listedGone ? `, of which ${listedGone} are listed` : '',
    gone > 0 ? '.' : '',
  ].join('');
}

/** Says why the counts are not those of the whole log. Empty if they are. */
export function describeCaveats(
  { snapshot, count: { source, progress } }: ValueCounter,
  canStop?: boolean,
): string {
  const { state, distinct, unlisted, hasTail } = snapshot;
  return [
    state === 'counting' &&
      `Counting... ${percentDone(progress)}${canStop ? '  (Escape stops)' : ''}`,
    state === 'stopped' && 'STOPPED: these counts are of a part of the log only. F5 counts again.',
    unlisted > 0 &&
      `Too many values: only the first ${grouped(distinct)} were counted, and ${counted(unlisted, 'entry', 'entries')} with others left out.`,
    hasTail &&
      `Too many patterns: the kinds of message that came last are counted together, as ${OTHER_PATTERNS}.`,
    source.isIncomplete && 'The merge is INCOMPLETE.',
  ]
    .filter(Boolean)
    .join('  ');
}
