// A failure that the good stretch lacks is trouble, unless new failures turn up there all the time.
import { grouped } from '../../../system/numbers';
import { countOf, lastOf } from '../census';
import { Traffic } from '../traffic';
import { type Evidence, type Sign, isError, isFailure } from './evidence';

/** With no good run, so much of a log must be free of errors before the first counts by itself. */
const CLEAN_SHARE = 0.25;
/** In a long log, so many entries are enough. */
const CLEAN_ENTRIES = 20_000;
/** The chance that is accepted of an alarm for an error that was always there. */
const DOUBT = 0.02;

export function newFailures(evidence: Evidence): Sign[] {
  const { judged, good, total, goodTotal } = evidence;
  const goodErrors = good?.series.filter(isError) ?? [];
  // One bad moment does not make a good run one that always has errors.
  const isChronic = new Traffic(goodErrors).starts.length > 1;
  const knownErrors = new Set(isChronic ? goodErrors.map(({ pattern }) => pattern) : []);
  const signs: Sign[] = [];
  for (const series of judged.series.filter(isFailure)) {
    const { cells, pattern } = series;
    const [{ first, start, firstLine }] = cells;
    const kindsBefore = knownErrors.size;
    if (isError(series)) knownErrors.add(pattern);
    if (evidence.goodTwinsOf(series).length > 0 || evidence.twinsOf(series)[0] !== series) continue;
    const before = evidence.traffic.before(start);
    const isAfterCalm =
      kindsBefore === 0 &&
      (!!good || (isError(series) && before >= Math.min(CLEAN_ENTRIES, CLEAN_SHARE * total)));
    // If it had been there all along, each step that has it could as well have come earlier.
    const chance = ((total - before) / (total + goodTotal)) ** (cells.length - 1);
    if (!isAfterCalm && Math.max(1, kindsBefore) * chance > DOUBT) continue;
    const what = isError(series) ? 'error' : 'failure';
    signs.push({
      kind: 'new',
      series,
      time: first,
      end: lastOf(cells).last,
      line: firstLine,
      count: countOf(cells),
      expected: 0,
      why: `None of the ${grouped(before + goodTotal)} entries before it has this ${what}.`,
    });
  }
  return signs;
}
