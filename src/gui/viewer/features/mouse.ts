// The mouse in the text: selecting, the wheel, and the original's buttons 2 and 3.
import type { Range } from '../../../query';
import type { Menu, TkEvent } from '../../../tk';
import type { Contribution, FeatureHost } from '../host';
import {
  NOT_BLANK,
  WORD_CHARACTER,
  describePlace,
  rangeContains,
  runAround,
  spanOfRanges,
  wholeRow,
} from '../model/ranges';
import { valueAt } from '../model/value-at';
import type { PointerTarget } from '../pane/text-pane';

const WHEEL_PIXELS = 50;
const WHEEL_COLUMNS = 6;
const AUTO_SCROLL_MS = 50;

/** What a drag selects by: characters, words or rows. */
type Unit = (spot: PointerTarget) => Range;

const BY_CHARACTER: Unit = ({ boundary }: PointerTarget) => ({ from: boundary, to: boundary });

/** How far a coordinate lies outside a span, with its sign. */
function outside(value: number, start: number, length: number): number {
  return value < start ? value - start : Math.max(0, value - start - length);
}

function bindSelecting({ model, view, widgets: { area }, layout, closed }: FeatureHost): void {
  const { shown, selection, cursor } = model;
  let drag: { anchor: Range; unit: Unit; pointer?: TkEvent } | undefined;
  let timer: NodeJS.Timeout | undefined;

  function extend({ x, y }: TkEvent): void {
    const spot = view.targetAt(x, y);
    if (drag && spot) selection.select(spanOfRanges(drag.anchor, drag.unit(spot)));
  }

  function start(event: TkEvent, unit: Unit): void {
    const spot = view.targetAt(event.x, event.y);
    area.text.focus();
    drag = spot && { anchor: unit(spot), unit };
    cursor.clickAt(spot?.boundary);
    extend(event);
  }

  /** The further out the pointer is, the faster the text scrolls. */
  function autoScroll(): void {
    if (!drag?.pointer) return;
    const { x, y, width, height } = view.size;
    const across = outside(drag.pointer.x, x, width);
    const down = outside(drag.pointer.y, y, height);
    if (down !== 0)
      view.scrollVertically(
        'scroll',
        String(Math.sign(down) * Math.ceil(Math.abs(down) / 8)),
        'units',
      );
    if (across !== 0)
      view.scrollSideways(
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
    // In an extract with a window of its own, a double click shows the row in the file.
    if (shown.rows.extract && !layout.editsFilters) drag = undefined;
    else start(event, ({ character }) => runAround(shown.rows, character, WORD_CHARACTER));
  });
  area.text.bind('<Triple-Button-1>', (event: TkEvent) =>
    start(event, ({ character }: PointerTarget) => wholeRow(shown.rows, character.row)),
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
  closed.addEventListener('abort', release);
  // Scrolling moves the text under the pointer, so the selection is extended after each redraw.
  view.drawn.listen(() => drag?.pointer && extend(drag.pointer));
  shown.replaced.listen(() => (drag = undefined));
}

export function mouse(host: FeatureHost): Contribution {
  const { shown, selection, cursor } = host.model;
  const { view, window, layout } = host;
  const { text } = host.widgets.area;
  bindSelecting(host);
  text.bind('<ButtonRelease-2>', () => {
    const place = describePlace(shown.rows, cursor.position);
    window.note(
      `Cursor Location (line & column numbers): ${place}\n(For location last set with mouse-button-1.)`,
    );
  });
  let menu: Menu | undefined;
  text.bind('<ButtonRelease-3>', ({ x, y }) => {
    const place = view.targetAt(x, y)?.character;
    const selected = place && selection.ranges.find((range) => rangeContains(range, place));
    if (layout.hasContextMenu && place) {
      text.focus();
      cursor.clickAt(place);
      if (!selected) selection.select(valueAt(shown.rows, place));
    } else {
      selection.select(selected ?? (place && runAround(shown.rows, place, NOT_BLANK)));
      if (!selected) return;
    }
    menu ??= window.app.root.menu('selectionmenu', {
      font: window.style.fonts.small,
      tearoff: false,
    });
    menu.replaceItems(host.selectionItems());
    // A pointer on the menu's very edge would take the keyboard off its first entry.
    menu.popUp(text.measure('rootx') + x + 2, text.measure('rooty') + y + 2);
  });
  text.bindWheel('', (notches) => view.scrollPixels(notches * WHEEL_PIXELS));
  text.bindWheel('Shift', (notches) =>
    view.scrollSideways('scroll', String(notches * WHEEL_COLUMNS), 'units'),
  );
  return {};
}
