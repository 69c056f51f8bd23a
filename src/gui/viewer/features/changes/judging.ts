// Makes the report for a window's log, with its baselines if it has any.
import { type Report, baselineLog, loadChangesText, openSource, requestOf } from '../../../../query';
import { UserError } from '../../../../system/errors';
import type { Source } from '../../../../text';
import type { ChangesScope, Judge } from '../../model/changes';

export function judgeOf(source: Source, { filters, baselines = [] }: ChangesScope): Judge {
  return async (abort, onProgress): Promise<Report> => {
    const { findChanges } = await loadChangesText();
    const baseline = baselines.length > 0 ? openSource(baselineLog(baselines, requestOf(source)), {}) : undefined;
    try {
      const report = await findChanges({ source, filters, baseline }, abort, onProgress);
      if (baseline?.problem) throw new UserError(`${baselines.join(' ')}: ${baseline.problem}`);
      return report;
    } finally {
      baseline?.close();
    }
  };
}
