// What `--changes` reads: all the names as one log, and all the baselines as another.
import { archiveKindOf } from '../text/input/archive/sniff';
import { storedHeadOf } from '../text/input/follow/file-head';
import { rotatedCopies } from '../text/input/follow/rotated-copies';
import { compressionOf } from '../text/input/raw/compression';
import { identityAt, identityOf, statsOf } from '../text/input/raw/file-input';
import type { MergeRequest } from './merge/request';
import { addressOf, isLocal, isPipe } from './sources/address';

const HEAD_BYTES = 4096;

/** Whether a path may be a folder or an archive. Errors are ignored here, and reported when it is opened. */
function mayHoldFiles(path: string): boolean {
  const stats = statsOf(path);
  if (!stats?.isFile()) return !!stats?.isDirectory();
  const head = storedHeadOf(path, HEAD_BYTES);
  return !!head && !!(archiveKindOf(head) ?? compressionOf(head));
}

/**
 * Makes a request merge its operands and join their rotated sets. A single plain file is left to be read in
 * place. Older copies are not brought in if one of them is in `otherSide`, the names that the log is
 * compared with.
 */
export function asOneLog(log: MergeRequest, otherSide: readonly string[] = []): MergeRequest {
  const paths = log.operands.map(({ path }) => path);
  const named = log.operands.filter(isLocal).flatMap(({ path }) => (isPipe(path) ? [] : path));
  const copies = named.flatMap((path) => rotatedCopies(path));
  const others = new Set(otherSide.map(identityAt));
  const rotated = !copies.some(({ stats }) => others.has(identityOf(stats)));
  const isAlone =
    paths.length === 1 && !addressOf(log.operands[0]).host && !(rotated && copies.length > 0);
  if (isAlone && !named.some(mayHoldFiles)) return log;
  return { ...log, merge: true, rotated: rotated || log.rotated };
}

/**
 * The request for the baseline, which is read like the log that is compared with it, with the `--zone` and `--syntax` of that
 * log's first file.
 */
export function baselineLog(paths: readonly string[], judged: MergeRequest): MergeRequest {
  const { encoding, templates, sourceChoices, operands } = judged;
  const [{ zone, syntax }] = operands;
  const baselineOf = operands.map(({ path }) => path);
  const log = {
    operands: paths.map((path) => ({ path, zone, syntax })),
    merge: false,
    rotated: false,
    splitsEntries: true,
    encoding,
    templates,
    sourceChoices,
    baselineOf,
  };
  return asOneLog(log, baselineOf);
}
