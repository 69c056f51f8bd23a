// Reloading, and keeping up with a file that grows.
import type { Contribution, FeatureHost } from '../host';

export function follow({
  model,
  view,
  window,
  notices,
  initial,
  closed,
}: FeatureHost): Contribution {
  const { shown } = model;
  const { source } = shown;
  const isOn = window.app.variable(source.isFollowing);
  isOn.onChange((wanted) => {
    if (wanted === source.isFollowing) return;
    source.setFollowing(wanted);
    if (wanted) view.toEnd();
  });
  // Another window on the file may switch following on or off.
  source.changed.listenUntil(
    closed,
    () => isOn.get() !== source.isFollowing && isOn.set(source.isFollowing),
  );
  source.rotated.listenUntil(closed, () =>
    notices.flash('The file was rotated. The new one follows the old.'),
  );
  shown.replaced.listen((replacement) => {
    if (replacement === 'new-text')
      notices.flash('The file was truncated or rewritten, so its old lines are gone.');
    if (replacement === 'trimmed')
      notices.flash('The file was rotated. The oldest of its earlier files is no longer shown.');
  });
  if (source.isFollowing && initial.line === undefined && initial.filters.length === 0)
    view.toEnd();
  return {
    commands: [
      { label: 'Reload', menu: 'File/read', keys: ['F5'], run: () => source.reload() },
      { label: 'Follow', menu: 'File/read', keys: ['F'], tool: 'Follow', toggles: isOn },
    ],
  };
}
