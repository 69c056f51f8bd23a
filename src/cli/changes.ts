// --changes with --stdout or --output, which needs no display.
import { hasFitted, tryTemplates, unfittedError } from '../log';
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
const BYTES_BETWEEN_RENEWALS = 2e9;

function open(log: MergeRequest): Source {
  const source = openSource(log, { checkIntervalMs: CHECK_INTERVAL_MS });
  reportNotes(source);
  mentionGuess(source);
  return source;
}

function checkTemplates({ document }: Source, { templates = [] }: ViewerRequest): void {
  if (!templates.every(hasFitted)) tryTemplates(document, templates);
  const unfitted = templates.find((each) => !hasFitted(each));
  if (unfitted) throw unfittedError(unfitted);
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
async function printEvents(asked: ChangesRequest, request: ViewerRequest): Promise<boolean> {
  const { source, baseline } = asked;
  const text = await loadChangesText();
  const commandOf = (finding: Finding): string | undefined => text.commandOf(finding, asked);
  const stop = new AbortController();
  const watch = new text.Watch(asked, stop.signal, progressLine(LOOKING));
  let hasTrouble = false;
  reportProblems(source);
  watch.announced.listen((news) => {
    const { event, episode, report } = news;
    hasTrouble = true;
    if (request.format) print(text.formattedEvent(news, report, commandOf));
    else if (event === 'began')
      print(text.reportText(report, { ...wordingFor(request), commandOf }));
    else if (episode && report.timeline) print(text.endText(report.timeline.clock, episode));
  });
  watch.changed.listen(() => showStatus(''));
  await Promise.race([watch.done, watch.changed.next()]);
  checkRead(baseline);
  mentionDoubt(source);
  if (isTerminal(2) && !source.document.isFinal)
    complain('Watching. A report is printed when trouble begins.');
  watch.changed.listen(renewerOf(source, () => watch.isInTrouble));
  await watch.done;
  checkRead(source);
  return hasTrouble;
}

/**
 * Returns a listener that reloads a followed log now and then, to free disk space: a merge copies all that
 * it follows, and a followed file holds its rotated copies open after they are deleted.
 */
function renewerOf(source: Source, isInTrouble: () => boolean): () => void {
  let firstSize: number | undefined;
  return () => {
    const { size } = source.document.text;
    firstSize ??= size;
    const isCopy = source.canReopen && source.plainFile === undefined;
    if (!isCopy || size < 2 * firstSize + BYTES_BETWEEN_RENEWALS || isInTrouble()) return;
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
