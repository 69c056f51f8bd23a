const SHORTEST = 4;
const LONGEST = 48;

/** The bytes of the last stamp up to its seconds, so that the next can be compared four at a time. */
export class MinuteCache {
  /** The shape of the remembered stamp, or '' if there is none. */
  notation = '';
  length = 0;
  hours = 0;
  minutes = 0;

  private readonly words = new Int32Array(LONGEST / 4);
  private lastWord = 0;

  remember(notation: string, memory: DataView, start: number, end: number): void {
    this.length = end - start;
    if (this.length < SHORTEST || this.length > LONGEST) return;
    for (let index = 0; index < this.length >> 2; index++)
      this.words[index] = memory.getInt32(start + 4 * index, true);
    this.lastWord = memory.getInt32(end - 4, true);
    this.notation = notation;
  }

  isAt(memory: DataView, start: number): boolean {
    if (memory.getInt32(start + this.length - 4, true) !== this.lastWord) return false;
    for (let index = 0; index < this.length >> 2; index++)
      if (memory.getInt32(start + 4 * index, true) !== this.words[index]) return false;
    return true;
  }
}
