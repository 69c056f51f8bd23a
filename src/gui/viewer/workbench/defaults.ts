// A workbench's defaults for the options that the command line does not give.
import { THE_REST, USUAL_COLUMNS } from '../../../query';
import { desktopIsDark } from '../../../system/desktop-theme';
import type { Source } from '../../../text';
import type { Theme, ViewState } from '../view-state';

export const MERGED_COLUMNS: readonly string[] = ['time', 'source', 'level', 'message', THE_REST];

export function desktopTheme(): Theme {
  return desktopIsDark() ? 'dark' : 'light';
}

/** Only a restored workbench has `panel` set, and it gets no defaults: whatever it did not save is off. */
export function withDefaults(view: ViewState, { hasParts }: Source): ViewState {
  if (view.panel !== undefined) return { ...view, changes: view.panel === 'changes' };
  return {
    ...view,
    columns: view.columns ?? (hasParts ? MERGED_COLUMNS : USUAL_COLUMNS),
    judgesFilters: view.changes,
    timeline: true,
    changes: true,
    panel: 'changes',
  };
}
