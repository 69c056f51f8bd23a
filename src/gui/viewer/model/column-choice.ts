// Adds a column in its usual place, or removes it.
import { THE_REST } from '../../../query';
import type { ShownRows } from './shown-rows';

/** These columns are wide, so a new column goes before them to stay visible. */
const WIDE_COLUMNS: readonly string[] = ['message', THE_REST];

function withColumn(names: readonly string[], name: string): readonly string[] {
  if (names.includes(name)) return names;
  if (name === 'time') return [name, ...names];
  const at = names.findIndex((each) => WIDE_COLUMNS.indexOf(each) > WIDE_COLUMNS.indexOf(name));
  return names.toSpliced(at < 0 ? names.length : at, 0, name);
}

export function toggleColumn(shown: ShownRows, name: string): void {
  const names = shown.columns?.includes(name)
    ? shown.columns.filter((each) => each !== name)
    : withColumn(shown.lastColumns, name);
  shown.setColumns(names.length > 0 ? names : undefined);
}
