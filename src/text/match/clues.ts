// Searches for one needle in one SIMD pass. Up to three of its bytes, the clues, are tested first. They are
// chosen by sampling the text, which finds rarer bytes than a table of letter frequencies could.
import type { PlainBlock } from '../core/blocks';
import { Region, kernel } from '../kernel/kernel';
import type { Needle } from './needles';

const SAMPLE_BYTES = 32 * 1024;
const MOST_POSITIONS_TRIED = 24;
/** The clues are chosen again this often, since a log's content changes along its length. */
const BLOCKS_BETWEEN_CHOICES = 256;
/** Another clue is worth adding if it rules out one position in this many. */
const CLUE_GAIN = 1024;

type Clues = readonly [number, number, number];

function chooseClues(needle: Needle, block: PlainBlock): Clues {
  const sample = Math.min(block.length, SAMPLE_BYTES);
  const count = (clues: Clues): number =>
    kernel().countClueHits(needle.address, block.address, sample, ...clues);
  const best = (withPosition: (position: number) => Clues): Clues => {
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
  if (count(single) < sample / CLUE_GAIN) return single;
  const [first] = single;
  const pair = best((position: number) => {
    const second = position === first ? 0 : position;
    return [first, second, second];
  });
  const triple = best((position: number) => [first, pair[1], position]);
  return count(pair) - count(triple) > sample / CLUE_GAIN ? triple : pair;
}

export class ClueSearch {
  private clues: Clues = [0, 0, 0];
  private blocksSeen = 0;

  constructor(private readonly needle: Needle) {}

  mark(block: PlainBlock, hits: number): void {
    const { needle } = this;
    if (this.blocksSeen++ % BLOCKS_BETWEEN_CHOICES === 0) this.clues = chooseClues(needle, block);
    const { address, length } = block;
    kernel().markByClues(needle.address, address, length, Region.cells, hits, ...this.clues);
  }
}
