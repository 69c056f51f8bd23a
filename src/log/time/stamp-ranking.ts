// Ranks the candidates for a log's stamp. A candidate must first have enough lines, and then each
// rule in `WEIGHTS` multiplies the number of those.
import type { Candidate } from './stamp-candidates';

const TIME_KEYS =
  /^(@?timestamp|time|ts|@?t|t\.\$date|date|datetime|asctime|time_?(millis|local|iso8601|stamp)|__realtime_timestamp|logtime|eventtime)$/i;

/** The shares of the lines that a stamp must have. */
const LEAST_SHARE = { ofAny: 0.5, ofEvident: 0.05, ofSecond: 0.02 } as const;
const LAST_EARLY_TOKEN = 4;
/** A stamp with this many different values has been seen to move. */
const VALUES_THAT_MOVE = 8;

function hasTimeKey({ place }: Candidate): boolean {
  return TIME_KEYS.test(place.key ?? '');
}

const WEIGHTS: Readonly<Record<string, (candidate: Candidate) => number>> = {
  /** A shape that says less could more easily be something else. */
  fullness: ({ shape }) => shape.weight,
  /** A value that stands still is no clock. A few entries that it leads may well share a second, though. */
  movement({ place, shape, values }) {
    if (place.token === 0 && !shape.isWeak && values.size < VALUES_THAT_MOVE) return 1;
    const distinct = new Set(values.values()).size;
    return 0.5 + 0.5 * Math.min(1, distinct / Math.min(values.size, VALUES_THAT_MOVE));
  },
  /** A nested time is mostly that of what an entry is about. This outweighs any difference in movement. */
  key: (candidate) => (hasTimeKey(candidate) ? 2 : candidate.place.key?.includes('.') ? 0.35 : 1),
  /** Seconds since the boot tell no date, so they give way to a stamp before them even in a burst. */
  uptime: ({ shape, place }) => (shape.notation === 'B' && (place.token ?? 0) > 1 ? 0.45 : 1),
  /** Of two stamps in a line, the earlier is the entry's. */
  earliness: ({ place }) => 1 - 0.01 * (place.token ?? 0),
};

/** Long traces may outnumber the entries, so a stamp that is evidently one needs only a few lines. */
function mayBeMain(candidate: Candidate, count: number, share: number): boolean {
  const { shape, place } = candidate;
  const isEvident =
    hasTimeKey(candidate) || (!shape.isWeak && (place.token ?? 0) <= LAST_EARLY_TOKEN);
  return share >= LEAST_SHARE.ofAny || (isEvident && count >= 2 && share >= LEAST_SHARE.ofEvident);
}

/** A second format starts its lines as early as the first does, which a date in a message does not. */
function isBeside({ place }: Candidate, main: Candidate): boolean {
  return (
    place.token === 0 ||
    (place.notation === main.place.notation &&
      Math.abs((place.token ?? 0) - (main.place.token ?? 0)) === 1 &&
      main.place.token !== 0)
  );
}

function mayBeSecond(candidate: Candidate, count: number, share: number, main: Candidate): boolean {
  const isEvident =
    candidate.place.key === undefined
      ? !candidate.shape.isWeak && isBeside(candidate, main)
      : hasTimeKey(candidate);
  return isEvident && count >= 2 && share >= LEAST_SHARE.ofSecond;
}

/** What has been settled so far. */
export interface Standing {
  /** How many of the sampled lines could start an entry. */
  readonly voters: number;
  /** The lines that have a stamp which was chosen. */
  readonly claimed: ReadonlySet<number>;
  /** The stamp that was chosen first. */
  readonly main?: Candidate;
}

function scoreOf(candidate: Candidate, { voters, claimed, main }: Standing): number {
  const count = [...candidate.values.keys()].filter((line) => !claimed.has(line)).length;
  const share = count / Math.max(1, voters);
  const isEnough = main
    ? mayBeSecond(candidate, count, share, main)
    : mayBeMain(candidate, count, share);
  return isEnough
    ? Object.values(WEIGHTS).reduce((score, weigh) => score * weigh(candidate), count)
    : 0;
}

/** The candidates that have enough of the unclaimed lines, best first. */
export function rank(candidates: readonly Candidate[], standing: Standing): Candidate[] {
  return candidates
    .map((candidate) => ({ candidate, score: scoreOf(candidate, standing) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score || a.candidate.depth - b.candidate.depth)
    .map(({ candidate }) => candidate);
}
