// Shows each entry as aligned fields, which makes JSON lines and logfmt readable.
import { prompt } from '../../../kit';
import { logOf } from '../../../log';
import { THE_REST, USUAL_COLUMNS, parseColumns } from '../../../query';
import { readBytes } from '../../../text';
import type { Contribution, FeatureHost } from '../host';

const MOST_FIELDS_OFFERED = 16;
const AFTER_FIRST_PAGE_MS = 100;
const PEEKED_BYTES = 4096;

export function columns({
  model: { shown },
  window,
  notices,
  initial,
  layout,
}: FeatureHost): Contribution {
  const isOn = window.app.variable(initial.columns !== undefined);

  function show(names: readonly string[] | undefined): void {
    shown.setColumns(names);
    if (names) setTimeout(mentionUnknown, AFTER_FIRST_PAGE_MS);
  }

  function mentionUnknown(): void {
    // Where rows are entries, an empty default column takes no room, so it needs no warning.
    const names = shown.lastColumns.filter(
      (name) => !layout.showsEntries || !USUAL_COLUMNS.includes(name),
    );
    if (
      !window.isOpen ||
      names.join() === USUAL_COLUMNS.join() ||
      shown.rows.document.text.size === 0
    )
      return;
    const log = logOf(shown.rows.document);
    const unknown = names.filter((name) => name !== THE_REST && !log.hasField(name));
    if (unknown.length > 0) notices.flash(`No entry that was sampled has ${unknown.join(' or ')}.`);
  }

  async function choose(): Promise<void> {
    const offered = logOf(shown.rows.document).fieldNames.slice(0, MOST_FIELDS_OFFERED).join(', ');
    const message = `The fields to show, with commas between them. * is all the rest.\nFields: ${offered}`;
    const list = await prompt(
      window,
      { name: 'topcolumns', title: 'Columns', message },
      shown.lastColumns.join(),
    );
    if (list) show(parseColumns(list));
  }

  /**
   * Suggests columns for a JSON log. The first bytes are checked first, so that other files skip format
   * detection.
   */
  function suggestForJson(): void {
    const { document } = shown.rows;
    if (!window.isOpen || isOn.get() || shown.rows.extract) return;
    const head = readBytes(document.text, 0, Math.min(PEEKED_BYTES, document.text.size));
    if (/^\{ ?"/m.test(head.toString('latin1')) && logOf(document).isJson)
      notices.flash('These lines are JSON. The key c shows them as columns.');
  }

  const isBehind = (): boolean => isOn.get() !== (shown.columns !== undefined);
  isOn.onChange(() => isBehind() && show(isOn.get() ? shown.lastColumns : undefined));
  // Other features set the columns too.
  shown.replaced.listen(() => isBehind() && isOn.set(!isOn.get()));
  window.app.root.onceMapped(() => setTimeout(suggestForJson, AFTER_FIRST_PAGE_MS));
  if (layout.showsEntries) {
    shown.makeReadable(initial.columns, initial.foldRepeats ?? false);
    if (initial.columns) setTimeout(mentionUnknown, AFTER_FIRST_PAGE_MS);
  } else if (initial.columns) show(initial.columns);
  return {
    commands: [
      {
        label: 'Fields as columns',
        menu: 'View/entries',
        keys: ['c'],
        tool: 'Columns',
        toggles: isOn,
      },
      {
        name: 'chooseColumns',
        label: 'Choose the columns...',
        menu: 'View/entries',
        keys: ['C'],
        run: choose,
      },
    ],
    inherited: () => ({ columns: shown.columns }),
  };
}
