// Makes the report for a window's log, with its baselines if it has any.
import { baselineLog, loadChangesText, openSource, requestOf } from '../../../../query';
import { UserError } from '../../../../system/errors';
import type { Source } from '../../../../text';
import type { ChangesScope, Judge, Judgement } from '../../model/changes';

export function judgeOf(source: Source, { filters, baselines = [] }: ChangesScope): Judge {
  return async (abort, onProgress): Promise<Judgement> => {
    const {
      findChanges,
      commandOf,
      reportText,
      verdictSentences,
      labelOf,
      exampleLines,
      placeText,
    } = await loadChangesText();
    const baseline =
      baselines.length > 0 ? openSource(baselineLog(baselines, requestOf(source)), {}) : undefined;
    const request = { source, filters, baseline };
    try {
      const report = await findChanges(request, abort, onProgress);
      if (baseline?.problem) throw new UserError(`${baselines.join(' ')}: ${baseline.problem}`);
      const text = reportText(report, { commandOf: (finding) => commandOf(finding, request) });
      const texts = report.findings.map((finding) => ({
        label: labelOf(finding),
        lines: exampleLines(finding.example),
        place: placeText(finding),
      }));
      return { report, text, texts, sentences: verdictSentences(report) };
    } finally {
      baseline?.close();
    }
  };
}
