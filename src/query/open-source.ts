import { FileSource } from '../text/input/file-source';
import type { Source, SourceOptions } from '../text/input/source';
import type { MergeRequest } from './merge/request';
import { choicesFor } from './merge/source-choices';
import { MergedSource } from './merge/merged-source';
import { isLocal } from './sources/address';
import { isJournalFile } from './sources/journal-file';
import { applyTemplates } from '../log/source-templates';
import type { Template } from '../log/templates/template';

/**
 * Opens a single local file in place, and anything else as a merge. Throws a UserError if nothing can be
 * opened.
 */
export function openSource(log: MergeRequest, options: SourceOptions): Source {
  const [operand] = log.operands;
  const { path, label } = operand;
  if (log.merge || log.rotated || label !== undefined || !isLocal(operand) || isJournalFile(path))
    return new MergedSource(log, options);
  const choices = choicesFor(path, operand, log.sourceChoices);
  const { encoding, follow, templates, splitsEntries } = log;
  return applyTemplates(
    new FileSource(path, { ...options, ...choices, encoding, follow, splitsEntries }),
    templates,
  );
}

/**
 * Replaces the templates of a source, for all its windows. Templates may change a merge's order, so the
 * merge is run again. That throws a UserError if it holds a pipe.
 */
export function setTemplates(source: Source, templates: readonly Template[]): void {
  if (source instanceof MergedSource) source.setTemplates(templates);
  else applyTemplates(source, templates).changed.emit();
}
