// Remembers the window's size when the user changes it. The size that a window opens at is not kept.
import type { FeatureHost } from '../host';
import { type Size, rememberSize } from '../state/window-size';

/** A drag gives many sizes, so one is stored only once it has lasted this long. */
const SETTLING_MS = 400;

export function keepSize({ window, notices, closed }: FeatureHost): void {
  const { root } = window.app;
  let size: Size | undefined;
  let pending: NodeJS.Timeout | undefined;

  const measure = (): Size => ({ width: root.measure('width'), height: root.measure('height') });

  function store(): void {
    if (!pending || !size) return;
    clearTimeout(pending);
    pending = undefined;
    void rememberSize(size).then((problem) => problem && window.isOpen && notices.flash(problem));
  }

  root.onceMapped(() => (size = measure()));
  root.bind('<Configure>', ({ widget }) => {
    if (widget !== root.path || !size) return;
    const now = measure();
    if (now.width === size.width && now.height === size.height) return;
    size = now;
    clearTimeout(pending);
    pending = setTimeout(store, SETTLING_MS);
  });
  closed.addEventListener('abort', store);
}
