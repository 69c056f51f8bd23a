// Finds the screen's resolution: from the Xft.dpi resource that desktops set, or else the X server's screen
// size.
import type { Application } from './application';
import { callC } from './library';
import { windowRecord } from './window-record';

const BASE_DPI = 96;
const POINTS_PER_INCH = 72;
/** Resolutions whose ratio is below this count as the same. */
const LEAST_RATIO = 1.2;
const LARGEST_SCALE = 6;

/** Reads Xft.dpi with the same call that Xft uses. */
function xftDpi({ interp }: Application): number | undefined {
  const { display } = windowRecord(interp.handle, '.');
  const declaration = 'const char *XGetDefault(void *, const char *, const char *)';
  const dpi = parseFloat(callC<string | null>(declaration, display, 'Xft', 'dpi') ?? '');
  return dpi > 0 && dpi <= LARGEST_SCALE * BASE_DPI ? dpi : undefined;
}

/**
 * Returns the screen's scale relative to 96 dpi, at least 1. Also sets Tk's scaling to match Xft's, or font
 * sizes in pixels would be off by their ratio. Call it before any font is used.
 */
export function applyScreenScale(app: Application): number {
  const { interp } = app;
  const tkDpi = interp.callForNumber('tk', 'scaling') * POINTS_PER_INCH;
  const dpi = xftDpi(app) ?? tkDpi;
  const isHighDpi = dpi / BASE_DPI >= LEAST_RATIO;
  if (dpi !== tkDpi && (isHighDpi || tkDpi / dpi >= LEAST_RATIO))
    interp.call('tk', 'scaling', String(dpi / POINTS_PER_INCH));
  if (!isHighDpi) return 1;
  // A server gives its size in whole millimetres, so its resolution is never exact.
  return Math.min(LARGEST_SCALE, Math.round((dpi / BASE_DPI) * 20) / 20);
}
