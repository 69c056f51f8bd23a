// One count of a whole log that serves its timeline, its patterns and its report of changes, for a
// window that shows them all. Each entry is then read once, and not three times.
import type { Source } from '../../text/input/source';
import { tableForBars } from '../count/bars';
import { Breakdown } from '../count/breakdown';
import { CensusTables } from '../count/census-tables';
import type { Table } from '../count/table';
import { Totals } from '../count/totals';
import type { Filter } from './filter';
import { SourceCount } from './source-count';

type Sums = readonly [bars: Table, patterns: Breakdown, census: CensusTables];
export type Survey = SourceCount<Sums>;

interface Offer {
  survey?: Survey;
  /** Each is the signal that ends one use of the survey. */
  readonly users: Set<AbortSignal>;
}

const offers = new WeakMap<Source, Offer>();

/** Lets `joinSurvey` serve a source. A survey that has caught up is kept until `end`. */
export function offerSurvey(source: Source, end: AbortSignal): void {
  const offer: Offer = { users: new Set() };
  offers.set(source, offer);
  source.replaced.listenUntil(end, () => {
    if (offer.survey?.document !== source.document) offer.survey?.close();
  });
  end.addEventListener('abort', () => offer.survey?.close());
}

/** It gives undefined if none is on offer for such rows. One that is still filling stops with its last user. */
export function joinSurvey(
  source: Source,
  filters: readonly Filter[],
  end: AbortSignal,
): Survey | undefined {
  const offer = offers.get(source);
  if (!offer || filters.length > 0) return undefined;
  if (offer.survey?.document !== source.document || offer.survey.isStopped) {
    const sums = (): Sums => [tableForBars(), new Breakdown('pattern'), new CensusTables()];
    offer.survey?.close();
    offer.survey = new SourceCount(source, [], new Totals(sums));
    offer.users.clear();
  }
  const { survey, users } = offer;
  users.add(end);
  end.addEventListener('abort', () => {
    if (users.delete(end) && users.size === 0 && survey.isFilling) survey.close();
  });
  return survey;
}
