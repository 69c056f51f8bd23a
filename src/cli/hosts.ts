// Reports the progress and the lost connections of remote hosts on standard error.
import { printable } from '../system/file-names';
import type { HostStatus, Source } from '../text';
import { complain, isTerminal, showStatus } from './terminal';

function progressOf({ name, bytesRead, bytesToRead }: HostStatus): string {
  const share = Math.min(1, bytesRead / (bytesToRead || Infinity));
  return `${printable(name)} ${Math.floor(100 * share)}%`;
}

/** A host that is given up gets a note of its own, so only one that is tried again is mentioned here. */
export function reportHosts(source: Source): void {
  const showsProgress = isTerminal(2) && process.env.TERM !== 'dumb';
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
