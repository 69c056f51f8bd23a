// Counts a log's entries by time.
import { UserError } from '../../system/errors';
import type { Document } from '../../text/document';
import type { Extract } from '../filter/extract';
import { Census } from './census';
import type { Clock, TimeRange } from './clock';
import { ALL_TIME, clockOf, rangeOfFilters, sampleClock, steadied } from './clock';
import type { CountedBlocks, TimeCounts } from './count-tasks';
import { timesTask } from './count-tasks';
import { usualExtent } from '../../log/time/extent';
import { Histogram, stepFor } from './histogram';

/** This leaves 800 steps or more, which is finer than a timeline is drawn. */
const MOST_STEPS_OF_TIMELINE = 4000;
/** A smaller log is counted before anyone could watch it fill. */
const LEAST_BYTES_SAMPLED = 8 << 20;
export const MOST_STEPS = 1_000_000;

export function tooManySteps(detail: string = ''): UserError {
  return new UserError(
    `That makes more than a million steps${detail}. Give a longer step, or --since and --until.`,
  );
}

export class TimeCensus extends Census<TimeCounts> {
  histogram: Histogram = new Histogram(1, 0);
  clock: Clock = { kind: 'own', steadyFrom: Infinity, offset: 0, suffix: '' };
  /** The time to which the extract's filters keep. Outside it, only its own entries are counted. */
  range: TimeRange = ALL_TIME;
  /** What samples say that a timeline will cover, so that its axis can stand still while it fills. */
  expected?: TimeRange;
  /** How many of the entries that were taken have no time. */
  untimed = 0;

  /** With no `step` it counts for a timeline: by level, beside the rest of the log, in steps that fit. */
  constructor(
    document: Document,
    private readonly extract: Extract | undefined,
    private readonly step?: number,
  ) {
    // A timeline goes by lines, so that it can carry on if the file is followed later.
    super(document, extract, step === undefined);
  }

  protected start(): void {
    this.histogram = new Histogram(this.step ?? 1, this.step ? Infinity : MOST_STEPS_OF_TIMELINE);
    this.untimed = 0;
  }

  protected taskFor(blocks: CountedBlocks): ReturnType<typeof timesTask> {
    if (blocks.firstBlock === 0 && this.histogram.size === 0) {
      this.clock = clockOf(this.document);
      this.range = rangeOfFilters(this.document, this.extract?.filters ?? [], this.clock);
      if (!this.step) this.expected = this.sampleExtent();
      // Going over to longer steps again and again would hold up the window.
      if (this.expected)
        this.histogram.step = stepFor(
          this.expected.to - this.expected.from,
          MOST_STEPS_OF_TIMELINE,
        );
    }
    this.clock = steadied(this.clock, this.log);
    const { clock, range, step, histogram } = this;
    return timesTask({
      ...blocks,
      clock,
      range,
      step: histogram.step,
      mostSteps: step ? Infinity : MOST_STEPS_OF_TIMELINE,
      isDetailed: !step,
    });
  }

  protected add({ histogram, untimed }: TimeCounts): void {
    this.histogram.addAll(histogram);
    this.untimed += untimed;
    if (this.histogram.size > MOST_STEPS) throw tooManySteps();
  }

  private sampleExtent(): TimeRange | undefined {
    if (this.document.text.size < LEAST_BYTES_SAMPLED) return undefined;
    const extent = usualExtent(sampleClock(this.document, this.clock), () => 1);
    const from = Math.max(extent.from, this.range.from);
    const to = Math.min(extent.to, this.range.to);
    return from <= to ? { from, to } : undefined;
  }
}
