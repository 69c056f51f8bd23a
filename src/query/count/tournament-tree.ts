// A tournament tree that finds the best of many rows. A changed row replays only its own matches.
import { grown } from '../../text/core/value-table';
import { ROWS_PER_TURN } from './table';

export class TournamentTree {
  /** Each place holds its winner's row plus one, or 0. The first round has a place for each row. */
  private readonly rounds: Uint32Array[] = [new Uint32Array(0)];

  /** `compare` is negative if the first row is the better. */
  constructor(private readonly compare: (a: number, b: number) => number) {}

  has(row: number): boolean {
    return this.rounds[0][row] > 0;
  }

  /** Adds a row, which takes part after the next `replay`. */
  enter(row: number): void {
    (this.rounds[0] = grown(this.rounds[0], row + 1))[row] = row + 1;
  }

  /** `rows` must be sorted, and hold every new or changed row among `size`. The array is overwritten. */
  async replay(rows: Uint32Array, size: number, pace: () => Promise<void>): Promise<void> {
    let { length } = rows;
    for (let round = 1; 2 ** (round - 1) < size; round++) {
      this.rounds[round] = grown(this.rounds[round] ?? new Uint32Array(0), (size >>> round) + 1);
      let played = 0;
      for (let at = 0; at < length; at++) {
        if (at % ROWS_PER_TURN === 0) await pace();
        const place = rows[at] >>> 1;
        if (played === 0 || rows[played - 1] !== place) this.play(round, (rows[played++] = place));
      }
      length = played;
    }
  }

  /** The best rows, in order. */
  best(most: number): number[] {
    const { rounds } = this;
    const seat = (row: number, player: number): void => {
      rounds[0][row] = player;
      for (let round = 1; round < rounds.length; round++) this.play(round, row >>> round);
    };
    const final = rounds[rounds.length - 1];
    const best: number[] = [];
    while (best.length < most && final[0] > 0) {
      best.push(final[0] - 1);
      seat(final[0] - 1, 0);
    }
    for (const row of best) seat(row, row + 1);
    return best;
  }

  private play(round: number, place: number): void {
    const players = this.rounds[round - 1];
    const a = players[2 * place] ?? 0;
    const b = players[2 * place + 1] ?? 0;
    this.rounds[round][place] = b === 0 || (a > 0 && this.compare(a - 1, b - 1) < 0) ? a : b;
  }
}
