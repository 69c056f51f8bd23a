// Each way in which the engine applies a term to a text.
import { markTask } from '../../src/text/scan/text-tasks';
import { cancellableBudget } from '../../src/text/match/budget';
import { matchesInLine } from '../../src/text/match/line-search';
import { matcherFor } from '../../src/text/match/matchers';
import { runTask } from '../../src/text/scan/tasks';

export const patient = () => cancellableBudget(new Int32Array(1));

/** The numbers, from 0, of the lines that ShowAllMatches would star. */
export function markedLines(text, term) {
  const blockCount = Math.ceil(text.size / text.blockSize);
  const task = markTask({ text, term, firstBlock: 0, blockCount });
  const { lineCounts, hits } = runTask(task, patient());
  const lines = [...Array(lineCounts.reduce((sum, count) => sum + count, 0)).keys()];
  return lines.filter((line) => (hits[line >> 5] >>> (line & 31)) & 1);
}

/** The hits in one line, as [start, end] from the line's start. */
export function spansInLine(text, term, lineStart = 0, from = lineStart) {
  return Array.from(
    matchesInLine(text, matcherFor(term), { lineStart, from }, patient()),
    ({ start, end }) => [start - lineStart, end - lineStart],
  );
}

/** The hits in each of the lines, which the text holds with an LF after each. */
export function spansInLines(text, term, lines) {
  let next = 0;
  return lines.map((line) => {
    const lineStart = next;
    next += Buffer.byteLength(line) + 1;
    return spansInLine(text, term, lineStart);
  });
}

export function linesWithHits(spans) {
  return [...spans.keys()].filter((line) => spans[line].length > 0);
}
