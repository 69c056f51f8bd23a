// Goes once through a side on the workers, and hands over its samples in the order of the log.
import { blockCount } from '../../../text/core/bytes';
import { sourceNameOf } from '../../../text/core/origins';
import { scan } from '../../../text/scan/scanner';
import type { Task } from '../../../text/scan/tasks';
import type { Clock } from '../../count/clock';
import type { Progress, Side } from '../sides';
import { type Sample, type SourcedSample, sampleTask } from './sample-task';

/** A log with no more lines than this is read in full. */
const COMMON_SAMPLES = 25_000;
/** Quotas go by fixed stretches, so that how the scan cuts its tasks has no bearing on the sample. */
const BLOCKS_PER_STRETCH = { least: 16, most: 64 } as const;
const STRETCHES = 32;
/** A quick look reads about so many blocks, spread evenly, however long the log is. */
const BLOCKS_SKIMMED = 512;

export async function readSamples(
  { document, format, taken }: Side,
  { clock, isQuick }: { clock: Clock; isQuick: boolean },
  abort: AbortSignal,
  onProgress: Progress,
  take: (sample: SourcedSample) => void,
): Promise<void> {
  const { text, index, origins } = document;
  const toBlock = blockCount(text);
  const lines = Math.max(1, index.firstLineOf(toBlock));
  const stride = Math.max(1, (taken?.size ?? lines) / COMMON_SAMPLES);
  const skim = isQuick ? Math.max(1, Math.floor(Math.min(stride, toBlock / BLOCKS_SKIMMED))) : 0;
  const { least, most } = BLOCKS_PER_STRETCH;
  const stretch = Math.max(least, Math.min(most, Math.ceil(toBlock / STRETCHES)));
  const stretchFrom = (block: number): number =>
    Math.min(toBlock, Math.ceil(block / stretch) * stretch);
  const ends: number[] = [];
  const taskFor = (block: number, count: number): Task<Sample[]> => {
    const firstBlock = stretchFrom(block);
    const end = stretchFrom(block + count);
    const firstLine = index.firstLineOf(firstBlock);
    ends.push(end);
    return sampleTask({
      text,
      format,
      clock,
      stride,
      skim,
      firstBlock,
      blockCount: end - firstBlock,
      firstLines: Array.from({ length: end - firstBlock }, (_, at) =>
        index.firstLineOf(firstBlock + at),
      ),
      taken: taken?.read(firstLine, index.firstLineOf(end)),
    });
  };
  for await (const samples of scan({ fromBlock: 0, toBlock, taskFor }, abort)) {
    for (const sample of samples)
      take(Object.assign(sample, { source: sourceNameOf(origins.runAt(sample.line).file) }));
    onProgress((ends.shift() as number) / toBlock);
  }
}
