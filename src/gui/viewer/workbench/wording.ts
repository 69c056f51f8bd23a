// The workbench's own words, and the submenus that keep its menus short.
import { grouped } from '../../../system/numbers';
import { withAdvice } from '../../../system/option-advice';
import type { MenuGroup, Panel } from '../host';
import { chainText } from '../model/heading';
import type { Wording } from '../wording';

export const WORKBENCH_WORDING: Wording = {
  helps: { Help: 'workbench.hlp', 'The classic window': 'shofil.hlp' },
  title: (name, filters) => `${name}${chainText(filters)} - xpg`,
  backward: 'Search backward',
  matchCase: 'Match case',
  regexp: 'Regular expression',
  keepSelection: 'Keep these lines',
  keepValue: 'Keep',
  hideValue: 'Hide',
  summary: 'Patterns and fields',
  nothingToFind: 'Type a text in the field first, to find it.',
  nothingToColour: 'Type a text in the field first, to colour it.',
  filtering: 'Filtering',
  earlierUnread: 'Earlier entries are not read until you widen or remove the time filter.',
  reword: (message) =>
    withAdvice(message, {
      timesAndLevels: 'For a time type time>=14:05, and for a level type level>=warn.',
      giveZone: 'set its zone in Sources (S).',
      listFiles: 'To list them, run xpg --explain on this log in a terminal.',
      changeZone: 'Sources (S) can set another.',
    }),
  endOfSearch: (text, hitCount) =>
    hitCount === 0
      ? `“${text}” was not found.`
      : `No more hits of “${text}”, after ${grouped(hitCount)}. The next search starts again.`,
};

const SUBMENUS: Partial<Record<MenuGroup, string>> = {
  'File/files': 'Sources and files',
  'File/save': 'Save or print',
  'Go/page': 'Scroll',
  'Go/marks': 'Marks',
  'View/layout': 'Layout',
  'View/size': 'Appearance',
  'View/theme': 'Appearance',
  'View/look': 'Appearance',
};

/** In the View menu, a panel's commands go in a submenu that has the panel's title. */
export function submenuOf(group: MenuGroup, panel?: Panel): string | undefined {
  return SUBMENUS[group] ?? (group === 'View/entries' ? panel?.title : undefined);
}
