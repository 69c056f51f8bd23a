// Where a log's entries start: at each line that begins with a timestamp or, in a file that has
// none, at each line that is not indented.
import { nextBit } from '../bits';
import { loadBlock } from '../blocks';
import type { TextBytes } from '../bytes';
import { blockCount } from '../bytes';
import { patientBudget } from '../match/budget';
import { matcherFor } from '../match/matchers';
import type { Pattern } from '../match/pattern';
import { LEADING_STAMP } from '../timestamps';

const STAMPED: Pattern = { text: LEADING_STAMP, syntax: 'regexp', caseSensitive: true };
const UNINDENTED: Pattern = { text: '^\\S', syntax: 'regexp', caseSensitive: true };
const SAMPLED_BLOCKS = 16;

/** `isSure` is false while a short file without stamps may yet get some. */
export function entryPattern(text: TextBytes): { pattern: Pattern; isSure: boolean } {
  const blocks = blockCount(text);
  const samples = Math.min(blocks, SAMPLED_BLOCKS);
  for (let sample = 0; sample < samples; sample++) {
    const block = loadBlock(text, Math.floor((sample * (blocks - 1)) / Math.max(1, samples - 1)));
    if (block.lineCount === 0) continue;
    const hits = matcherFor(STAMPED).markLines(block, patientBudget(new Int32Array(1)));
    if (nextBit(hits, 0) >= 0) return { pattern: STAMPED, isSure: true };
  }
  return { pattern: UNINDENTED, isSure: blocks >= SAMPLED_BLOCKS };
}
