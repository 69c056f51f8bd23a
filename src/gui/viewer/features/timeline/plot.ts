// Where the bars of a timeline lie, in pixels.
import type { Bar, Bars, TimeRange } from '../../../../query';
import { Level } from '../../../../log';
import type { Box } from '../../../../tk';

/** A run of bars, with both ends included. */
export interface BarRange {
  readonly first: number;
  readonly last: number;
}

/** An extract whose peak is less than this share of the log's gets a scale of its own. */
const LEAST_SHARE_ON_ONE_SCALE = 0.4;
/** The least height, in pixels, of a bar and of a level within it, however few their entries. */
const LEAST_BAR = 3;
const LEAST_LEVEL = 2;
/** The least height of errors, unless most nearby bars have errors too, which this would overstate. */
const LEAST_RARE_ERROR = 6;
const BARS_NEARBY = 4;
const ROUND_NUMBERS = [1, 1.2, 1.6, 2, 3, 4, 5, 6, 8, 10];

export function sum(counts: readonly number[]): number {
  return counts.reduce((total, each) => total + each, 0);
}

export function wholeCount({ levels, rest }: Bar): number {
  return sum(levels) + rest;
}

/** The smallest round number that is at least `size`, or 0 if `size` is not positive. */
export function roundedUp(size: number): number {
  if (size <= 0) return 0;
  const unit = 10 ** Math.floor(Math.log10(size));
  return unit * (ROUND_NUMBERS.find((each) => each * unit >= size) ?? 10);
}

/** The top of a scale of counts is even, so that its middle is a whole number. */
function scaleTopFor(count: number): number {
  return count <= 10 ? Math.max(2, count + (count % 2)) : Math.round(roundedUp(count));
}

export class Plot {
  /** The counts at the top of the scale, for the window's own entries and for the whole log's. */
  readonly ownPeak: number;
  readonly wholePeak: number;
  readonly hasRest: boolean;

  constructor(
    readonly data: Bars,
    readonly area: Box,
    private readonly scale: number,
  ) {
    const own = Math.max(...data.bars.map(({ levels }) => sum(levels)));
    const whole = Math.max(...data.bars.map(wholeCount));
    this.hasRest = data.bars.some(({ rest }) => rest > 0);
    this.wholePeak = scaleTopFor(whole);
    const needsOwnScale = own > 0 && own < LEAST_SHARE_ON_ONE_SCALE * whole;
    this.ownPeak = needsOwnScale ? scaleTopFor(own) : this.wholePeak;
  }

  get hasTwoScales(): boolean {
    return this.ownPeak !== this.wholePeak;
  }

  get all(): BarRange {
    return { first: 0, last: this.data.bars.length - 1 };
  }

  /** The range excludes `to`, which is the start of the next bar. */
  timesOf({ first, last }: BarRange): TimeRange {
    const { start, step } = this.data;
    return { from: start + first * step, to: start + (last + 1) * step };
  }

  totalOf({ first, last }: BarRange): Bar {
    const bars = this.data.bars.slice(first, last + 1);
    return {
      levels: bars[0].levels.map((_, level) => sum(bars.map(({ levels }) => levels[level]))),
      rest: sum(bars.map(({ rest }) => rest)),
    };
  }

  /** A time that is off the axis is clamped to the nearer end. */
  xOf(time: number): number {
    const { left, right } = this.area;
    const { from, to } = this.timesOf(this.all);
    return Math.round(
      left + (right - left) * Math.max(0, Math.min(1, (time - from) / (to - from))),
    );
  }

  timeAt(x: number): number {
    const { left, right } = this.area;
    const { from, to } = this.timesOf(this.all);
    return from + ((to - from) * (x + 0.5 - left)) / (right - left);
  }

  /** The index of the bar nearest to a time. */
  barAt(time: number): number {
    const { start, step } = this.data;
    return Math.max(0, Math.min(this.all.last, Math.floor((time - start) / step)));
  }

  areaOf(range: BarRange): Box {
    const { from, to } = this.timesOf(range);
    return { ...this.area, left: this.xOf(from), right: this.xOf(to) };
  }

  wholeHeight(bar: Bar): number {
    return this.heightOf(wholeCount(bar), this.wholePeak, LEAST_BAR);
  }

  /**
   * The height of each level in a bar. Pixels added to make a small count visible are taken from the tallest
   * level, as far as it can spare them.
   */
  levelHeights(index: number): number[] {
    const { levels } = this.data.bars[index];
    const least = levels.map((_, level) =>
      level >= Level.error && this.isRare(level, index) ? LEAST_RARE_ERROR : LEAST_LEVEL,
    );
    const heights = levels.map((count, level) => this.heightOf(count, this.ownPeak, least[level]));
    const excess = sum(heights) - this.heightOf(sum(levels), this.ownPeak, LEAST_BAR);
    const tallest = heights.indexOf(Math.max(...heights));
    const spare = Math.max(0, heights[tallest] - Math.round(least[tallest] * this.scale));
    heights[tallest] -= Math.min(excess, spare);
    return heights;
  }

  private isRare(level: number, index: number): boolean {
    const nearby = this.data.bars.slice(Math.max(0, index - BARS_NEARBY), index + BARS_NEARBY + 1);
    return nearby.filter(({ levels }) => levels[level] > 0).length <= BARS_NEARBY;
  }

  private heightOf(count: number, peak: number, least: number): number {
    const { top, bottom } = this.area;
    if (count === 0) return 0;
    return Math.round(Math.max(least * this.scale, ((bottom - top) * count) / peak));
  }
}
