// The fields that a summary counts and sums, and those that may be chosen instead.
import { logOf, numericFields } from '../../../../log';
import type { Document } from '../../../../text';

const FIRST_FIELDS = ['pattern', 'level', 'file'];
/** Nearly every entry has its own value of these. */
const UNLISTED_FIELDS = ['time', 'message', 'line'];

export interface CountSpec {
  readonly key: string;
  /** With a second field, there is a row for each pair of values. */
  readonly second?: string;
  /** The field whose numbers are added up in each row. */
  readonly summed?: string;
}

export type FieldSlot = keyof CountSpec;

/** The fields that may be chosen for a slot. An undefined item is the choice of no field. */
export function fieldsFor(
  slot: FieldSlot,
  spec: CountSpec,
  document: Document,
): (string | undefined)[] {
  const log = logOf(document);
  if (slot === 'summed')
    return [...new Set([undefined, ...(log.isReady ? numericFields(document) : []), spec.summed])];
  const known = log.isReady ? log.fieldNames : [];
  const names = new Set([
    ...FIRST_FIELDS.filter((name) => known.includes(name)),
    ...known.filter((name) => !UNLISTED_FIELDS.includes(name)),
    ...(document.origins.hasLabels ? ['source'] : []),
    spec[slot],
  ]);
  if (slot === 'key') return [...names];
  return [undefined, ...[...names].filter((name) => name !== undefined && name !== spec.key)];
}

/** No field is paired with itself. */
export function withField(spec: CountSpec, slot: FieldSlot, name: string | undefined): CountSpec {
  const changed = { ...spec, [slot]: name };
  return changed.second === changed.key ? { ...changed, second: undefined } : changed;
}
