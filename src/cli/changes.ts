// --changes with --stdout or --output, which needs no display.
import { hasMatched, tryTemplates, unmatchedError } from '../log';
import {
  type ChangesRequest,
  type Finding,
  type WordingOptions,
  type MergeRequest,
  baselineLog,
  loadChangesText,
  openSource,
} from '../query';
import { UserError } from '../system/errors';
import { printable } from '../system/file-names';
import { type Source, STANDARD_INPUT, pool } from '../text';
import { mentionDoubt, mentionGuess, mentionUnusedChoices } from './guesses';
import { lookOf, reportNotes, reportProblems } from './headless';
import { type ViewerRequest, logsNamedIn } from './option-table';
import { progressLine } from './progress';
import { complain, isTerminal, print, showStatus, terminalWidth } from './terminal';

const LOOKING = 'Looking for what changed';
/** A followed log is analysed no more often than this, so checking it sooner would gain nothing. */
const CHECK_INTERVAL_MS = 400;
const BYTES_BETWEEN_RELOADS = 2e9;

function open(log: MergeRequest): Source {
  const source = openSource(log, { checkIntervalMs: CHECK_INTERVAL_MS });
  // A build needs no stamps, and a report on services names the files that have none.
  reportNotes(source, 'no-stamps');
  mentionGuess(source);
  return source;
}

/** The error for the first `--parse` template that fits no line of the text so far. */
function templateError(
  { document }: Source,
  { templates = [] }: ViewerRequest,
): UserError | undefined {
  tryTemplates(document, templates);
  const unfitted = templates.find((each) => !hasMatched(each));
  return unfitted && unmatchedError(unfitted);
}

function checkTemplates(source: Source, request: ViewerRequest): void {
  const error = templateError(source, request);
  if (error) throw error;
}

/** A template may still fit a later line of a growing log, so that gets one warning and no error. */
function templateWarnerOf(source: Source, request: ViewerRequest): () => void {
  let isChecked = false;
  return () => {
    if (isChecked || source.document.text.size === 0 || source.document.isFinal) return;
    isChecked = true;
    const error = templateError(source, request);
    if (error) complain(`${error.message} The watch goes on, since a later line may fit.`);
  };
}

function checkRead(...sources: (Source | undefined)[]): void {
  for (const source of sources)
    if (source?.problem)
      throw new UserError(`${printable(source.paths.join(' '))}: ${source.problem}`);
}

function wordingFor(request: ViewerRequest): WordingOptions {
  return { width: terminalWidth(), isColoured: lookOf(request)?.isColoured };
}

/** Returns whether there is trouble. */
async function printReport(asked: ChangesRequest, request: ViewerRequest): Promise<boolean> {
  const { source, baseline } = asked;
  const text = await loadChangesText();
  const report = await text.findChanges(asked, new AbortController().signal, progressLine(LOOKING));
  showStatus('');
  checkRead(source, baseline);
  checkTemplates(source, request);
  for (const each of baseline ? [source, baseline] : [source]) mentionDoubt(each);
  const commandOf = (finding: Finding): string | undefined => text.commandOf(finding, asked);
  print(
    request.format
      ? text.formattedReport(report, request.format, commandOf)
      : text.reportText(report, { ...wordingFor(request), commandOf }),
  );
  return report.verdict === 'trouble';
}

/** Prints events until the log ends, and returns whether any trouble was announced. */
export async function printEvents(
  asked: ChangesRequest,
  request: ViewerRequest,
  bytesBetweenReloads: number = BYTES_BETWEEN_RELOADS,
): Promise<boolean> {
  const { source, baseline } = asked;
  const text = await loadChangesText();
  const commandOf = (finding: Finding): string | undefined => text.commandOf(finding, asked);
  const stop = new AbortController();
  const watch = new text.Watch(asked, stop.signal, progressLine(LOOKING));
  let hasTrouble = false;
  reportProblems(source);
  watch.announced.listen((announcement) => {
    const { event, episode, report } = announcement;
    hasTrouble = true;
    if (request.format) print(text.formattedEvent(announcement, report, commandOf));
    else if (event === 'began')
      print(text.reportText(report, { ...wordingFor(request), commandOf }));
    else if (episode && report.timeline) print(text.endText(report.timeline.clock, episode));
  });
  watch.changed.listen(() => showStatus(''));
  watch.changed.listen(templateWarnerOf(source, request));
  watch.changed.listen(reloaderOf(source, () => watch.isInTrouble, bytesBetweenReloads));
  try {
    await Promise.race([watch.done, watch.changed.next()]);
    checkRead(baseline);
    mentionDoubt(source);
    if (isTerminal(2) && !source.document.isFinal)
      complain('Watching. A report is printed when trouble begins.');
    await watch.done;
  } finally {
    stop.abort();
  }
  checkRead(source);
  checkTemplates(source, request);
  return hasTrouble;
}

/**
 * Returns a listener that reloads a followed log once it has doubled and grown by `extraBytes` more. That frees
 * disk space: a merge copies all that it follows, and a followed file keeps deleted rotations open.
 */
function reloaderOf(source: Source, isInTrouble: () => boolean, extraBytes: number): () => void {
  let firstSize: number | undefined;
  return () => {
    const { size } = source.document.text;
    firstSize ??= size;
    const isCopy = source.canReopen && source.plainFile === undefined;
    if (!isCopy || size < 2 * firstSize + extraBytes || isInTrouble()) return;
    firstSize = undefined;
    source.reload();
  };
}

/** The status is 0 for trouble, 1 for none or too little to judge, and 2 if a file could not be read. */
export async function printChanges(request: ViewerRequest): Promise<number> {
  const { view } = request;
  const [judged] = logsNamedIn(request);
  const logs = view.baselines ? [judged, baselineLog(view.baselines, judged)] : [judged];
  if (view.baselines?.includes(STANDARD_INPUT) && request.operands.includes(STANDARD_INPUT))
    throw new UserError('Standard input cannot be both the log and its baseline.');
  mentionUnusedChoices([judged]);
  pool.mainThreadWorks = true;
  const sources: Source[] = [];
  try {
    for (const log of logs) sources.push(open(log));
    const [source, baseline] = sources;
    const asked = { source, baseline, filters: view.filters };
    const hasTrouble = await (request.follow ? printEvents : printReport)(asked, request);
    if (sources.some(({ notes }) => notes?.some(({ kind }) => kind === 'failure'))) return 2;
    return Number(!hasTrouble);
  } finally {
    for (const source of sources) source.close();
  }
}
