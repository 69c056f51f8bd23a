// What one entry says: its time, level, message, fields and pattern.
export { formatWarningsOf } from './format-warnings';
export { detailsAt, fullDetailsAt, templateForWildcard } from './entry-details';
export type { DetailLine } from './entry-details';
export { findStartOfEntry, restOfEntry, startOfEntry } from './entry-lines';
export { Field, numberOf } from './fields';
export { type Explanation, EXPLAINED, explain, explanationLines } from './format/explanation';
export { SYNTAX_NAMES } from './syntax';
export { LEVEL_NAMES, Level, levelNamed } from './levels/levels';
export { OFTEN_ESCAPED } from './line/field-list';
export { logOf } from './log';
export { numericFields } from './numeric-fields';
export { checkUserTime } from './time/user-time';
export { zoneNamed } from './time/zone';
export { tryTemplates } from './source-templates';
export {
  type Template,
  hasMatched,
  templateOf,
  templateArguments,
  unmatchedError,
} from './templates/template';
