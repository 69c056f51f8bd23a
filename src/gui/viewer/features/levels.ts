// Tints errors and warnings, and goes from one error to the next.
import { Cache } from '../../../system/cache';
import { throttled } from '../../../system/pacing';
import { Level, logOf, startOfEntry } from '../../../log';
import { entryProbe, markedRows } from '../../../query';
import type { Contribution, FeatureHost } from '../host';
import { percentDone } from '../model/jobs';
import { Tag } from '../pane/page';
import { themedSwitch } from '../themed-switch';

/**
 * Tinting starts this long after the window is mapped, so that the first page never waits for format detection.
 */
const AFTER_FIRST_PAGE_MS = 30;
const ROWS_REMEMBERED = 1000;

async function goToError(
  { model: { shown, jobs, cursor }, navigation, notices }: FeatureHost,
  backward: boolean,
): Promise<void> {
  const { rows } = shown;
  const here = navigation.currentRow;
  // An error on the top line is the next one, unless the cursor is on it already.
  const from =
    here === undefined || backward || here === cursor.position?.row ? here : rows.previous(here);
  const start = from === undefined || rows.row(from).kind !== 'line' ? undefined : rows.row(from);
  const probe = entryProbe(logOf(rows.document), [{ kind: 'level', level: Level.error }]);
  const key = await jobs.run('Looking for an error', async (abort, report) => {
    const onProgress = (fraction: number): void => report(percentDone(fraction));
    for await (const found of markedRows(rows, probe, start, { backward, abort, onProgress }))
      if (backward || here === undefined || found >= here) return found;
    return undefined;
  });
  if (key === undefined) notices.flash(`There is no ${backward ? 'earlier' : 'later'} error.`);
  else navigation.goToRow(key, 'centre');
}

export function levels(host: FeatureHost): Contribution {
  const { model, view, window, initial } = host;
  const { shown } = model;
  const tint = themedSwitch(window, initial.tint);
  let hasShown = false;
  let isSearching = false;
  let known: { format: unknown; tags: Cache<string, string | undefined> } | undefined;

  const redrawSoon = throttled(AFTER_FIRST_PAGE_MS, () => window.isOpen && view.redraw());

  function tagOf(start: number): string | undefined {
    const { record, startsEntry } = logOf(shown.rows.document).readLine(start);
    const level = startsEntry ? record.level() : Level.none;
    return level >= Level.error ? Tag.error : level === Level.warn ? Tag.warning : undefined;
  }

  function rowTag(key: number): string | undefined {
    const { document } = shown.rows;
    const row = shown.rows.row(key);
    if (row.kind !== 'line' || isSearching) return undefined;
    const { format } = logOf(document);
    if (known?.format !== format) known = { format, tags: new Cache(ROWS_REMEMBERED) };
    // The cache key changes once the line is counted, since only then is its file known.
    const name = `${row.offset} ${row.length} ${row.offset < document.index.countedBytes}`;
    const start = known.tags.has(name) ? 0 : startOfEntry(document, row.offset);
    if (start !== undefined) return known.tags.get(name, () => tagOf(start));
    // The search for the start of a very long entry was cut short, and resumes in the next redraw.
    isSearching = true;
    setImmediate(() => (isSearching = false));
    redrawSoon();
    return undefined;
  }

  tint.variable.onChange(() => view.redraw());
  window.app.root.onceMapped(() =>
    setTimeout(() => {
      hasShown = true;
      view.redraw();
    }, AFTER_FIRST_PAGE_MS),
  );
  return {
    commands: [
      { label: 'Next error', menu: 'Go/errors', keys: ['e'], run: () => goToError(host, false) },
      { label: 'Previous error', menu: 'Go/errors', keys: ['E'], run: () => goToError(host, true) },
      { label: 'Tint errors and warnings', menu: 'View/entries', toggles: tint.variable },
    ],
    highlights: () => (hasShown && tint.variable.get() ? { rowTag } : {}),
    inherited: () => ({ tint: tint.saved() }),
  };
}
