// What the viewer's controls hold. The original's keep their Tcl names, for scripts that use `send`.
import type { Application, Variable } from '../../../tk';
import type { ViewState } from '../view-state';

type Switch =
  | 'backward'
  | 'searchCase'
  | 'searchRegexp'
  | 'extractCase'
  | 'extractNot'
  | 'extractRegexp'
  | 'extractRecords'
  | 'follow'
  | 'wrap'
  | 'lineNumbers';

export interface Variables extends Readonly<Record<Switch, Variable<boolean>>> {
  readonly searchString: Variable<string>;
  readonly context: Variable<number>;
}

export function createVariables(
  app: Application,
  view: ViewState,
  isFollowing: boolean,
): Variables {
  const { searchOptions = [] } = view;
  return {
    searchString: app.variable(view.search ?? '', 'SEARCHstring'),
    context: app.variable(view.filters.at(-1)?.context ?? 0, 'PlusMinusLines'),
    backward: app.variable(searchOptions.includes('backward'), 'SRCHdirection0or1'),
    searchCase: app.variable(searchOptions.includes('case'), 'CASEsense0or1'),
    searchRegexp: app.variable(searchOptions.includes('regexp'), 'MATCHtype0or1'),
    extractCase: app.variable(false, 'SAMCASEsense0or1'),
    extractNot: app.variable(false, 'SAMNOT0or1'),
    extractRegexp: app.variable(false),
    extractRecords: app.variable(false),
    follow: app.variable(isFollowing),
    wrap: app.variable(view.wrap ?? false),
    lineNumbers: app.variable(view.lineNumbers ?? false),
  };
}
