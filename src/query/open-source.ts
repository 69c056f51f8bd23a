import { FileSource } from '../text/input/file-source';
import type { Source, SourceOptions } from '../text/input/source';
import type { MergeRequest } from './merge/merge';
import { MergedSource } from './merge/merged-source';

/** One file by itself is read where it lies. It throws a UserError if nothing can be opened. */
export function openSource(log: MergeRequest, options: SourceOptions): Source {
  if (log.merge || log.rotated) return new MergedSource(log, options);
  const [{ path, zone }] = log.operands;
  const { encoding, follow, splitsEntries } = log;
  return new FileSource(path, { ...options, encoding, follow, zone, splitsEntries });
}
