// Searches for one needle in one SIMD pass. As a prefilter, up to three of its rarest bytes are compared
// first. They are chosen by sampling the text, which works better than a table of letter frequencies.
import type { PlainBlock } from '../core/blocks';
import { Region, kernel } from '../kernel/kernel';
import type { Needle } from './needles';

const SAMPLE_BYTES = 32 * 1024;
const MOST_POSITIONS_TRIED = 24;
/** The rare bytes are chosen again this often, since a log's content changes along its length. */
const BLOCKS_BETWEEN_CHOICES = 256;
/** Another byte is worth comparing if it rules out one position in this many. */
const POSITIONS_PER_CANDIDATE = 1024;

type RareBytes = readonly [number, number, number];

function chooseRareBytes(needle: Needle, block: PlainBlock): RareBytes {
  const sample = Math.min(block.length, SAMPLE_BYTES);
  const count = (rareBytes: RareBytes): number =>
    kernel().countCandidates(needle.address, block.address, sample, ...rareBytes);
  const best = (withPosition: (position: number) => RareBytes): RareBytes => {
    const step = Math.ceil(needle.length / MOST_POSITIONS_TRIED);
    let winner = withPosition(needle.length - 1);
    let fewest = count(winner);
    for (let position = 0; position < needle.length; position += step) {
      const hits = count(withPosition(position));
      if (hits < fewest) {
        winner = withPosition(position);
        fewest = hits;
      }
    }
    return winner;
  };
  const single = best((position: number) => [position, position, position]);
  if (count(single) < sample / POSITIONS_PER_CANDIDATE) return single;
  const [first] = single;
  const pair = best((position: number) => {
    const second = position === first ? 0 : position;
    return [first, second, second];
  });
  const triple = best((position: number) => [first, pair[1], position]);
  return count(pair) - count(triple) > sample / POSITIONS_PER_CANDIDATE ? triple : pair;
}

export class RareByteSearch {
  private rareBytes: RareBytes = [0, 0, 0];
  private blocksSeen = 0;

  constructor(private readonly needle: Needle) {}

  mark(block: PlainBlock, hits: number): void {
    const { needle } = this;
    if (this.blocksSeen++ % BLOCKS_BETWEEN_CHOICES === 0)
      this.rareBytes = chooseRareBytes(needle, block);
    const { address, length } = block;
    kernel().markByRareBytes(
      needle.address,
      address,
      length,
      Region.cells,
      hits,
      ...this.rareBytes,
    );
  }
}
