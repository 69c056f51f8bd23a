// The variables behind the original's controls. The variables keep their Tcl names, for scripts that use
// `send`.
import { UserError } from '../../../system/errors';
import { type SearchTerm, checkTerm } from '../../../text';
import type { Application, Variable } from '../../../tk';
import type { ViewState } from '../view-state';

type Switch = 'backward' | 'searchCase' | 'searchRegexp' | 'extractCase' | 'extractNot';

export interface Variables extends Readonly<Record<Switch, Variable<boolean>>> {
  readonly searchString: Variable<string>;
  readonly context: Variable<number>;
}

export function createVariables(app: Application, view: ViewState): Variables {
  const { searchOptions = [] } = view;
  return {
    searchString: app.variable(view.search ?? '', 'SEARCHstring'),
    context: app.variable(view.filters.at(-1)?.context ?? 0, 'PlusMinusLines'),
    backward: app.variable(searchOptions.includes('backward'), 'SRCHdirection0or1'),
    searchCase: app.variable(searchOptions.includes('case'), 'CASEsense0or1'),
    searchRegexp: app.variable(searchOptions.includes('regexp'), 'MATCHtype0or1'),
    extractCase: app.variable(false, 'SAMCASEsense0or1'),
    extractNot: app.variable(false, 'SAMNOT0or1'),
  };
}

/**
 * The term that Search(again) would look for. Throws a UserError, with the message `ifEmpty` if the entry is
 * empty.
 */
export function typedTerm(variables: Variables, ifEmpty: string): SearchTerm {
  const term: SearchTerm = {
    text: variables.searchString.get(),
    syntax: variables.searchRegexp.get() ? 'regexp' : 'literal',
    caseSensitive: variables.searchCase.get(),
  };
  if (term.text === '') throw new UserError(ifEmpty);
  checkTerm(term);
  return term;
}
