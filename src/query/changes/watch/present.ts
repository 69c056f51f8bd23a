// Tells what time it is on a followed log's clock, so that a silence is noticed while it lasts.
import { type TimeRange, MINUTE, SECOND } from '../../../log/time/civil-time';
import { now } from '../../../system/clock';
import { sourceNameOf } from '../../../text/core/origins';
import type { Source } from '../../../text/input/source';
import { type Clock, onClock } from '../../count/entry-time';
import type { Present, Stretch } from '../evidence';

/** Stamps keep up with the clock if they are this near to it, or stay this near to one offset from it. */
const TOLERANCE = MINUTE;
/** An offset must have held for this long, since any old log has one. */
const STEADY_FOR = 2 * MINUTE;
/** xpg was asleep if this much more time than it expected has passed. */
const SHORTEST_SLEEP = 10 * SECOND;
/** A followed host is asked for news more often than this. */
const LONGEST_HOST_SILENCE = 12 * SECOND;

interface Arrival {
  /** The time of the source's last entry, and when that came by `now()`. */
  readonly last: number;
  heardAt: number;
  /** How far the stamps are behind the clock, and since when. */
  readonly lag: { readonly ms: number; readonly since: number };
  readonly keepsUp: boolean;
}

/** The sources that could not be heard even if they were written to. */
function unheardIn({ hosts = [], files, problem }: Source): (source: string) => boolean {
  const lost = hosts.filter(
    ({ state, silentMs }) => state !== 'connected' || silentMs > LONGEST_HOST_SILENCE,
  );
  const unheard = files.filter(({ path }) => lost.some(({ name }) => path.startsWith(`${name}:`)));
  const names = new Set(unheard.map(sourceNameOf));
  return (source) => problem !== undefined || names.has(source);
}

export class WallClock {
  private readonly arrivals: Map<string, Arrival> = new Map();
  /** The times, in UTC, during which xpg did not run. */
  private readonly sleeps: TimeRange[] = [];
  private tickedAt: number = Date.now();

  constructor(private readonly source: Source) {}

  /** It is to be called every second or so. A silence is timed only while it could have been broken. */
  tick(): void {
    const from = this.tickedAt;
    const to = Date.now();
    this.tickedAt = to;
    const hasSlept = to - from > SHORTEST_SLEEP;
    if (hasSlept) this.sleeps.push({ from, to });
    const isUnheard = unheardIn(this.source);
    for (const [name, arrival] of this.arrivals)
      if (hasSlept || isUnheard(name)) arrival.heardAt = now();
  }

  /** Whether some source's silence is being timed. */
  get isRunning(): boolean {
    return [...this.arrivals.values()].some(({ keepsUp }) => keepsUp);
  }

  presentOf({ sources }: Stretch, clock: Clock): Present {
    this.tick();
    const times = new Map<string, number>();
    for (const [name, { to }] of sources) {
      const { last, heardAt, keepsUp } = this.note(name, to, onClock(clock, Date.now()) - to);
      if (keepsUp) times.set(name, last + now() - heardAt);
    }
    return {
      times,
      wasSuspended: (name, silence) => {
        const lag = this.arrivals.get(name)?.lag.ms ?? 0;
        const isNear = (time: number, utc: number): boolean =>
          Math.abs(time + lag - onClock(clock, utc)) <= 2 * TOLERANCE;
        return this.sleeps.some(
          ({ from, to }) => isNear(silence.from, from) && isNear(silence.to, to),
        );
      },
    };
  }

  private note(name: string, last: number, behind: number): Arrival {
    const known = this.arrivals.get(name);
    if (known && last <= known.last) return known;
    const lag =
      known && Math.abs(behind - known.lag.ms) <= TOLERANCE
        ? known.lag
        : { ms: behind, since: now() };
    const isNear = Math.abs(behind) <= TOLERANCE;
    // Only the entry that was there at the start is known to have come earlier than it was seen.
    const heardAt = now() - (isNear && !known ? Math.max(0, behind) : 0);
    const arrival = { last, heardAt, lag, keepsUp: isNear || now() - lag.since >= STEADY_FOR };
    this.arrivals.set(name, arrival);
    return arrival;
  }
}
