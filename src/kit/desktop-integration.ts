// Desktop integration for a main window: its icon, the usual editing keys, and the tie to its owner.
import { packageFile } from '../system/package';
import type { Application } from '../tk';

/** share/icons has share/xpg.svg drawn at each of these sizes, since Tk 8.6 reads no SVG. */
const ICON_SIZES = [64, 32, 16];

/** `owner` is the window that this one is a dialog of. */
export function integrateWithDesktop(app: Application, owner?: Application): void {
  const { root } = app;
  root.setIconOfAll(ICON_SIZES.map((size: number) => packageFile(`share/icons/xpg-${size}.png`)));
  root.installEditingKeys();
  if (!owner) return;
  root.makeDialog(owner.root);
  void owner.closed.then(() => root.destroy());
}
