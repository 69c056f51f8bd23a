// The place of the last click, hit or jump.
import { Signal } from '../../../system/signal';
import type { Position, Range } from '../../../query';
import { isEmpty } from './ranges';
import type { ShownRows } from './shown-rows';

export class Cursor {
  readonly changed: Signal = new Signal();

  private state: { position?: Position; hit?: Range; target?: number } = {};

  constructor(shown: Pick<ShownRows, 'replaced'>) {
    shown.replaced.listen(() => this.clickAt(undefined));
  }

  /** Where the next search starts. Undefined is the top or, going backward, the end. */
  get position(): Position | undefined {
    return this.state.position;
  }

  /** The search hit that the cursor is at, unless the user has moved the cursor since. */
  get hit(): Range | undefined {
    return this.state.hit;
  }

  /** The key of the row that is highlighted because a jump, or an empty match, led to it. */
  get target(): number | undefined {
    return this.state.target;
  }

  /** Whether a click or a jump placed the cursor. If so, a search for a new string starts there. */
  get wasPlaced(): boolean {
    return this.position !== undefined && this.hit === undefined;
  }

  clickAt(position: Position | undefined): void {
    this.set({ position });
  }

  jumpTo(position: Position): void {
    this.set({ position, target: position.row });
  }

  /** Moves the cursor without changing the highlighted row. */
  moveTo(position: Position | undefined): void {
    this.set({ position, target: this.target });
  }

  /** Puts the cursor at the end of the hit or, going backward, at its start. */
  moveToHit(hit: Range, backward: boolean): void {
    const target = isEmpty(hit) ? hit.from.row : undefined;
    this.set({ position: backward ? hit.from : hit.to, hit, target });
  }

  private set(state: Cursor['state']): void {
    this.state = state;
    this.changed.emit();
  }
}
