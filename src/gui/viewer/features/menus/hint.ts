// Tells a newcomer to the classic window that F10 opens a menu, until they have opened it once.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { xdgHome } from '../../../../system/files';
import { noticeLabel } from '../../frames/status';
import type { FeatureHost } from '../../host';

const HINT_MS = 6000;

let hasHinted = false;
let isFound = false;

function foundFile(): string {
  return join(xdgHome('STATE'), 'xpg', 'menu-found');
}

export function noteMenuFound(): void {
  if (isFound) return;
  isFound = true;
  try {
    mkdirSync(dirname(foundFile()), { recursive: true, mode: 0o700 });
    writeFileSync(foundFile(), '');
  } catch {
    // The hint will then be shown again, which does no harm.
  }
}

/** Only the first window of a process shows the hint. */
export function hintAtMenu({ window, widgets: { area } }: FeatureHost): void {
  if (hasHinted || existsSync(foundFile())) return;
  hasHinted = true;
  const label = noticeLabel(window, area, 'labHINT');
  label.configure({ text: 'F10 opens the Menu' });
  label.place({ in: area.text.path, anchor: 'ne', relx: 1, x: -10 });
  window.restyled.listen(() => label.destroy());
  setTimeout(() => label.destroy(), HINT_MS);
}
