// The screen's resolution. Desktops state it as the resource Xft.dpi, and X servers as a size.
import type { Application } from './application';
import { callC } from './library';
import { windowRecord } from './window-record';

const USUAL_DPI = 96;
const POINTS_PER_INCH = 72;
/** Resolutions that differ by less than this count as the same. */
const LEAST_RATIO = 1.2;
const LARGEST_SCALE = 6;

/** Xft reads it with the same call. */
function xftDpi({ interp }: Application): number | undefined {
  const { display } = windowRecord(interp.handle, '.');
  const declaration = 'const char *XGetDefault(void *, const char *, const char *)';
  const dpi = parseFloat(callC<string | null>(declaration, display, 'Xft', 'dpi') ?? '');
  return dpi > 0 && dpi <= LARGEST_SCALE * USUAL_DPI ? dpi : undefined;
}

/**
 * Returns the resolution over 96 dpi, and never less than 1. It makes Tk agree with Xft, for else
 * a font's size in pixels would be off by their ratio. Call it before any font is in use.
 */
export function adoptScreenScale(app: Application): number {
  const { interp } = app;
  const tkDpi = interp.callForNumber('tk', 'scaling') * POINTS_PER_INCH;
  const dpi = xftDpi(app) ?? tkDpi;
  const isFine = dpi / USUAL_DPI >= LEAST_RATIO;
  if (dpi !== tkDpi && (isFine || tkDpi / dpi >= LEAST_RATIO))
    interp.call('tk', 'scaling', String(dpi / POINTS_PER_INCH));
  if (!isFine) return 1;
  // A server gives its size in whole millimetres, so its resolution is never exact.
  return Math.min(LARGEST_SCALE, Math.round((dpi / USUAL_DPI) * 20) / 20);
}
