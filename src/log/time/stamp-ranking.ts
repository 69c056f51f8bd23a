// Ranks the candidates for a log's stamp. A candidate needs a minimum of lines. Its score is then its number
// of lines, multiplied by each rule in `WEIGHTS`.
import type { Candidate } from './stamp-candidates';

const TIME_KEYS =
  /^(@?timestamp|time|ts|@?t|t\.\$date|date|datetime|asctime|time_?(millis|local|iso8601|stamp)|__realtime_timestamp|logtime|eventtime)$/i;

/** The least share of lines for any main stamp, for an unmistakable one, and for a second kind of stamp. */
const LEAST_SHARE = { ofAny: 0.5, ofEvident: 0.05, ofSecond: 0.02 } as const;
const LAST_EARLY_TOKEN = 4;
/** A candidate with this many different values gets the full weight for movement. */
const VALUES_THAT_MOVE = 8;

function hasTimeKey({ place }: Candidate): boolean {
  return TIME_KEYS.test(place.key ?? '');
}

const WEIGHTS: Readonly<Record<string, (candidate: Candidate) => number>> = {
  /** A shape with fewer parts, such as a bare date, is more likely to match text that is not the stamp. */
  fullness: ({ shape }) => shape.weight,
  /** A constant value is unlikely to be the stamp, unless it starts a few lines that could share a second. */
  movement({ place, shape, values }) {
    if (place.token === 0 && !shape.isWeak && values.size < VALUES_THAT_MOVE) return 1;
    const distinct = new Set(values.values()).size;
    return 0.5 + 0.5 * Math.min(1, distinct / Math.min(values.size, VALUES_THAT_MOVE));
  },
  /** A nested time usually belongs to the entry's subject, not the entry. This rule outweighs `movement`. */
  key: (candidate) => (hasTimeKey(candidate) ? 2 : candidate.place.key?.includes('.') ? 0.35 : 1),
  /** Seconds since the boot give no date, so an earlier stamp in the line wins even if it barely varies. */
  uptime: ({ shape, place }) => (shape.notation === 'B' && (place.token ?? 0) > 1 ? 0.45 : 1),
  /** Of two stamps in a line, the earlier is the entry's. */
  earliness: ({ place }) => 1 - 0.01 * (place.token ?? 0),
};

/** Trace lines may outnumber the entries, so an unmistakable stamp needs only a few lines. */
function mayBeMain(candidate: Candidate, count: number, share: number): boolean {
  const { shape, place } = candidate;
  const isEvident =
    hasTimeKey(candidate) || (!shape.isWeak && (place.token ?? 0) <= LAST_EARLY_TOKEN);
  return share >= LEAST_SHARE.ofAny || (isEvident && count >= 2 && share >= LEAST_SHARE.ofEvident);
}

/** Whether a second stamp starts its line, or is one token from the main one. A date in a message is not. */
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

/** The state of the vote before each round. */
interface VoteState {
  /** How many of the sampled lines could start an entry. */
  readonly voters: number;
  /** The lines that have a stamp from an earlier round. */
  readonly claimed: ReadonlySet<number>;
  /** The stamp that was chosen first. */
  readonly main?: Candidate;
}

function scoreOf(candidate: Candidate, { voters, claimed, main }: VoteState): number {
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
export function rank(candidates: readonly Candidate[], state: VoteState): Candidate[] {
  return candidates
    .map((candidate) => ({ candidate, score: scoreOf(candidate, state) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score || a.candidate.offsetSum - b.candidate.offsetSum)
    .map(({ candidate }) => candidate);
}
