// The state of a viewer window, with no Tk in it. Each piece is the only writer of its own state,
// and resets itself when the rows are replaced.
import type { Source } from '../../../text';
import type { Chain } from './chain';
import { Cursor } from './cursor';
import { Jobs } from './jobs';
import { PlottedField } from './plotted-field';
import { Search } from './search';
import { Selection } from './selection';
import { ShownRows } from './shown-rows';

export interface Model {
  readonly chain: Chain;
  readonly shown: ShownRows;
  readonly cursor: Cursor;
  readonly selection: Selection;
  readonly search: Search;
  readonly jobs: Jobs;
  readonly plottedField: PlottedField;
}

/** `name` is for an extract's heading. All work ends when `closed` aborts. */
export function createModel(
  source: Source,
  name: string,
  chain: Chain,
  closed: AbortSignal,
): Model {
  const shown = new ShownRows(source, name, chain, closed);
  const jobs = new Jobs(shown, closed);
  const cursor = new Cursor(shown);
  const selection = new Selection(shown);
  const search = new Search(shown, cursor, selection, jobs);
  return { chain, shown, cursor, selection, jobs, search, plottedField: new PlottedField() };
}
