// Judges a followed log again and again, and says when trouble begins and ends.
import { SECOND } from '../../../log/time/civil-time';
import { now } from '../../../system/clock';
import { Signal, nextOf } from '../../../system/signal';
import { FileChangedError } from '../../../text/core/bytes';
import { type ChangesRequest, ChangesFinder } from '../index';
import type { Report } from '../report';
import type { Progress } from '../input-log';
import { type Announcement, Announcer } from './announcer';
import { WallClock } from './wall-clock';

const TICK = SECOND / 2;
/** After a judgement, the watch waits for this multiple of the processor time that it took. */
const COOLDOWN_PER_COST = 20;
/** The cost is the median of this many judgements, since other work of the process is timed with them. */
const COSTS_KEPT = 3;
/** The first judgement takes about this much longer, to count the past and compile the code. */
const WARMING_UP = 3 * SECOND;
/** While trouble may be beginning, the cooldown is this share of the usual one. */
const SHARE_IF_DOUBTFUL = 0.25;
const LONGEST_COOLDOWN = 120 * SECOND;
/** A cooldown ends early once this many bytes have arrived for each millisecond of its length, as in a replay. */
const BACKLOG_PER_MS = 600;
/** A log that has not grown for this long is idle. */
const IDLE_TIME = 3 * SECOND;
/** A log that does not grow is judged this often, so that a silence is noticed. */
const SILENCE_CHECK = 5 * SECOND;
/** A pipe's initial backlog is over once it gives fewer bytes than this in a tick. */
const BACKLOG_BYTES_PER_TICK = 256 * 1024;

function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export class Watch {
  readonly changed: Signal = new Signal();
  /** The report lists the announcement's episode first. */
  readonly announced: Signal<[Announcement & { readonly report: Report }]> = new Signal();
  report?: Report;
  /** Settles when all of the log has been judged, or `closed` is aborted. */
  readonly done: Promise<void>;

  private readonly announcer: Announcer = new Announcer();
  private readonly wallClock: WallClock;
  private readonly ticked: Signal = new Signal();
  private current: { readonly finder: ChangesFinder; readonly stop: AbortController };
  private growth = { size: 0, at: now(), lastTick: Infinity };
  /** What the last judgement saw. */
  private judged?: { readonly size: number; readonly at: number; readonly wasIdle: boolean };
  private costs: readonly number[] = [];
  private cooldown = { from: 0, length: 0 };

  /** `onProgress` is called only during the first judgement. */
  constructor(
    private readonly request: ChangesRequest,
    private readonly closed: AbortSignal,
    private readonly onProgress: Progress,
  ) {
    const { source } = request;
    this.wallClock = new WallClock(source);
    this.current = this.startFinder();
    source.replaced.listenUntil(closed, () => {
      this.current.stop.abort();
      this.current = this.startFinder();
      this.refresh();
    });
    const timer = setInterval(() => this.tick(), TICK);
    this.done = this.run()
      .catch((error: unknown) => {
        if (!closed.aborted) throw error;
      })
      .finally(() => {
        clearInterval(timer);
        this.current.stop.abort();
      });
    closed.addEventListener('abort', () => this.current.stop.abort());
  }

  /** Whether some episode has been announced, and has not ended. */
  get isInTrouble(): boolean {
    return this.announcer.isInTrouble;
  }

  /** Judges again soon, as is needed after a change to the user's table. */
  refresh(): void {
    this.judged = undefined;
    this.cooldown = { from: 0, length: 0 };
  }

  private startFinder(): Watch['current'] {
    const stop = new AbortController();
    return { finder: new ChangesFinder(this.request, stop.signal), stop };
  }

  private tick(): void {
    const { size } = this.request.source.document.text;
    const { growth } = this;
    this.growth = {
      size,
      at: size === growth.size ? growth.at : now(),
      lastTick: size - growth.size,
    };
    this.wallClock.tick();
    this.ticked.emit();
  }

  private get isIdle(): boolean {
    const { document } = this.request.source;
    return (
      document.isFinal ||
      (document.text.size === this.growth.size && now() - this.growth.at >= IDLE_TIME)
    );
  }

  private get isDue(): boolean {
    const { judged, growth } = this;
    const { document, files } = this.request.source;
    if (document.isFinal) return true;
    const mayBePiped =
      files.length === 0 || files.some(({ modifiedAt }) => modifiedAt === undefined);
    const isInBacklog = growth.size === 0 || growth.lastTick >= BACKLOG_BYTES_PER_TICK;
    if (!this.report && mayBePiped && isInBacklog) return false;
    const added = document.text.size - (judged?.size ?? 0);
    const { from, length } = this.cooldown;
    if (now() < from + length && added < length * BACKLOG_PER_MS) return false;
    if (judged?.size !== document.text.size || judged.wasIdle !== this.isIdle) return true;
    return this.wallClock.isRunning && now() - judged.at >= SILENCE_CHECK;
  }

  private async run(): Promise<void> {
    for (let isWhole = false; !isWhole;) {
      while (!this.isDue) await nextOf([this.ticked], this.closed);
      const { stop } = this.current;
      try {
        isWhole = await this.judge();
      } catch (error) {
        // A file that is rotated during a judgement is judged again.
        if (this.closed.aborted || !(stop.signal.aborted || error instanceof FileChangedError))
          throw error;
        await nextOf([this.ticked], this.closed);
      }
    }
  }

  private cooldownAfter({ timeline }: Report): number {
    const cost = this.costs.toSorted((a, b) => a - b)[(this.costs.length - 1) >> 1];
    const isDoubtful = !this.isInTrouble && timeline?.episodes.some(({ isCertain }) => !isCertain);
    return (
      Math.min(LONGEST_COOLDOWN, COOLDOWN_PER_COST * cost) * (isDoubtful ? SHARE_IF_DOUBTFUL : 1)
    );
  }

  /** Returns whether the log had ended, so that this judgement is the last. */
  private async judge(): Promise<boolean> {
    const { finder } = this.current;
    const { document } = this.request.source;
    const { isFinal } = document;
    const judged = { size: document.text.size, at: now(), wasIdle: this.isIdle };
    let start = processorTime();
    const isFirst = !this.judged;
    const report = await finder.find(this.report ? () => undefined : this.onProgress, {
      liveStatusOf: (period, clock) => this.wallClock.liveStatusOf(period, clock),
      onIndexed: () => (start = processorTime()),
    });
    this.judged = judged;
    this.report = report;
    if (isFinal) this.announcer.takeAsReplay();
    const announcements = this.announcer.take(report, judged.wasIdle && this.isIdle);
    const cost = Math.max(0, processorTime() - start - (isFirst ? WARMING_UP : 0));
    this.costs = [...this.costs, cost].slice(-COSTS_KEPT);
    this.cooldown = { from: now(), length: this.cooldownAfter(report) };
    // The reports are made first, since a listener of `changed` may reload the source and close its old text.
    const events = announcements.map((each) => ({
      ...each,
      report: each.event === 'began' ? finder.ledBy(each.episode) : report,
    }));
    this.changed.emit();
    for (const each of events) this.announced.emit(each);
    return isFinal;
  }
}
