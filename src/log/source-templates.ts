// Keeps the `--parse` templates of each source. They survive a reload, and the source's windows share them.
import { blockCount } from '../text/core/bytes';
import type { Document } from '../text/document';
import type { Source } from '../text/input/source';
import { logOf } from './log';
import { BlockWalker } from './record/walk';
import { type Template, hasMatched } from './templates/template';

const chosen = new WeakMap<Source, readonly Template[]>();

export function templatesOf(source: Source): readonly Template[] {
  return chosen.get(source) ?? [];
}

/** Sets the templates of a source of one file, which gives its log a new format. Returns the source. */
export function applyTemplates<Own extends Source>(
  source: Own,
  templates: readonly Template[] = [],
): Own {
  // Most sources have none, and the code that reads logs may never be needed.
  if (templates.length === 0 && !chosen.has(source)) return source;
  const apply = (): void => logOf(source.document).setTemplates(templatesOf(source));
  if (!chosen.has(source)) source.replaced.listen(apply);
  chosen.set(source, templates);
  apply();
  return source;
}

/** Reads a document until every template has matched a line. None of its text may have been released. */
export function tryTemplates(document: Document, templates: readonly Template[]): void {
  const { text } = document;
  let walker: BlockWalker | undefined;
  for (let block = 0; block < blockCount(text) && !templates.every(hasMatched); block++)
    (walker ??= new BlockWalker(text, logOf(document).format)).walk(block, () => undefined);
}
