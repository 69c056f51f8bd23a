// The menu entries that hide and show the files of a merged log.
import { nameOf } from '../../../../text';
import type { MenuItem } from '../../../../tk';
import type { Command, FeatureHost } from '../../host';
import { hiddenValues, setHidden } from '../../model/hidden-values';

/** A longer menu would not fit on the screen. Any other file is hidden from one of its rows. */
const MOST_FILES_LISTED = 30;

export function hidingCommands({ model: { shown, chain }, navigation }: FeatureHost): Command[] {
  const set = (name: string, isHidden: boolean): void =>
    setHidden(chain, { key: 'file', values: [name], isHidden });

  function hideCurrent(): void {
    const line = navigation.currentLine;
    if (line !== undefined) set(shown.rows.document.origins.placeOf(line).file, true);
  }

  function items(): MenuItem[] {
    const hidden = hiddenValues(chain, 'file');
    return [...new Set(shown.source.files.map(nameOf))].flatMap((name, index) => {
      if (hidden.has(name)) return { label: `Show ${name}`, run: () => set(name, false) };
      return index < MOST_FILES_LISTED ? { label: `Hide ${name}`, run: () => set(name, true) } : [];
    });
  }

  return [
    { label: 'Hide or show files', menu: 'File/files', submenu: 'files', items },
    { label: "Hide this row's file", menu: 'File/files', run: hideCurrent },
  ];
}
