import { Level } from '../../log/levels/levels';
import { filterOfValues } from '../filter/filter';
import { countOf } from './census';
import type { CountedSide } from './counting';
import type { Report } from './report';
import { type Progress, exampleAt } from './sides';

export async function judge(
  { judged }: { judged: CountedSide; good?: CountedSide; since: number },
  _abort: AbortSignal,
  _onProgress: Progress,
): Promise<Report> {
  const { census, side, clock } = judged;
  const late = census.series.filter(
    ({ level, cells }) =>
      level >= Level.error && cells[0].first > census.from + (census.to - census.from) / 5,
  );
  const entries = new Array(
    Math.max(0, Math.floor((census.to - census.from) / census.step) + 2) || 0,
  ).fill(0);
  const errors = [...entries];
  const from = Math.floor(census.from / census.step) * census.step;
  for (const { level, cells } of census.series)
    for (const { start, count } of cells) {
      entries[(start - from) / census.step] += count;
      if (level >= Level.error) errors[(start - from) / census.step] += count;
    }
  return {
    verdict: late.length > 0 ? 'trouble' : 'quiet',
    compared: 'The log was compared with its own past.',
    findings: late.slice(0, 20).map(({ cells, pattern }) => ({
      kind: 'new',
      example: exampleAt(side, cells[0].firstLine),
      count: countOf(cells),
      expected: 0,
      why: 'This error was never seen before the onset.',
      filters: [filterOfValues({ key: 'pattern', values: [pattern], hide: false })],
    })),
    timeline: {
      clock,
      episodes: late.slice(0, 1).map(({ source, cells }) => ({ source, onset: cells[0].first })),
      activity: { from, step: census.step, entries, errors },
    },
  };
}
