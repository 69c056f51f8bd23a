// Makes the report for a window's log, with its baselines if it has any.
import { baselineLog, loadChangesText, openSource, requestOf } from '../../../../query';
import { UserError } from '../../../../system/errors';
import type { Source } from '../../../../text';
import type { ChangesScope, Judge, Judgement } from '../../model/changes';

export function judgeOf(source: Source, { filters, baselines = [] }: ChangesScope): Judge {
  return async (abort, onProgress): Promise<Judgement> => {
    const { findChanges, commandOf, reportText, verdictSentences } = await loadChangesText();
    const judged = requestOf(source);
    const logs = {
      judged,
      baseline: baselines.length > 0 ? baselineLog(baselines, judged) : undefined,
    };
    const baseline = logs.baseline && openSource(logs.baseline, {});
    try {
      const report = await findChanges({ source, filters, baseline }, abort, onProgress);
      if (baseline?.problem) throw new UserError(`${baselines.join(' ')}: ${baseline.problem}`);
      const text = reportText(report, { commandOf: (finding) => commandOf(finding, logs) });
      return { report, text, sentences: verdictSentences(report) };
    } finally {
      baseline?.close();
    }
  };
}
