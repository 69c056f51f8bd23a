// Tells what time it is on a followed log's clock, so that a silence is noticed while it lasts.
import { type TimeRange, MINUTE, SECOND } from '../../../log/time/civil-time';
import { now } from '../../../system/clock';
import { sourceNameOf } from '../../../text/core/origins';
import type { Source } from '../../../text/input/source';
import { type Clock, onClock } from '../../count/entry-time';
import type { LiveStatus, Period } from '../evidence';

/** Stamps keep up with the clock if they are within this of it, or of a steady offset from it. */
const TOLERANCE = MINUTE;
/** An offset must hold for this long, since any old log has some offset when it is checked only once. */
const STEADY_FOR = 2 * MINUTE;
/** A gap this long between ticks means that xpg was suspended. */
const SHORTEST_SLEEP = 10 * SECOND;
/** A followed host is polled more often than this, so a longer silence means that contact is lost. */
const LONGEST_HOST_SILENCE = 12 * SECOND;

interface Arrival {
  /** The time of the source's last entry, and when that came by `now()`. */
  readonly last: number;
  arrivedAt: number;
  /** How far the stamps are behind the clock, and since when. */
  readonly lag: { readonly ms: number; readonly since: number };
  readonly keepsUp: boolean;
}

/** Tells which sources xpg cannot read at present, so that their silence means nothing. */
function unreachableIn({ hosts = [], files, problem }: Source): (source: string) => boolean {
  const lost = hosts.filter(
    ({ state, silentMs }) => state !== 'connected' || silentMs > LONGEST_HOST_SILENCE,
  );
  const unreachable = files.filter(({ path }) =>
    lost.some(({ name }) => path.startsWith(`${name}:`)),
  );
  const names = new Set(unreachable.map(sourceNameOf));
  return (source) => problem !== undefined || names.has(source);
}

export class WallClock {
  private readonly arrivals: Map<string, Arrival> = new Map();
  /** The times, in UTC, during which xpg did not run. */
  private readonly sleeps: TimeRange[] = [];
  private tickedAt: number = Date.now();

  constructor(private readonly source: Source) {}

  /** Call about once a second. A silence is timed only while xpg is awake and can read the source. */
  tick(): void {
    const from = this.tickedAt;
    const to = Date.now();
    this.tickedAt = to;
    const hasSlept = to - from > SHORTEST_SLEEP;
    if (hasSlept) this.sleeps.push({ from, to });
    const isUnreachable = unreachableIn(this.source);
    for (const [name, arrival] of this.arrivals)
      if (hasSlept || isUnreachable(name)) arrival.arrivedAt = now();
  }

  /** Whether some source's silence is being timed. */
  get isRunning(): boolean {
    return [...this.arrivals.values()].some(({ keepsUp }) => keepsUp);
  }

  liveStatusOf({ sources }: Period, clock: Clock): LiveStatus {
    this.tick();
    const times = new Map<string, number>();
    for (const [name, { to }] of sources) {
      const { last, arrivedAt, keepsUp } = this.note(name, to, onClock(clock, Date.now()) - to);
      if (keepsUp) times.set(name, last + now() - arrivedAt);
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
    const arrivedAt = now() - (isNear && !known ? Math.max(0, behind) : 0);
    const arrival = { last, arrivedAt, lag, keepsUp: isNear || now() - lag.since >= STEADY_FOR };
    this.arrivals.set(name, arrival);
    return arrival;
  }
}
