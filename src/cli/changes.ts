// --changes with --stdout or --output, which needs no display.
import { type MergeRequest, baselineLog, loadChangesText, openSource } from '../query';
import { UserError } from '../system/errors';
import { printable } from '../system/file-names';
import { type Source, pool } from '../text';
import { mentionDoubt, mentionGuess } from './guesses';
import { reportNotes } from './headless';
import { type ViewerRequest, logsNamedIn } from './option-table';
import { print } from './terminal';

function open(log: MergeRequest): Source {
  const source = openSource(log, {});
  reportNotes(source);
  mentionGuess(source);
  return source;
}

/** The status is 0 for trouble, 1 for none or too little to judge, and 2 if a file could not be read. */
export async function printChanges(request: ViewerRequest): Promise<number> {
  const { view, format } = request;
  const [judged] = logsNamedIn(request);
  const logs = { judged, baseline: view.baselines && baselineLog(view.baselines, judged) };
  pool.mainThreadWorks = true;
  const sources: Source[] = [];
  try {
    for (const log of [judged, logs.baseline]) if (log) sources.push(open(log));
    const [source, baseline] = sources;
    const { findChanges, formattedReport, commandOf } = await loadChangesText();
    const abort = new AbortController().signal;
    const report = await findChanges({ source, baseline, filters: view.filters }, abort, () => {});
    for (const { problem, paths } of sources)
      if (problem) throw new UserError(`${printable(paths.join(' '))}: ${problem}`);
    sources.forEach(mentionDoubt);
    print(formattedReport(report, format ?? 'tsv', (finding) => commandOf(finding, logs)));
    if (sources.some(({ notes }) => notes?.some(({ kind }) => kind === 'failure'))) return 2;
    return Number(report.verdict !== 'trouble');
  } finally {
    for (const source of sources) source.close();
  }
}
