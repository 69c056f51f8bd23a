// Shows the state of remote hosts. A host that is being read, or is lost, is named over the text.
import { throttled } from '../../../system/pacing';
import type { Contribution, FeatureHost } from '../host';
import { hostLines, hostsSummary } from '../model/host-status';

const SHOW_INTERVAL_MS = 100;

export function hosts({ file: { source }, notices, layout, closed }: FeatureHost): Contribution {
  const lost = new Set<string>();
  function show(): void {
    const all = source.hosts ?? [];
    if (closed.aborted || all.length === 0) return;
    for (const { name, state } of all) {
      if (state === 'lost') lost.add(name);
      else if (state !== 'connecting' && lost.delete(name) && state !== 'closed')
        notices.flash(`${name} is connected again.`);
    }
    // A host that has failed is named by the source's own note.
    const notable = all.filter(({ state }) => state !== 'connected' && state !== 'closed');
    notices.set('hosts', hostLines(notable, true).join('\n'));
    layout.showHosts?.(hostsSummary(all));
  }
  source.changed.listenUntil(closed, throttled(SHOW_INTERVAL_MS, show));
  show();
  return {};
}
