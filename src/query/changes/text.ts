// The exports for making and printing the report. The module is loaded only when asked for.
export { commandOf } from './commands';
export { formattedEvent, formattedReport } from './formats';
export { findChanges } from './index';
export { addToUserTable, userTablePath } from './meanings/user-table';
export { shortTimeText, dateTimeText } from './time-text';
export { Watch } from './watch';
export { numberedByLineFeeds } from './runs/line-feeds';
export {
  rowText,
  endText,
  exampleLines,
  labelOf,
  placeText,
  reportText,
  verdictSentences,
} from './wording';
