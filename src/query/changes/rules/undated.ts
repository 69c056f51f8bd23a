// A log with no times is judged by meaning alone: it is trouble if it has a grave line, or ends with a fatal one.
import { type Anomaly, type Evidence, Severity } from '../evidence';
import { groupedBy } from '../grouping';
import type { Meaning } from '../meanings/table';
import { timesText } from './occurrence';

const LAST_LINES = 20;
const FATAL: readonly Meaning[] = ['grave', 'crash', 'cannot-run'];
/** A support bundle also holds settings and scripts, which mention failures without having any. */
const NAME_OF_LOG = /(log|\.out|\.err)(\.\w+)?$|(^|\/)[^.]+$/;

export function undatedFailures(evidence: Evidence): Anomaly[] {
  const { all, sources } = evidence.judged;
  const isAlone = all.every(({ source }) => source === all[0].source);
  const undated = all.filter(
    ({ source }) => !sources.has(source) && (isAlone || NAME_OF_LOG.test(source)),
  );
  return [...groupedBy(undated, ({ source }) => source).values()].flatMap((own) => {
    const end = own.reduce((most, { undated }) => Math.max(most, undated?.lastLine ?? 0), 0);
    return own.flatMap((series): Anomaly[] => {
      const line = series.undated?.lastLine ?? -Infinity;
      const isKnown = evidence.good.some((it) => it.all.some((t) => t.pattern === series.pattern));
      if (
        !FATAL.includes(series.meaning) ||
        (series.meaning !== 'grave' && line < end - LAST_LINES) ||
        isKnown
      )
        return [];
      const why = (count: number): string => `${timesText(count, 0)}, in a log with no times.`;
      const times = { from: NaN, to: NaN, goesOn: false };
      return [{ kind: 'new', series, line, ...times, severity: Severity.down, expected: 0, why }];
    });
  });
}
