// Makes the reports for a window's log, with its baselines if it has any.
import {
  type Advice,
  type Report,
  baselineLog,
  loadChangesText,
  openSource,
  requestOf,
  withShortIds,
} from '../../../../query';
import { UserError } from '../../../../system/errors';
import { grouped } from '../../../../system/numbers';
import type { Source } from '../../../../text';
import type { ReportRunner, DescribedReport, ReportRequest } from '../../model/changes';

export type ReportModule = Awaited<ReturnType<typeof loadChangesText>>;
type FindRequest = Parameters<ReportModule['findChanges']>[0];

function judgementOf(
  reports: ReportModule,
  request: FindRequest,
  report: Report,
  advice?: Advice,
): DescribedReport {
  const { timeline, findings } = report;
  const onset = timeline?.episodes.find(({ end }) => end === undefined)?.onset;
  return {
    report,
    text: reports.reportText(report, {
      advice,
      commandOf: (each) => reports.commandOf(each, request),
    }),
    texts: findings.map((finding) => ({
      label: reports.labelOf(finding),
      lines: reports.exampleLines(finding.example).map(withShortIds),
      place: reports.placeText(finding),
    })),
    sentences: reports.verdictSentences(report, advice),
    until: timeline
      ? reports.dateTimeText(timeline.clock, timeline.until)
      : `line ${grouped(request.source.document.index.lineCount)}`,
    since:
      timeline && onset !== undefined
        ? reports.shortTimeText(timeline.clock, onset, timeline.until)
        : undefined,
  };
}

/** Without `advice`, the report is worded as for a terminal. */
export function judgeOf(source: Source, advice?: Advice): ReportRunner {
  return async (run: ReportRequest): Promise<void> => {
    const { abort, onProgress } = run;
    const { filters, baselines = [] } = run.scope;
    const reports = await loadChangesText();
    abort.throwIfAborted();
    const baseline =
      baselines.length > 0 ? openSource(baselineLog(baselines, requestOf(source)), {}) : undefined;
    const request = { source, filters, baseline };
    function tell(report: Report): void {
      if (baseline?.problem) throw new UserError(`${baselines.join(' ')}: ${baseline.problem}`);
      run.onReport(judgementOf(reports, request, report, advice));
    }
    try {
      if (!run.keepsWatch) return tell(await reports.findChanges(request, abort, onProgress));
      const watch = new reports.Watch(request, abort, onProgress);
      run.meaningsChanged.listenUntil(abort, () => watch.refresh());
      watch.announced.listenUntil(abort, ({ event }) => run.onAnnounced(event, watch.isInTrouble));
      await new Promise<void>((resolve, reject: (error: Error) => void) => {
        watch.changed.listenUntil(abort, () => {
          try {
            if (watch.report) tell(watch.report);
          } catch (error) {
            reject(error as Error);
          }
        });
        watch.done.then(resolve, reject);
      });
    } finally {
      baseline?.close();
    }
  };
}
