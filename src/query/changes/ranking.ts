// Puts findings in order: the likely cause first, and one of each kind before any echo.
import { MINUTE } from '../../log/time/civil-time';
import { MOST_FINDINGS } from './report';
import type { Clue } from './sides';

export interface RankedClue extends Clue {
  readonly source?: string;
  readonly weight?: number;
}

export interface Candidates {
  /** When the judged log starts. */
  readonly start: number;
  readonly onset: number;
  /** The signs of the worst episode, in order of time. */
  readonly symptoms: readonly RankedClue[];
  /** What was found inside entries. */
  readonly details: readonly RankedClue[];
  readonly others: readonly RankedClue[];
}

/** Failures of one source that start so close together are one, as the lines of a trace with stamps are. */
const SAME_MOMENT_MS = 20;
const MOST_CAUSES = 2;
/** Early in a log new words still turn up all the time, so none is taken for a cause. */
const SETTLING_MS = 30 * MINUTE;

function withoutEchoes(clues: readonly RankedClue[]): RankedClue[] {
  const kept: RankedClue[] = [];
  for (const clue of clues) {
    const isEcho = (other: RankedClue): boolean =>
      other.kind === clue.kind &&
      ((other.side === clue.side && other.line === clue.line) ||
        (clue.source !== undefined &&
          other.source === clue.source &&
          Math.abs(other.time - clue.time) <= SAME_MOMENT_MS &&
          clue.count <= 2 * Math.max(other.count, MOST_FINDINGS)));
    if (!kept.some(isEcho) && kept.push(clue) === MOST_FINDINGS) break;
  }
  return kept;
}

export function ranked({ start, onset, symptoms, details, others }: Candidates): RankedClue[] {
  const causes = details
    .filter(({ kind, time }) => kind === 'value' && time < onset && time >= start + SETTLING_MS)
    .slice(0, MOST_CAUSES);
  const heaviest = symptoms.reduce((most, { weight = 0 }) => Math.max(most, weight), 0);
  const leading = symptoms.filter(
    (each) =>
      each === symptoms.find(({ kind }) => kind === each.kind) ||
      each === symptoms.find(({ weight }) => weight === heaviest),
  );
  const rest = withoutEchoes([...leading, ...symptoms]).slice(0, MOST_FINDINGS / 2);
  return withoutEchoes([
    ...causes,
    ...leading,
    ...rest.slice(0, leading.length + 1),
    ...details,
    ...rest,
    ...others,
  ]);
}
