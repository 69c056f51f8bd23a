// Keeps each number of each pattern and source as a series, and says which of them shifted.
import { fromSource, having } from '../selecting';
import type { Side, Sides } from '../sides';
import { type Lead, figure } from './clues';
import { type Part, placeOf } from './parts';
import { type Meaning, meaningOf, quantityOf } from './quantities';
import type { SourcedSample } from './sample-task';
import { shiftIn } from './shift';

const MOST_SERIES = 8000;
const MOST_POINTS = 200_000;
/** A larger number is a clock or an identifier. */
const LARGEST = 1e9;
const FACTOR = { shift: 2, slowdown: 3 } as const;
/** A rise of less than so many milliseconds, or ticks of a coarse clock, is no slowdown. */
const LEAST_SLOWING = 10;

export interface ShiftedNumber extends Lead {
  readonly source: string;
  readonly name: string;
  /** It is undefined if the shift lasts as long as the series. */
  readonly end?: number;
  readonly isSlowdown: boolean;
}

/** Each list has an item for each point. Lists of numbers take a quarter of the memory of objects. */
interface Points {
  readonly times: number[];
  readonly numbers: number[];
  /** A baseline's are NaN. */
  readonly lines: number[];
  /** How many entries the series had before each. */
  readonly earlier: number[];
}

interface Series {
  readonly pattern: string;
  readonly part: Part;
  readonly meaning: Meaning;
  readonly hasUnit: boolean;
  source: string;
  points: Points;
  /** It keeps one sample in so many. */
  stride: number;
  samples: number;
  entries: number;
}

/** A baseline is moved in time, so that it ends where the judged log begins. */
function timesOf({ times }: Points, firstJudged: number): number[] {
  const gap = firstJudged > 0 ? times[firstJudged] - times[firstJudged - 1] : 0;
  return times.map((time, at) => (at < firstJudged ? time + gap : time));
}

function halved({ times, numbers, lines, earlier }: Points): Points {
  const half = (list: number[]): number[] => list.filter((_, at) => at % 2 === 0);
  return { times: half(times), numbers: half(numbers), lines: half(lines), earlier: half(earlier) };
}

/** A log may be newest first, or several files put together. A baseline's points stay in front. */
function inOrderOfTime({ points, entries }: Series): Points {
  const { times, numbers, lines, earlier } = points;
  const isJudged = (at: number): number => Number(!Number.isNaN(lines[at]));
  const order = [...times.keys()].sort((a, b) => isJudged(a) - isJudged(b) || times[a] - times[b]);
  const sorted = (list: number[]): number[] => order.map((at) => list[at]);
  const sums = [0];
  order.forEach((at, rank) => sums.push(sums[rank] + (earlier[at + 1] ?? entries) - earlier[at]));
  return { times: sorted(times), numbers: sorted(numbers), lines: sorted(lines), earlier: sums };
}

function shiftOf(series: Series, judged: Side): ShiftedNumber | undefined {
  const { part, source, hasUnit } = series;
  const points = inOrderOfTime(series);
  const { times, numbers, lines, earlier } = points;
  const firstJudged = lines.findIndex((line) => !Number.isNaN(line));
  const shift = shiftIn(timesOf(points, firstJudged), numbers, FACTOR.shift);
  // A shift may seem to start with the last few numbers of the baseline.
  if (!shift || Number.isNaN(lines[shift.from + 5])) return undefined;
  const { before, after, to } = shift;
  const first = Math.max(shift.from, firstJudged);
  const isOver = times.length - to >= 10;
  const count = Math.round((isOver ? earlier[to] : series.entries) - earlier[first]);
  const isSlight = (hasUnit || Number.isInteger(after)) && after - before < LEAST_SLOWING;
  const unit = hasUnit ? ' ms' : '';
  const inMessage = part.name ? `the number after "${part.name}"` : 'a number in this message';
  return {
    kind: 'number',
    source,
    name: part.name,
    time: times[first],
    line: lines[first],
    end: isOver ? times[to] : undefined,
    isSlowdown: series.meaning === 'duration' && after >= FACTOR.slowdown * before && !isSlight,
    count,
    expected: count,
    why: `The median of ${part.slot === undefined ? part.name : inMessage} ${after > before ? 'rose' : 'fell'} from ${figure(before)}${unit} to ${figure(after)}${unit}.`,
    filters: [having('pattern', series.pattern), fromSource(judged, source)],
  };
}

export class Numbers {
  private readonly all = new Map<string, Series>();
  private points = 0;
  /** Without it, each side is one source, whatever its name. */
  private readonly bySource: boolean;

  constructor(private readonly sides: Sides) {
    const { judged, baseline = judged } = sides;
    this.bySource = [judged, baseline].some(({ document }) => document.origins.files.length > 1);
  }

  /** A baseline's samples come first. */
  add(sample: SourcedSample, isBaseline: boolean): void {
    const { time, source, weight } = sample;
    if (Number.isNaN(time)) return;
    for (const part of sample.parts) {
      const quantity = quantityOf(part.value);
      if (!quantity || quantity.number < 0 || quantity.number >= LARGEST) continue;
      const series = this.seriesOf(sample, part, quantity.hasUnit);
      if (!series || series.meaning === 'label') continue;
      if (series.samples++ % series.stride === 0) {
        const { times, numbers, lines, earlier } = series.points;
        times.push(time);
        numbers.push(quantity.number);
        lines.push(isBaseline ? NaN : sample.line);
        earlier.push(series.entries);
        this.points++;
      }
      series.source = source;
      series.entries += weight;
    }
    if (this.points > MOST_POINTS) this.thin();
  }

  /** Slowdowns come first, and then those of the most entries. */
  shifts(): ShiftedNumber[] {
    return [...this.all.values()]
      .flatMap((series) => shiftOf(series, this.sides.judged) ?? [])
      .sort((a, b) => Number(b.isSlowdown) - Number(a.isSlowdown) || b.count - a.count);
  }

  private seriesOf(sample: SourcedSample, part: Part, hasUnit: boolean): Series | undefined {
    const { pattern, source } = sample;
    const key = `${this.bySource ? source : ''}\n${placeOf(pattern, part)}`;
    const known = this.all.get(key);
    if (known || this.all.size === MOST_SERIES) return known;
    const series: Series = {
      pattern,
      part,
      source,
      hasUnit,
      meaning: meaningOf(part.name, hasUnit),
      points: { times: [], numbers: [], lines: [], earlier: [] },
      stride: 1,
      samples: 0,
      entries: 0,
    };
    this.all.set(key, series);
    return series;
  }

  /** Halves the longest series. */
  private thin(): void {
    const all = [...this.all.values()];
    const lengthOf = ({ points }: Series): number => points.times.length;
    const longest = Math.max(...all.map(lengthOf));
    for (const series of all.filter((each) => lengthOf(each) > longest / 2)) {
      this.points -= lengthOf(series) >> 1;
      series.points = halved(series.points);
      series.stride *= 2;
    }
  }
}
