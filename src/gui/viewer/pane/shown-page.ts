// Updates the text widget's content. Only the lines that differ are replaced, so that Tk redraws no others.
// During a scan, only the line with the match count changes.
import type { Text, TextRun } from '../../../tk';

/** Joins adjacent runs with the same tags, since each run costs calls into Tcl. */
function merged(runs: readonly TextRun[]): TextRun[] {
  const result: { text: string; tags: readonly string[] }[] = [];
  for (const { text, tags } of runs) {
    const last = result.at(-1);
    if (last && last.tags.join() === tags.join()) last.text += text;
    else if (text !== '') result.push({ text, tags });
  }
  return result;
}

export class ShownPage {
  private lines: readonly string[] = [];
  private offset = 0;

  constructor(private readonly text: Text) {}

  /** The next update replaces every line. Call it when tags have been deleted. */
  forget(): void {
    this.lines = this.lines.map(() => '');
  }

  /** `offset` is how many pixels of the first line are out of view. */
  update(page: readonly (readonly TextRun[])[], offset: number): void {
    const old = this.lines;
    const lines = page.map((runs: readonly TextRun[]) => JSON.stringify(runs));
    const shorter = Math.min(old.length, lines.length);
    let head = 0;
    let tail = 0;
    while (head < shorter && old[head] === lines[head]) head++;
    while (head + tail < shorter && old.at(-1 - tail) === lines.at(-1 - tail)) tail++;
    const hasChanged = head + tail < Math.max(old.length, lines.length);
    if (hasChanged) {
      const runs = merged(page.slice(head, lines.length - tail).flat());
      this.text.replaceLines(head, old.length - tail, runs);
    }
    if (hasChanged || offset !== this.offset) this.text.scrollToPixel(offset);
    this.lines = lines;
    this.offset = offset;
  }
}
