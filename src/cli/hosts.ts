// Reports the progress and the lost connections of remote hosts on standard error.
import { printable } from '../system/file-names';
import type { HostStatus, Source } from '../text';
import { canShowStatus, complain, showStatus } from './terminal';

function progressOf({ name, bytesRead, bytesToRead }: HostStatus): string {
  const share = Math.min(1, bytesRead / (bytesToRead || Infinity));
  return `${printable(name)} ${Math.floor(100 * share)}%`;
}

/** Mentions only the hosts that are being reconnected. The merge itself notes a host that has failed. */
export function reportHosts(source: Source): void {
  const showsProgress = canShowStatus();
  const states = new Map<string, HostStatus['state']>();
  const lost = new Set<string>();
  source.changed.listen(() => {
    const { hosts = [], isFollowing } = source;
    const wasReading = [...states.values()].includes('reading');
    for (const { name, state, problem } of hosts) {
      if (isFollowing && state === 'lost' && states.get(name) === 'connected') {
        lost.add(name);
        complain(`${name}: ${problem} xpg goes on trying.`);
      } else if (state === 'connected' && lost.delete(name))
        complain(`${name} is connected again.`);
      states.set(name, state);
    }
    // No progress is drawn while a host connects, since ssh may be asking for a password.
    const reading = hosts.filter(({ state }) => state === 'reading');
    if (!showsProgress || hosts.some(({ state }) => state === 'connecting')) return;
    if (reading.length > 0) showStatus(`Reading ${reading.map(progressOf).join(', ')}`);
    else if (wasReading) showStatus('');
  });
}
