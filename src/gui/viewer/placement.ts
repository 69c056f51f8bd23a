// Where a viewer window opens, and how large.
import type { Settings } from '../../kit';
import type { Application } from '../../tk';

/** The seconds of the clock set windows a little apart. */
export function startingGeometry(
  { WINsizex, WINsizey, WINlocx, WINlocy }: Settings,
  app: Application,
  parent?: Application,
): string {
  const { screen } = parent ?? app;
  const seconds = new Date().getSeconds();
  const size = `${WINsizex ?? Math.floor(0.7 * screen.width)}x${WINsizey ?? Math.floor(0.8 * screen.height)}`;
  return `${size}+${WINlocx ?? 80 + seconds}+${WINlocy ?? 140 - seconds}`;
}
