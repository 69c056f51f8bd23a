// Questions about many entries: filters, counts, merges, rows and their output.
export { barsOf, figuresOfBars, tableForBars, tableForFigures } from './count/bars';
export { ticksOf } from './count/ticks';
export type { Bar, Bars } from './count/bars';
export { Breakdown } from './count/breakdown';
export { clockOf, timeGetter, timeText } from './count/clock';
export type { Clock, TimeRange } from './count/clock';
export { placeAt } from './count/count-tasks';
export { wallAt } from './count/entry-time';
export { Figures } from './count/figures';
export type { NumberFigures } from './count/row-figures';
export { patternAt, patternsOf } from './count/patterns';
export { Ranking, byFrequency } from './count/ranking';
export type { RankedValue, ValueOrder } from './count/ranking';
export type { Table } from './count/table';
export { type Sum, Totals } from './count/totals';
export { entryProbe } from './filter/entry-probe';
export { missingFieldError } from './filter/missing-field';
export { fieldTestText, parseFieldTest } from './filter/entry-tests';
export { Extract } from './filter/extract';
export { checkFilter, filterOf, filterWords, termIn, termOf, textFilter } from './filter/filter';
export { filterOfValues, valuesChosenBy, typedFilter } from './filter/filter';
export { alternativesOf, contextOf, withAlternativesJoined, withContextOf } from './filter/filter';
export { eitherOf, negationOf } from './filter/logic';
export type { SimpleFilter, SimpleTest } from './filter/filter';
export { endsOf, unmarked } from './filter/filter';
export { sampleValues } from './filter/value-sample';
export type { Filter, MarkedFilter, Test, TextFilterOptions, ValueChoice } from './filter/filter';
export { escapedForRegexp } from './filter/set-spelling';
export { endsAfter, findTime } from './filter/find-time';
export { OTHER_PATTERNS } from './entry-index/skeletons';
export { SourceCount } from './filter/source-count';
export type { LogFile } from './merge/gather';
export { type Operand, addressOf, isLocal, isPipe, withFullPath } from './sources/address';
export type { FileReading, MergeRequest } from './merge/merge';
export { logPathOf } from './merge/file-labels';
export {
  AUTO_SYNTAX,
  checkChoice,
  operandWords,
  namesSource,
  parseSourceChoice,
  sourceChoiceWords,
} from './merge/source-choices';
export type { ChoiceKind, SourceChoice } from './merge/source-choices';
export { MergedSource, requestOf } from './merge/merged-source';
export { isRemoteFolder } from './sources/remote';
export { shellLine } from './merge/shell-line';
export { type StoredView, hasView, readView, saveView, viewNames } from './stored-views';
export { explainFiles } from './merge/explain-files';
export { pathNow } from './merge/path-now';
export { loadChangesText } from './load-changes';
export { asOneLog, baselineLog } from './one-log';
export { openSource, setTemplates } from './open-source';
export { colouredSink } from './output/coloured-sink';
export { columnSink } from './output/column-sink';
export { countMatchingLines } from './output/count';
export { countBy } from './output/count-by';
export { stepOf } from './output/count-keys';
export { drain } from './output/drain';
export { plainSink, rowSink } from './output/sinks';
export type { Sink } from './output/sinks';
export { terminalColumnSink } from './output/terminal-columns';
export { THE_REST, USUAL_COLUMNS, parseColumns } from './rows/columns';
export { ExtractRows } from './rows/extract-rows';
export { FileRows } from './rows/file-rows';
export { FoldState } from './rows/folded-rows';
export { glyphsOf, visibleText } from './rows/glyphs';
export type { Glyphs, StyleRun } from './rows/glyphs';
export { openRows } from './rows/open-rows';
export { allChunks, rangeChunks, rangeText } from './rows/range-text';
export { formatRows } from './rows/row-format';
export { ROW_START, comparePositions, rowEnd, rowStart } from './rows/rows';
export type { Fold, Position, Range, Row, Rows } from './rows/rows';
export { findNext, markedRows } from './rows/search';
export type { Style } from './rows/styles';
export { visibleMatches } from './rows/visible-matches';
export { OUTPUT_FORMATS, numberCell, tableSpelling } from './rows/cells';
export type { OutputFormat } from './rows/cells';
export type { TerminalLook } from './output/paint';
export { formatSink } from './output/formats';
export type { Episode, Example, Finding, Report } from './changes/report';
export { earliestWanted, needsWholeLog } from './sources/earliest-wanted';
export { isJournalFile } from './sources/journal-file';
export type { ChangesRequest } from './changes';
export type { Announcement, Watch } from './changes/watch';
export type { WordingOptions } from './changes/wording';
