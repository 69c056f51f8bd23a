// An entry that always came with another stops or falls far behind, and the other goes on.
import { type Cell, type Series, countOf, groupedBy, lastOf } from '../census';
import type { Evidence, Sign } from './evidence';

/** The two must have kept pace for so many steps, and then have been apart for as many. */
const FEWEST_STEPS = 10;
/** They are apart where one has less than this share of the other's count. */
const APART = 0.7;
/** Pairs are looked for among so many series of a source, the commonest. */
const MOST_SERIES = 300;
/** Their counts may differ by one and this share, as where a log starts between the two. */
const SLACK = 0.02;

/** Whether two lists of cells have the same counts, but for entries that fell just after a step's end. */
function keepPace(leader: readonly Cell[], follower: readonly Cell[], step: number): boolean {
  const total = countOf(leader);
  if (Math.abs(total - countOf(follower)) > 1 + SLACK * total) return false;
  let unmatched = 0;
  let at = 0;
  const left = follower.map(({ count }) => count);
  for (const { start, count } of leader) {
    while (at < follower.length && (follower[at].start < start - step || left[at] === 0)) at++;
    let wanted = count;
    for (let next = at; next < follower.length && follower[next].start <= start + step; next++) {
      const taken = Math.min(wanted, left[next]);
      left[next] -= taken;
      wanted -= taken;
    }
    unmatched += wanted;
  }
  return unmatched <= 1 + SLACK * total;
}

function commonest(series: readonly Series[]): Series[] {
  return series
    .filter(({ cells }) => cells.length >= FEWEST_STEPS)
    .sort((a, b) => b.cells.length - a.cells.length)
    .slice(0, MOST_SERIES);
}

/** The start of the step from which the follower's shortfall, to the end, is greatest. */
function partingOf(leader: readonly Cell[], follower: readonly Cell[]): number {
  let best = { start: Infinity, shortfall: 0 };
  let shortfall = 0;
  for (let at = leader.length - 1, other = follower.length - 1; at >= 0; at--) {
    const { start, count } = leader[at];
    shortfall += APART * count;
    for (; other >= 0 && follower[other].start >= start; other--)
      shortfall -= follower[other].count;
    if (shortfall > best.shortfall) best = { start, shortfall };
  }
  return best.start;
}

/** `inGood` is the follower in the good run. It is the follower itself if the judged log lacks it. */
function signOf(
  evidence: Evidence,
  follower: Series,
  leader: Series,
  inGood?: Series,
): Sign | undefined {
  const { judged, good } = evidence;
  const own = follower === inGood ? [] : follower.cells;
  const parting = partingOf(leader.cells, own);
  const apart = leader.cells.filter(({ start }) => start >= parting);
  if (apart.length < FEWEST_STEPS) return undefined;
  const together = leader.cells.slice(0, -apart.length);
  const early = own.filter(({ start }) => start < parting);
  let steps = together.length;
  if (good) {
    const goodLeader = evidence.goodTwinsOf(leader).find(({ source }) => source === inGood?.source);
    if (!inGood || !goodLeader || !keepPace(goodLeader.cells, inGood.cells, good.step))
      return undefined;
    steps += goodLeader.cells.length;
  }
  if (steps < FEWEST_STEPS || !keepPace(together, early, judged.step)) return undefined;
  const expected = countOf(apart);
  const count = countOf(own) - countOf(early);
  // Two entries may keep pace by chance, so one that only falls behind needs more proof, in this very log.
  if (count > 0 && together.length < 2 * FEWEST_STEPS) return undefined;
  return {
    kind: count === 0 ? 'gone' : 'fewer',
    series: follower,
    time: apart[0].first,
    end: lastOf(apart).last,
    line: count === 0 ? lastOf(follower.cells).lastLine : own[early.length].firstLine,
    isFromBaseline: own.length === 0,
    count,
    expected,
    why: `It used to come with each "${leader.pattern}", and has since come with ${count || 'none'} of ${expected}.`,
  };
}

export function brokenPairs(evidence: Evidence): Sign[] {
  const { judged, good } = evidence;
  const bySource = groupedBy(judged.series, ({ source }) => source);
  const goodBySource = groupedBy(good?.series ?? [], ({ source }) => source);
  return [...bySource].flatMap(([source, all]) => {
    const leaders = commonest(all);
    // Where each side is one source, their names need not agree.
    const goodSeries = goodBySource.get(source) ?? (goodBySource.size === 1 ? good?.series : []);
    return (good ? commonest(goodSeries ?? []) : leaders).flatMap((each) => {
      const twins = evidence.twinsOf(each);
      const gone = twins.find((twin) => twin.source === source) ?? each;
      const signs = leaders.flatMap((leader) => signOf(evidence, gone, leader, good && each) ?? []);
      return signs.sort((a, b) => b.expected - a.expected).slice(0, 1);
    });
  });
}
