// Reads a sample of a side's entries on the workers, and hands it over in the order of the log.
import { blockCount } from '../../../text/core/bytes';
import { sourceNameOf } from '../../../text/core/origins';
import { scan } from '../../../text/scan/scanner';
import type { Task } from '../../../text/scan/tasks';
import type { Clock } from '../../count/clock';
import type { Progress, Side } from '../sides';
import { type Sample, type SourcedSample, sampleTask } from './sample-task';

/** A log with no more lines than this is read in full. */
const SAMPLES = 12_000;
/** About this many blocks are read, spread evenly, however long the log is. */
const BLOCKS_READ = 512;

export async function readSamples(
  { document, format, taken }: Side,
  clock: Clock,
  abort: AbortSignal,
  onProgress: Progress,
  take: (sample: SourcedSample) => void,
): Promise<void> {
  const { text, index, origins } = document;
  const toBlock = blockCount(text);
  const lines = Math.max(1, index.firstLineOf(toBlock));
  const stride = Math.max(1, (taken?.size ?? lines) / SAMPLES);
  const skim = Math.max(1, Math.floor(Math.min(stride, toBlock / BLOCKS_READ)));
  const ends: number[] = [];
  const taskFor = (firstBlock: number, count: number): Task<Sample[]> => {
    ends.push(firstBlock + count);
    return sampleTask({
      text,
      format,
      clock,
      stride,
      skim,
      firstBlock,
      blockCount: count,
      firstLines: Array.from({ length: count }, (_, at) => index.firstLineOf(firstBlock + at)),
      taken: taken?.read(index.firstLineOf(firstBlock), index.firstLineOf(firstBlock + count)),
    });
  };
  for await (const samples of scan({ fromBlock: 0, toBlock, taskFor }, abort)) {
    for (const sample of samples)
      take(Object.assign(sample, { source: sourceNameOf(origins.runAt(sample.line).file) }));
    onProgress((ends.shift() as number) / toBlock);
  }
}
