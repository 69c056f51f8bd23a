// Unticks the files in a folder that are not logs, which are recognised by their lack of timestamps.
import type { Filter } from '../../../../query';
import { fullPath } from '../../../../system/file-names';
import { counted } from '../../../../system/numbers';
import { throttled } from '../../../../system/pacing';
import type { OriginFile, Source } from '../../../../text';
import type { FeatureHost } from '../../host';
import {
  type ListedSource,
  hasStamps,
  isStored,
  lacksStamps,
  listedSourcesOf,
} from './listed-sources';
import { setTicked, tickedAmong } from './ticks';

const CHECK_INTERVAL_MS = 100;
const NOTE_MS = 8000;

/** Caches the result for each merge, since every save of the session asks for it. */
const settled = new WeakMap<readonly OriginFile[], ListedSource[]>();

/**
 * The sources that start unticked, or undefined until every file has been examined. A file that the user named
 * stays ticked, and so do all if no source has timestamps.
 */
export function unstampedIn(source: Source): ListedSource[] | undefined {
  if (!source.hasParts) return [];
  if (settled.has(source.files)) return settled.get(source.files);
  const all = listedSourcesOf(source);
  const named = new Set(source.paths.map(fullPath));
  const found = all.filter(({ files }) =>
    files.every((file) => isStored(file) && !named.has(fullPath(file.path))),
  );
  const isAwaited = found.some(({ reading }) => !reading) || !all.some(hasStamps);
  if (source.isReading && isAwaited) return undefined;
  const unstamped = all.some(hasStamps) ? found.filter(lacksStamps) : [];
  settled.set(source.files, unstamped);
  return unstamped;
}

export function untickedText(count: number): string {
  return `${counted(count, 'file', 'files')} with no timestamps ${count === 1 ? 'is' : 'are'} unticked.`;
}

/** Whether a filter says which sources or files to keep, which may be ones with no timestamps. */
function choosesSources({ test, not }: Filter): boolean {
  if (test.kind !== 'field' || !['source', 'file'].includes(test.key)) return false;
  return not === ['!=', 'not in'].includes(test.operator);
}

/** Whether any file with no timestamps is ticked, so that a copy of this window must not untick it. */
export function showsUnstamped(host: FeatureHost): boolean {
  const unstamped = unstampedIn(host.file.source);
  if (!unstamped) return !!host.initial.showsUnstamped;
  return unstamped.length > 0 && tickedAmong(host.model, unstamped).length > 0;
}

export function untickUnstamped(host: FeatureHost): void {
  const {
    file: { source },
    model,
    notices,
    initial,
    closed,
  } = host;
  const done = new AbortController();
  const open = AbortSignal.any([closed, done.signal]);
  function check(): void {
    const unstamped = open.aborted ? undefined : unstampedIn(source);
    if (!unstamped) return;
    done.abort();
    const ticked = tickedAmong(model, unstamped);
    if (ticked.length === 0 || model.chain.filters.some(choosesSources)) return;
    setTicked(model, ticked, false);
    notices.flash(`${untickedText(ticked.length)} See Sources (S).`, NOTE_MS);
  }
  if (initial.showsUnstamped) return;
  source.changed.listenUntil(open, throttled(CHECK_INTERVAL_MS, check));
  check();
}
