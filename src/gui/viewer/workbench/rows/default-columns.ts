// Adapts the default columns to the log: a journal gets the program, and an access log the parts of a request.
// The message moves left if it has no room. Columns that the user chose are left alone.
import { logOf } from '../../../../log';
import { THE_REST, USUAL_COLUMNS, listsRequests } from '../../../../query';
import { throttled } from '../../../../system/pacing';
import type { Document } from '../../../../text';
import type { Contribution, FeatureHost } from '../../host';
import { MERGED_COLUMNS } from '../defaults';

const CHECK_INTERVAL_MS = 40;
const FEWEST_CHARACTERS = 20;
/** Many programs share a journal, so the program is shown in place of the source. */
const JOURNAL_COLUMNS: readonly string[] = ['time', 'program', 'level', 'message', THE_REST];
const MIXED_COLUMNS: readonly string[] = MERGED_COLUMNS.toSpliced(1, 0, 'program');

const REQUEST_COLUMNS: readonly string[] = ['ip', 'status', 'method', 'bytes', 'duration', 'path'];

/** Source and level may go out of sight, since the margin's colour and the row's tint still show them. */
function withMessageForward(columns: readonly string[]): string[] {
  const place = columns.includes('program') ? 2 : 1;
  return columns.filter((name) => name !== 'message').toSpliced(place, 0, 'message');
}

/** The default columns for this kind of log, or `general` itself if that kind has none of its own. */
function usualColumnsOf(document: Document, general: readonly string[]): readonly string[] {
  const log = logOf(document);
  if (log.isReady && document.text.size > 0 && listsRequests(log.format) && log.hasField('path')) {
    const source = document.origins.hasLabels ? ['source'] : [];
    return ['time', ...source, ...REQUEST_COLUMNS.filter((name) => log.hasField(name)), THE_REST];
  }
  const formats = (log.isReady && log.format.mix?.formats) || [];
  if (!formats.some(({ layouts }) => layouts[0].syntax === 'journal')) return general;
  return document.origins.hasLabels ? MIXED_COLUMNS : JOURNAL_COLUMNS;
}

export function defaultColumns({
  model: { shown, jobs },
  view,
  window,
}: FeatureHost): Contribution {
  let isFirstPage = true;
  const general = shown.source.hasParts ? MERGED_COLUMNS : USUAL_COLUMNS;
  let usual = general;
  /** The columns that this feature last set. Any other array was chosen by the user. */
  let own = usual;

  /**
   * Changing the columns cancels running jobs, so after the first page the message is moved only when none
   * runs.
   */
  const check = throttled(CHECK_INTERVAL_MS, () => {
    if (!window.isOpen || shown.columns !== own || !view.hasSize) return;
    const fitting = usual === general ? usualColumnsOf(shown.source.document, general) : usual;
    if (fitting !== usual) {
      isFirstPage = true;
      return shown.setColumns((own = usual = fitting));
    }
    const message = shown.rows.headings?.find(({ name }) => name === 'message');
    if (!message || usual === USUAL_COLUMNS || own !== usual || (jobs.isBusy && !isFirstPage))
      return;
    isFirstPage = false;
    const { x, width } = view.size;
    if (view.xOfColumn(message.start + FEWEST_CHARACTERS) > x + width)
      shown.setColumns((own = withMessageForward(usual)));
  });

  view.drawn.listen(check);
  jobs.reported.listen(check);
  return {};
}
