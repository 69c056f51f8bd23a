// Filters in place: the field makes steps, and the chips show them and hand them back to be edited.
import type { Contribution, Host } from '../host';
import { chips } from './chips';
import { explainEmptyResult } from './chips/empty-result';
import { FilterField } from './field';

export function filters(host: Host): Contribution {
  const field = new FilterField(host);
  explainEmptyResult(host);
  const shown = chips(host, field);
  return { ...shown, commands: [...field.commands, ...(shown.commands ?? [])] };
}
