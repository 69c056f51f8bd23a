// Decides whether `--since` may be passed on to the sources, which is only where that changes no answer.
import { type MergeRequest, addressOf, earliestWanted, needsWholeLog } from '../query';
import type { ViewerRequest } from './option-table';

/** No two time zones differ by more than this. */
const WIDEST_ZONE_GAP_MS = 26 * 3_600_000;

/** The fields that a command prints. Rows and the default columns of a format include the line number. */
function printedFields({ output, plain, view, countedKey, stats }: ViewerRequest): string[] {
  if (output === 'count') return [];
  if (output === 'count-by') return `${countedKey},${stats ?? ''}`.split(',');
  return [...(view.columns ?? (plain ? [] : ['line']))];
}

export function withSince(log: MergeRequest, request: ViewerRequest): MergeRequest {
  const { view, output, explain, templates } = request;
  if (!view.filters.some(({ test }) => test.kind === 'since')) return log;
  const hasZone = log.operands.some(({ zone }) => zone) || !!log.sourceChoices?.length;
  // Templates may change the entries' times, and `--line` counts from the start of the whole log.
  if (view.changes || view.line || explain || templates || hasZone) return log;
  if (output && printedFields(request).some((field) => needsWholeLog(field.trim()))) return log;
  // A window reads the log again when its filters widen, which a pipe does not allow.
  if (!output && log.operands.some((each) => addressOf(each).kind === 'pipe')) return log;
  const since = earliestWanted(view.filters);
  if (since === undefined) return log;
  // Outside a merge, a time with no zone is read on the log's own clock.
  const hasOwnClock = !log.merge && log.operands.some((each) => addressOf(each).host);
  return { ...log, since: hasOwnClock ? since - WIDEST_ZONE_GAP_MS : since };
}
