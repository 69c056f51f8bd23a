// Fits the usual columns to the log: a journal's show the program, an access log's the parts of a
// request, and the message moves forward if it has no room. Chosen columns stay as they are.
import { logOf } from '../../../../log';
import { THE_REST, USUAL_COLUMNS, listsRequests } from '../../../../query';
import { throttled } from '../../../../system/pacing';
import type { Document } from '../../../../text';
import type { Contribution, Host } from '../../host';
import { MERGED_COLUMNS } from '../defaults';

const CHECK_INTERVAL_MS = 40;
const FEWEST_CHARACTERS = 20;
/** Many programs share a journal, so its name says little of a row. */
const JOURNAL_COLUMNS: readonly string[] = ['time', 'program', 'level', 'message', THE_REST];
const MIXED_COLUMNS: readonly string[] = MERGED_COLUMNS.toSpliced(1, 0, 'program');

const REQUEST_COLUMNS: readonly string[] = ['ip', 'status', 'method', 'bytes', 'duration', 'path'];

/** The margin's colour still tells the source, and a row's tint an error or a warning. */
function withMessageForward(columns: readonly string[]): string[] {
  const place = columns.includes('program') ? 2 : 1;
  return columns.filter((name) => name !== 'message').toSpliced(place, 0, 'message');
}

/** Returns `general` itself where the log has no columns of its own. */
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

export function messageRoom({ model: { shown, jobs }, view, window }: Host): Contribution {
  let isFirstPage = true;
  const general = shown.source.hasParts ? MERGED_COLUMNS : USUAL_COLUMNS;
  let usual = general;
  /** These are the columns that were last set here. */
  let own = usual;

  /** New rows end the jobs, so it waits for those, unless they are the ones that a window starts with. */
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
