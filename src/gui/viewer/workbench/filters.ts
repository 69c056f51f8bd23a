// The workbench's filters: the field makes steps, and the chips show them and pass them back to it for editing.
import type { Contribution, FeatureHost } from '../host';
import { chips } from './chips';
import { explainEmptyResult } from './chips/empty-result';
import { FilterField } from './field';

export function filters(host: FeatureHost): Contribution {
  const field = new FilterField(host);
  explainEmptyResult(host);
  const shown = chips(host, field);
  return { ...shown, commands: [...field.commands, ...(shown.commands ?? [])] };
}
