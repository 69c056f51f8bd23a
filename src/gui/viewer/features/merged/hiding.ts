// Hides a file of a merged log, by a filter on the field `file`.
import { type Filter, filterOf, parseFieldTest } from '../../../../query';
import { nameOf } from '../../../../text';
import type { MenuItem } from '../../../../tk';
import type { Command, FeatureHost } from '../../host';
import { stepOf } from '../../model/chain';

/** A longer menu would not fit on the screen. Any other file is hidden from one of its rows. */
const MOST_FILES_LISTED = 30;

function fileHiddenBy({ test, not }: Filter): string | undefined {
  const hides = test.kind === 'field' && test.key === 'file' && test.operator === '!=' && !not;
  return hides ? test.value : undefined;
}

export function hidingCommands({ model: { shown, chain }, navigation }: FeatureHost): Command[] {
  /** The filter is put first in the chain, so that the last filter keeps its stars and its context lines. */
  function hide(name: string): void {
    chain.set([stepOf([filterOf(parseFieldTest(`file!=${name}`))]), ...chain.steps]);
  }

  function show(name: string): void {
    chain.removeFilters((filter) => fileHiddenBy(filter) === name);
  }

  function hideCurrent(): void {
    const line = navigation.currentLine;
    if (line !== undefined) hide(shown.rows.document.origins.placeOf(line).file);
  }

  function items(): MenuItem[] {
    const hidden = shown.filters.map(fileHiddenBy);
    return [...new Set(shown.source.files.map(nameOf))].flatMap((name, index) => {
      if (hidden.includes(name)) return { label: `Show ${name}`, run: () => show(name) };
      return index < MOST_FILES_LISTED ? { label: `Hide ${name}`, run: () => hide(name) } : [];
    });
  }

  return [
    { label: 'Hide or show files', menu: 'File/files', submenu: 'files', items },
    { label: "Hide this row's file", menu: 'File/files', run: hideCurrent },
  ];
}
