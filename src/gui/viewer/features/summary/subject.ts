// What a summary counts, and the fields that may be chosen for each part of that.
import { logOf, numericFields } from '../../../../log';
import type { Document } from '../../../../text';

const FIRST_FIELDS = ['pattern', 'level', 'file'];
/** Nearly every entry has its own value of these. */
const UNLISTED_FIELDS = ['time', 'message', 'line'];

export interface Subject {
  readonly key: string;
  /** With a second field, there is a row for each pair of values. */
  readonly second?: string;
  /** The field whose numbers are added up in each row. */
  readonly summed?: string;
}

export type Role = keyof Subject;

/** The fields that may be chosen for a role. An undefined item is the choice of no field. */
export function fieldsFor(
  role: Role,
  subject: Subject,
  document: Document,
): (string | undefined)[] {
  const log = logOf(document);
  if (role === 'summed')
    return [
      ...new Set([undefined, ...(log.isReady ? numericFields(document) : []), subject.summed]),
    ];
  const known = log.isReady ? log.fieldNames : [];
  const names = new Set([
    ...FIRST_FIELDS.filter((name) => known.includes(name)),
    ...known.filter((name) => !UNLISTED_FIELDS.includes(name)),
    ...(document.origins.hasLabels ? ['source'] : []),
    subject[role],
  ]);
  if (role === 'key') return [...names];
  return [undefined, ...[...names].filter((name) => name !== undefined && name !== subject.key)];
}

/** No field is paired with itself. */
export function withField(subject: Subject, role: Role, name: string | undefined): Subject {
  const changed = { ...subject, [role]: name };
  return changed.second === changed.key ? { ...changed, second: undefined } : changed;
}
