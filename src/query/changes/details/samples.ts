// Reads a sample of a log's entries on the workers, and returns it in the order of the log.
import { sourceNameOf } from '../../../text/core/origins';
import { scan } from '../../../text/scan/scanner';
import type { Task } from '../../../text/scan/tasks';
import type { Clock } from '../../count/clock';
import type { IndexedExtent, Progress, InputLog } from '../input-log';
import { type SampledEntry, type SourcedSample, isSampled, sampleTask } from './sample-task';

/** A log with no more lines than this is read in full. */
const SAMPLES = 12_000;
/** About this many blocks are read, spread evenly, however long the log is. */
const BLOCKS_READ = 512;

/** As the log grows, only its new blocks are read, and the sample is the one that a first reading would give. */
export class Sampler {
  private samples: SourcedSample[] = [];
  private read = { blocks: 0, stride: 1, blockStride: 1 };

  constructor(
    private readonly input: InputLog,
    private readonly clock: Clock,
  ) {}

  async take(
    extent: IndexedExtent,
    abort: AbortSignal,
    onProgress: Progress,
  ): Promise<readonly SourcedSample[]> {
    const { clock, read } = this;
    const { document, format, taken } = this.input;
    const { index, origins } = document;
    const text = { ...document.text, size: extent.bytes };
    const toBlock = extent.blocks;
    const lines = Math.max(1, index.firstLineOf(toBlock));
    const stride = Math.max(1, (taken?.size ?? lines) / SAMPLES);
    const blockStride = Math.max(1, Math.floor(Math.min(stride, toBlock / BLOCKS_READ)));
    const fromBlock = blockStride === read.blockStride && stride >= read.stride ? read.blocks : 0;
    const firstLine = index.firstLineOf(fromBlock);
    const samples = this.samples.filter(
      ({ line }) => line < firstLine && isSampled(line, stride, blockStride),
    );
    const ends: number[] = [];
    const taskFor = (firstBlock: number, count: number): Task<SampledEntry[]> => {
      ends.push(firstBlock + count);
      return sampleTask({
        text,
        format,
        clock,
        stride,
        blockStride,
        firstBlock,
        blockCount: count,
        firstLines: Array.from({ length: count }, (_, at) => index.firstLineOf(firstBlock + at)),
        taken: taken?.read(index.firstLineOf(firstBlock), index.firstLineOf(firstBlock + count)),
      });
    };
    for await (const some of scan({ fromBlock, toBlock, taskFor }, abort)) {
      for (const sample of some)
        samples.push(
          Object.assign(sample, { source: sourceNameOf(origins.runAt(sample.line).file) }),
        );
      onProgress((ends.shift() as number) / toBlock);
    }
    this.read = { blocks: extent.settledBlocks, stride, blockStride };
    return (this.samples = samples);
  }
}
