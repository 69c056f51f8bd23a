// --count for one term. It needs no line numbers, so it keeps no index and no bits.
import { blockAt, blockCount, lastLineEnd } from '../../text/core/bytes';
import type { Source } from '../../text/input/source';
import type { SearchTerm } from '../../text/match/term';
import { scan } from '../../text/scan/scanner';
import { countTask } from '../../text/scan/text-tasks';

/** Returns how many lines match, once the source has ended. The source must not be followed. */
export async function countMatchingLines(source: Source, term: SearchTerm): Promise<number> {
  const { document } = source;
  const never = new AbortController().signal;
  let count = 0;
  for (let done = 0, seen = 0; ;) {
    const { text, isFinal } = document;
    // Each line that starts before the block of a line end is whole.
    const toBlock = isFinal ? blockCount(text) : blockAt(text, lastLineEnd(text, seen));
    const taskFor = (firstBlock: number, blocks: number): ReturnType<typeof countTask> =>
      countTask({
        text,
        term,
        firstBlock,
        blockCount: blocks,
      });
    if (toBlock > done)
      for await (const found of scan({ fromBlock: done, toBlock, taskFor }, never)) count += found;
    if (isFinal) return count;
    done = Math.max(done, toBlock);
    seen = text.size;
    const isStarved = document.text.size === seen && !document.isFinal;
    const growth = isStarved ? source.changed.next() : undefined;
    source.releaseBytesBefore(done * text.blockSize - 1, isStarved);
    await growth;
  }
}
