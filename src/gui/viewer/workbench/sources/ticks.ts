// The tick boxes of the sources. A source is unticked while a filter hides it.
import { logOf } from '../../../../log';
import { nameOf } from '../../../../text';
import { hiddenValues, setHidden } from '../../model/hidden-values';
import type { Model } from '../../model/model';
import type { ListedSource } from './listed-sources';

/** A log's own `source` field shadows xpg's, so the sources of such a log are hidden by `file`. */
function keyOf({ shown }: Model): 'file' | 'source' {
  return logOf(shown.source.document).hasField('.source') ? 'file' : 'source';
}

function valuesOf({ name, files }: ListedSource, key: string): string[] {
  return key === 'source' ? [name] : files.map(nameOf);
}

export function tickedAmong(model: Model, sources: readonly ListedSource[]): ListedSource[] {
  const key = keyOf(model);
  const hidden = hiddenValues(model.chain, key);
  return sources.filter((each) => valuesOf(each, key).some((value) => !hidden.has(value)));
}

export function setTicked(model: Model, sources: readonly ListedSource[], isTicked: boolean): void {
  const key = keyOf(model);
  const values = sources.flatMap((each) => valuesOf(each, key));
  setHidden(model.chain, { key, values, isHidden: !isTicked, sharesStep: true });
}
