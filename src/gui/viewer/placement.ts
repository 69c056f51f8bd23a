// Where a viewer window opens, and how large.
import type { Settings } from '../../kit';
import type { Application } from '../../tk';
import type { Size } from './state/window-size';

/** A window's extent along one axis. */
interface Span {
  readonly start: number;
  readonly length: number;
}

/** The pixels left for a panel at the screen's edge, and for the window manager's frames. */
const MARGIN = 40;

/** The room for the title bar, the menu bar and the desktop's panel, which a window's size does not include. */
const AROUND_WINDOW: Size = { width: 16, height: 88 };
/** The default size is limited to this, for very large screens and for several side by side. */
const LARGEST_DEFAULT: Size = { width: 1800, height: 1100 };

/**
 * Returns the on-screen position, along one axis, that covers the least of the parent. A tie goes to the
 * place after the parent.
 */
function leastCoveringStart(
  parent: Span,
  length: number,
  screenLength: number,
  shift: number,
): number {
  const room = Math.max(0, screenLength - length);
  const margin = Math.min(MARGIN + shift, Math.floor(room / 2));
  const onScreen = (start: number): number => Math.max(margin, Math.min(start, room - margin));
  const end = parent.start + parent.length;
  const covered = (start: number): number =>
    Math.max(0, Math.min(end, start + length) - Math.max(parent.start, start));
  const after = onScreen(end + MARGIN + shift);
  const before = onScreen(parent.start - length - MARGIN - shift);
  return covered(before) < covered(after) ? before : after;
}

function placeBeside(
  { root, screen }: Application,
  width: number,
  height: number,
  shift: number,
): [x: number, y: number] {
  const across = { start: root.measure('rootx'), length: root.measure('width') };
  const down = { start: root.measure('rooty'), length: root.measure('height') };
  return [
    leastCoveringStart(across, width, screen.width, shift),
    leastCoveringStart(down, height, screen.height, shift),
  ];
}

/**
 * Returns a new window's geometry. The clock's seconds are added to the position, so that windows do not
 * stack exactly. A child window avoids covering its parent.
 */
export function startingGeometry(
  { WINsizex, WINsizey, WINlocx, WINlocy }: Settings,
  app: Application,
  parent?: Application,
): string {
  const { screen } = app;
  const seconds = new Date().getSeconds();
  const width = WINsizex ?? Math.floor(0.7 * screen.width);
  const height = WINsizey ?? Math.floor(0.8 * screen.height);
  const [x, y] = parent?.root.exists
    ? placeBeside(parent, width, height, seconds % 20)
    : [80 + seconds, 140 - seconds];
  return `${width}x${height}+${WINlocx ?? x}+${WINlocy ?? y}`;
}

/**
 * Centres a window that wants most of the screen. The settings override a remembered size, which is limited to
 * the screen. `scale` is 1 at 96 dpi.
 */
export function largeGeometry(
  {
    WINsizex,
    WINsizey,
    WINlocx,
    WINlocy,
  }: Pick<Settings, 'WINsizex' | 'WINsizey' | 'WINlocx' | 'WINlocy'>,
  screen: Size,
  scale: number,
  remembered?: Size,
): string {
  const spanOf = (axis: keyof Size, setLength?: number, setStart?: number): Span => {
    const room = Math.max(1, screen[axis] - Math.round(AROUND_WINDOW[axis] * scale));
    const wanted = remembered?.[axis] ?? Math.round(LARGEST_DEFAULT[axis] * scale);
    const length = setLength ?? Math.min(wanted, room);
    return { length, start: setStart ?? Math.max(0, Math.floor((room - length) / 2)) };
  };
  const across = spanOf('width', WINsizex, WINlocx);
  const down = spanOf('height', WINsizey, WINlocy);
  return `${across.length}x${down.length}+${across.start}+${down.start}`;
}
