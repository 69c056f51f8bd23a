// Counts a merge's files one by one, each on all the workers. A count does not depend on their order.
import { UserError } from '../../system/errors';
import { logOf } from '../../log/log';
import { BlockWalker } from '../../log/record/walk';
import { withoutOutliers } from '../../log/time/outliers';
import { FileChangedError, blockCount } from '../../text/core/bytes';
import type { FileSource } from '../../text/input/file-source';
import type { Clock } from '../count/clock';
import { Count } from '../count/count';
import type { Totals } from '../count/totals';
import type { LogFile } from './log-file';
import { openFile } from './open-file';
import type { Coverage } from './zone-hints';
import type { Template } from '../../log/templates/template';

const RING_BYTES = 8 << 20;

export interface CountFilesOptions {
  readonly clock: Clock;
  readonly encoding?: string;
  readonly templates?: readonly Template[];
  readonly splitsEntries?: boolean;
  /** Called as the totals grow. May throw to end the count. */
  check?(): void;
}

/** The times in a range of blocks, without outliers, and whether the first stamp names a zone. */
function stampsIn(
  { document }: FileSource,
  { modifiedAt = Date.now() }: LogFile,
  fromBlock: number,
  toBlock: number,
): { times: number[]; namesZone?: boolean } {
  const walker = new BlockWalker(document.text, logOf(document).format);
  const times: number[] = [];
  let namesZone: boolean | undefined;
  for (let block = Math.max(0, fromBlock); block < toBlock; block++)
    walker.sample(block, (record) => {
      times.push(record.time());
      namesZone ??= record.namesZone;
    });
  return { times: withoutOutliers(times, modifiedAt), namesZone };
}

/**
 * Adds files to totals, which the caller then settles. A place's `part` is an index into `files`. Returns
 * the time range of each file that has stamps, with NaN for an end that has no stamp near it. Throws a
 * UserError if a file cannot be read to its end, or its dates are in doubt.
 */
export async function countFiles(
  files: readonly LogFile[],
  totals: Totals,
  { clock, encoding, templates, splitsEntries, check }: CountFilesOptions,
): Promise<Coverage[]> {
  const coverages: Coverage[] = [];
  for (const [index, file] of files.entries()) {
    const { name, zone, modifiedAt } = file;
    const source = openFile(
      file,
      { encoding, templates, splitsEntries },
      { ringBytes: RING_BYTES },
    );
    const { document } = source;
    const count = new Count(document, totals, { part: { index, file, clock } });
    let head: ReturnType<typeof stampsIn> | undefined;
    try {
      await count.readToEnd(source, () => {
        if (count.progress > 0) head ??= stampsIn(source, file, 0, 1);
        check?.();
      });
      if (source.problem !== undefined) throw new UserError(`${file.path}: ${source.problem}`);
      if (source.isRewritten) throw new FileChangedError();
      const { earlyDoubt } = logOf(document);
      if (earlyDoubt) throw new UserError(`${file.path}: ${earlyDoubt}`);
      if (!head || logOf(document).format.stamps.length === 0) continue;
      const blocks = blockCount(document.text);
      const last = stampsIn(source, file, blocks - 2, blocks).times.at(-1) ?? NaN;
      const hasZone = !!head.namesZone || zone !== undefined;
      coverages.push({ name, modifiedAt, first: head.times.at(0) ?? NaN, last, hasZone });
    } finally {
      count.stop();
      source.close();
    }
  }
  return coverages;
}
