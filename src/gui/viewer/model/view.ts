import type { Signal } from '../../../system/signal';
import type { Position, Row } from '../../../query';

/** The part of the text pane that the model uses. This interface keeps Tk out of the model. */
export interface View {
  readonly drawn: Signal;
  /** The user, or a jump, has moved the view. */
  readonly moved: Signal;
  readonly top: Position | undefined;
  /** The row of each screen line, as it was last drawn. */
  readonly visibleRows: readonly Row[];
  readonly pageLines: number;
  /** A new window has no size until it is mapped. */
  readonly hasSize: boolean;
  /** Whether the view stays at the end as rows are added. */
  readonly isPinnedToEnd: boolean;
  unpin(): void;
  /** A frozen view is not redrawn, so its last page stays up. */
  setFrozen(isFrozen: boolean): void;
  bringToTop(position: Position): void;
  centre(position: Position): void;
  toLeftEdge(): void;
}
