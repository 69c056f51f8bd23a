// Searches for many needles in one pass. Each is put in a hash table under a few of its grams (runs of up to
// four bytes), so the time hardly grows with their number.
import type { PlainBlock } from '../core/blocks';
import { Region, kernel } from '../kernel/kernel';
import { type Needle, addToChain, arena } from './needles';
import { shortestOf } from './term';

export const GRAM_LENGTH = 4;
const SLOTS = 1 << 15;
const LONGEST_STRIDE = 4;
const SAMPLE_BYTES = 16 * 1024;
const MOST_OFFSETS_TRIED = 32;

function gramSlot(gram: number): number {
  return Math.imul(gram, 0x9e3779b1) >>> 17;
}

/** Returns how many bytes the search moves on at a time. */
export function strideFor(needles: readonly Needle[]): number {
  const spare = Math.max(0, shortestOf(needles) - GRAM_LENGTH);
  return Math.min(LONGEST_STRIDE, 1 + Math.ceil(spare / 2));
}

export class GramSearch {
  private readonly filter: number = arena.allocate(SLOTS);
  private readonly heads: number = arena.allocate(SLOTS * 4);
  private readonly gramLength: number;
  private readonly gramMask: number;
  private readonly stride: number;

  /** The sample tells which grams are rare. */
  constructor(needles: readonly Needle[], sample: PlainBlock) {
    this.gramLength = Math.min(GRAM_LENGTH, shortestOf(needles));
    // Clearing bit 5 folds ASCII case, so a letter needs one entry for both cases.
    this.gramMask = 0xdfdfdfdf >>> (32 - 8 * this.gramLength);
    this.stride = strideFor(needles);

    const { bytes } = kernel();
    const slotCounts = new Uint32Array(SLOTS);
    for (let at = 0; at < Math.min(sample.length, SAMPLE_BYTES); at++) {
      slotCounts[gramSlot(bytes.readInt32LE(sample.address + at) & this.gramMask)]++;
    }
    for (const needle of needles) this.enter(needle, slotCounts);
  }

  mark({ address, length }: PlainBlock, hits: number): void {
    const { filter, heads, gramMask, stride } = this;
    kernel().markByGrams(filter, heads, gramMask, stride, address, length, Region.cells, hits);
  }

  /** Returns the slots of every case variant of the gram at an offset. */
  private slotsAt(needle: Needle, offset: number): number[] {
    let grams = [0];
    for (let index = 0; index < this.gramLength; index++) {
      const bytes = new Set(needle.choices[offset + index].map((byte: number) => byte & 0xdf));
      grams = grams.flatMap((gram: number) =>
        [...bytes].map((byte: number) => gram | (byte << (8 * index))),
      );
    }
    return grams.map(gramSlot);
  }

  /**
   * Enters a needle under `stride` consecutive grams, so that the search is sure to land on one. It picks
   * the run that is rarest in the sample.
   */
  private enter(needle: Needle, slotCounts: Uint32Array): void {
    const offsets = Math.min(MOST_OFFSETS_TRIED, needle.length - this.gramLength + 1);
    const slots = Array.from({ length: offsets }, (_: unknown, offset: number) =>
      this.slotsAt(needle, offset),
    );
    let first = 0;
    let lowest = Infinity;
    for (let start = 0; start + this.stride <= offsets; start++) {
      const run = slots.slice(start, start + this.stride).flat();
      const cost = run.reduce((sum: number, slot: number) => sum + slotCounts[slot], 0);
      if (cost < lowest) {
        first = start;
        lowest = cost;
      }
    }
    for (let offset = first; offset < first + this.stride; offset++) {
      for (const slot of slots[offset]) {
        kernel().bytes[this.filter + slot] = 1;
        addToChain(this.heads, slot, needle, offset);
        slotCounts[slot]++;
      }
    }
  }
}
