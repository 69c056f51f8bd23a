// What a desktop expects of a main window.
import type { Application } from '../tk';

/** `owner` is the window that this one is a dialog of. */
export function adoptManners(app: Application, owner?: Application): void {
  void owner?.closed.then(() => app.root.destroy());
}
