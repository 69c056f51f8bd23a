// Moves the message forward if the usual columns leave it no room. Chosen columns stay as they are.
import { THE_REST } from '../../../../query';
import { throttled } from '../../../../system/pacing';
import type { Contribution, Host } from '../../host';
import { MERGED_COLUMNS } from '../defaults';

const CHECK_INTERVAL_MS = 40;
const FEWEST_CHARACTERS = 20;
/** The margin's colour still tells the source, and a row's tint an error or a warning. */
const NARROW_COLUMNS: readonly string[] = ['time', 'message', 'source', 'level', THE_REST];

export function messageRoom({ model: { shown, jobs }, view, window }: Host): Contribution {
  let isFirstPage = true;

  /** New rows end the jobs, so it waits for those, unless they are the ones that a window starts with. */
  const check = throttled(CHECK_INTERVAL_MS, () => {
    if (!window.isOpen || shown.columns !== MERGED_COLUMNS || !view.hasSize) return;
    const message = shown.rows.headings?.find(({ name }) => name === 'message');
    if (!message || (jobs.isBusy && !isFirstPage)) return;
    isFirstPage = false;
    const { x, width } = view.size;
    if (view.xOfColumn(message.start + FEWEST_CHARACTERS) > x + width)
      shown.setColumns(NARROW_COLUMNS);
  });

  view.drawn.listen(check);
  jobs.reported.listen(check);
  return {};
}
