// --changes with --stdout or --output, which needs no display.
import { hasFitted, tryTemplates, unfittedError } from '../log';
import {
  type Finding,
  type MergeRequest,
  baselineLog,
  loadChangesText,
  openSource,
} from '../query';
import { UserError } from '../system/errors';
import { printable } from '../system/file-names';
import { type Source, STANDARD_INPUT, pool } from '../text';
import { mentionDoubt, mentionGuess, mentionUnusedChoices } from './guesses';
import { lookOf, reportNotes } from './headless';
import { type ViewerRequest, logsNamedIn } from './option-table';
import { progressLine } from './progress';
import { print, showStatus, terminalWidth } from './terminal';

function open(log: MergeRequest): Source {
  const source = openSource(log, {});
  reportNotes(source);
  mentionGuess(source);
  return source;
}

function checkTemplates({ document }: Source, { templates = [] }: ViewerRequest): void {
  if (!templates.every(hasFitted)) tryTemplates(document, templates);
  const unfitted = templates.find((each) => !hasFitted(each));
  if (unfitted) throw unfittedError(unfitted);
}

/** The status is 0 for trouble, 1 for none or too little to judge, and 2 if a file could not be read. */
export async function printChanges(request: ViewerRequest): Promise<number> {
  const { view, format } = request;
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
    const { findChanges, formattedReport, reportText, commandOf } = await loadChangesText();
    const abort = new AbortController().signal;
    const asked = { source, baseline, filters: view.filters };
    const report = await findChanges(asked, abort, progressLine('Looking for what changed'));
    showStatus('');
    for (const { problem, paths } of sources)
      if (problem) throw new UserError(`${printable(paths.join(' '))}: ${problem}`);
    checkTemplates(source, request);
    sources.forEach(mentionDoubt);
    const command = (finding: Finding): string | undefined => commandOf(finding, asked);
    const look = { width: terminalWidth(), isColoured: lookOf(request)?.isColoured };
    print(
      format
        ? formattedReport(report, format, command)
        : reportText(report, { ...look, commandOf: command }),
    );
    if (sources.some(({ notes }) => notes?.some(({ kind }) => kind === 'failure'))) return 2;
    return Number(report.verdict !== 'trouble');
  } finally {
    for (const source of sources) source.close();
  }
}
