// Keeps each duration of each pattern and source as a series. One that triples, and stays so, is trouble.
import { type Anomaly, type Evidence, Severity } from '../evidence';
import type { InputLogs } from '../input-log';
import { type Parameter, parameterKey } from './parameters';
import { isDuration, quantityOf } from './quantities';
import type { SourcedSample } from './sample-task';
import { riseIn } from './rise';

const MOST_POINTS = 200_000;
/** A larger number is a timestamp, and not a duration even in nanoseconds. */
const LARGEST = 1e12;
/** A rise of less than this many milliseconds, or ticks of a coarse clock, is no slowdown. */
const LEAST_SLOWING = 10;

function figure(number: number): string {
  const rounded = number < 100 ? Number(number.toPrecision(3)) : Math.round(number);
  return rounded.toLocaleString('en', { maximumFractionDigits: 9 });
}

/** Each list has an item for each point. Lists of numbers take a quarter of the memory of objects. */
interface Points {
  readonly times: number[];
  readonly numbers: number[];
  /** NaN for a point from the baseline. */
  readonly lines: number[];
}

interface DurationSeries {
  readonly pattern: string;
  readonly parameter: Parameter;
  readonly hasUnit: boolean;
  source: string;
  points: Points;
  /** The series keeps one sample in this many. */
  stride: number;
  samples: number;
}

/** A baseline is moved in time, so that it ends where the judged log begins. */
function timesOf({ times }: Points, firstJudged: number): number[] {
  const gap = firstJudged > 0 ? times[firstJudged] - times[firstJudged - 1] : 0;
  return times.map((time, at) => (at < firstJudged ? time + gap : time));
}

function halved({ times, numbers, lines }: Points): Points {
  const half = (list: number[]): number[] => list.filter((_, at) => at % 2 === 0);
  return { times: half(times), numbers: half(numbers), lines: half(lines) };
}

/** A log may be newest first, or several files put together. A baseline's points stay in front. */
function inOrderOfTime({ times, numbers, lines }: Points): Points {
  const isJudged = (at: number): number => Number(!Number.isNaN(lines[at]));
  const order = [...times.keys()].sort((a, b) => isJudged(a) - isJudged(b) || times[a] - times[b]);
  const sorted = (list: number[]): number[] => order.map((at) => list[at]);
  return { times: sorted(times), numbers: sorted(numbers), lines: sorted(lines) };
}

function slowdownOf(
  { pattern, source, parameter, hasUnit, points: given }: DurationSeries,
  evidence: Evidence,
): Anomaly | undefined {
  const points = inOrderOfTime(given);
  const { times, numbers, lines } = points;
  const firstJudged = lines.findIndex((line) => !Number.isNaN(line));
  const rise = riseIn(timesOf(points, firstJudged), numbers);
  // A rise may seem to start with the last few numbers of the baseline.
  if (!rise || Number.isNaN(lines[rise.from + 5])) return undefined;
  const { before, after } = rise;
  if ((hasUnit || Number.isInteger(after)) && after - before < LEAST_SLOWING) return undefined;
  const first = times.findIndex(
    (time, at) => at >= Math.max(rise.from, firstJudged) && time >= evidence.judged.from,
  );
  const facts = evidence.judged.sources.get(source);
  const series = facts?.series.find((each) => each.pattern === pattern);
  if (!facts || series?.meaning !== 'routine' || first < 0 || first >= rise.to) return undefined;
  const isOver = times.length - rise.to >= 10;
  const to = isOver ? times[rise.to - 1] : (series.buckets.at(-1)?.last ?? facts.to);
  const unit = hasUnit ? ' ms' : '';
  const name = parameter.slot === undefined ? parameter.name : 'the time in this message';
  return {
    kind: 'number',
    series,
    from: times[first],
    to,
    line: lines[first],
    severity: facts.isSystemLog ? Severity.harmless : Severity.degraded,
    goesOn: !isOver && evidence.goesOn(to, (to - times[first]) / (rise.to - first)),
    expected: 0,
    why: () =>
      `The median of ${name} rose from ${figure(before)}${unit} to ${figure(after)}${unit}.`,
  };
}

export class Durations {
  private readonly all = new Map<string, DurationSeries>();
  private points = 0;
  /**
   * Whether series are kept for each source. If not, each log is one source, and their names need not match.
   */
  private readonly bySource: boolean;

  constructor({ judged, baseline = judged }: InputLogs) {
    this.bySource = [judged, baseline].some(({ document }) => document.origins.files.length > 1);
  }

  /** The baseline's samples must be added first. */
  add(sample: SourcedSample, isBaseline: boolean): void {
    const { time, source } = sample;
    if (Number.isNaN(time)) return;
    for (const parameter of sample.parameters) {
      const quantity = quantityOf(parameter.value);
      if (!quantity || quantity.number < 0 || quantity.number >= LARGEST) continue;
      if (!isDuration(parameter.name, quantity.hasUnit)) continue;
      const series = this.seriesOf(sample, parameter, quantity.hasUnit);
      if (series.samples++ % series.stride === 0) {
        const { times, numbers, lines } = series.points;
        times.push(time);
        numbers.push(quantity.number);
        lines.push(isBaseline ? NaN : sample.line);
        this.points++;
      }
      series.source = source;
    }
    if (this.points > MOST_POINTS) this.thin();
  }

  slowdowns(evidence: Evidence): Anomaly[] {
    return [...this.all.values()].flatMap((series) => slowdownOf(series, evidence) ?? []);
  }

  private seriesOf(sample: SourcedSample, parameter: Parameter, hasUnit: boolean): DurationSeries {
    const { pattern, source } = sample;
    const key = `${this.bySource ? source : ''}\n${parameterKey(pattern, parameter)}`;
    const known = this.all.get(key);
    if (known) return known;
    const series: DurationSeries = {
      pattern,
      parameter,
      source,
      hasUnit,
      points: { times: [], numbers: [], lines: [] },
      stride: 1,
      samples: 0,
    };
    this.all.set(key, series);
    return series;
  }

  /** Halves the longest series. */
  private thin(): void {
    const all = [...this.all.values()];
    const lengthOf = ({ points }: DurationSeries): number => points.times.length;
    const longest = all.reduce((most, each) => Math.max(most, lengthOf(each)), 0);
    for (const series of all.filter((each) => lengthOf(each) > longest / 2)) {
      this.points -= lengthOf(series) >> 1;
      series.points = halved(series.points);
      series.stride *= 2;
    }
  }
}
