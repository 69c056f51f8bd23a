// The mouse in the text: selecting, the wheel, and the original's buttons 2 and 3.
import type { Range } from '../../text';
import type { TkEvent } from '../../tk';
import type { Spot } from './pane/text-pane';
import type { Viewport } from './pane/viewport';
import { NOT_BLANK, WORD_CHARACTER, runAround, spanning, wholeRow } from './selection';
import type { Viewer } from './viewer';

const WHEEL_PIXELS = 50;
const WHEEL_COLUMNS = 6;
const AUTO_SCROLL_MS = 50;

/** What a drag selects by: characters, words or rows. */
type Unit = (spot: Spot) => Range;

const BY_CHARACTER: Unit = ({ gap }: Spot) => ({ from: gap, to: gap });

/** How far a coordinate lies outside a span, with its sign. */
function outside(value: number, start: number, length: number): number {
  return value < start ? value - start : Math.max(0, value - start - length);
}

function bindSelecting(viewer: Viewer): void {
  const { area, pane, content, selection, search, navigator } = viewer;
  let drag: { anchor: Range; unit: Unit; pointer?: TkEvent } | undefined;
  let timer: NodeJS.Timeout | undefined;

  function extend({ x, y }: TkEvent): void {
    const spot = pane.spotAt(x, y);
    if (drag && spot) selection.select(spanning(drag.anchor, drag.unit(spot)));
  }

  function start(event: TkEvent, unit: Unit): void {
    const spot = pane.spotAt(event.x, event.y);
    area.text.focus();
    drag = spot && { anchor: unit(spot), unit };
    navigator.target = undefined;
    search.state.startFrom(spot?.gap);
    extend(event);
  }

  /** The further out the pointer is, the faster. */
  function autoScroll(): void {
    if (!drag?.pointer) return;
    const { x, y, width, height } = pane.size;
    const [across, down] = [outside(drag.pointer.x, x, width), outside(drag.pointer.y, y, height)];
    if (down !== 0)
      pane.scrollVertically(
        'scroll',
        String(Math.sign(down) * Math.ceil(Math.abs(down) / 8)),
        'units',
      );
    if (across !== 0)
      pane.scrollSideways(
        'scroll',
        String(Math.sign(across) * Math.ceil(Math.abs(across) / 4)),
        'units',
      );
  }

  function release(): void {
    clearInterval(timer);
    timer = undefined;
    if (drag) drag.pointer = undefined;
  }

  area.text.bind('<Button-1>', (event: TkEvent) => start(event, BY_CHARACTER));
  area.text.bind('<Double-Button-1>', (event: TkEvent) => {
    if (!content.extract)
      return start(event, ({ character }: Spot) =>
        runAround(content.rows, character, WORD_CHARACTER),
      );
    drag = undefined;
    const spot = pane.spotAt(event.x, event.y);
    return spot && navigator.showInFile(spot.character.row);
  });
  area.text.bind('<Triple-Button-1>', (event: TkEvent) =>
    start(event, ({ character }: Spot) => wholeRow(content.rows, character.row)),
  );
  area.text.bind('<Shift-Button-1>', (event: TkEvent) =>
    drag ? extend(event) : start(event, BY_CHARACTER),
  );
  area.text.bind('<B1-Motion>', (event: TkEvent) => {
    if (drag) drag.pointer = event;
    timer ??= setInterval(autoScroll, AUTO_SCROLL_MS);
    extend(event);
  });
  area.text.bind('<ButtonRelease-1>', release);
  area.text.onDestroy(release);
  // The text moves under a pointer that stands still.
  pane.drawn.listen(() => drag?.pointer && extend(drag.pointer));
  content.replaced.listen(() => (drag = undefined));
}

export function bindMouse(viewer: Viewer): void {
  const { area, pane, content, selection, search, window, appearance } = viewer;
  bindSelecting(viewer);
  area.text.bind('<ButtonRelease-2>', () => {
    const place = search.describePlace(search.state.cursor);
    window.note(
      `Cursor Location (line & column numbers): ${place}\n(For location last set with mouse-button-1.)`,
    );
  });
  area.text.bind('<ButtonRelease-3>', ({ x, y }: TkEvent) => {
    const spot = pane.spotAt(x, y);
    selection.select(spot && runAround(content.rows, spot.character, NOT_BLANK));
  });
  for (const [button, direction] of [
    [4, -1],
    [5, 1],
  ]) {
    area.text.bind(`<Button-${button}>`, () =>
      pane.move((viewport: Viewport) => viewport.scrollPixels(direction * WHEEL_PIXELS)),
    );
    area.text.bind(`<Shift-Button-${button}>`, () =>
      pane.scrollSideways('scroll', String(direction * WHEEL_COLUMNS), 'units'),
    );
    area.text.bind(`<Control-Button-${button}>`, () => appearance.zoom(-direction));
  }
}
