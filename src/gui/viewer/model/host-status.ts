// Describes the connection state of the hosts that a log is read from.
import { printable } from '../../../system/file-names';
import type { HostStatus } from '../../../text';
import { percentDone } from './jobs';

const MOST_LINES = 6;
const MOST_NAMES = 3;

/** The worst comes first. */
const CONDITIONS = ['lost', 'failed', 'connecting', 'reading', 'connected', 'read'] as const;

type Condition = (typeof CONDITIONS)[number];

export interface HostsSummary {
  readonly text: string;
  readonly isTrouble: boolean;
}

function conditionOf({ state, problem }: HostStatus): Condition {
  if (state !== 'closed') return state;
  return problem ? 'failed' : 'read';
}

function progressText({ bytesRead, bytesToRead }: HostStatus): string {
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;
  return bytesToRead && bytesToRead >= bytesRead
    ? `${percentDone(bytesRead / bytesToRead)} of ${megabytes(bytesToRead)}`
    : megabytes(bytesRead);
}

function stateText(host: HostStatus): string {
  const texts: Record<Condition, string> = {
    lost: 'connection LOST. Reconnecting...',
    failed: 'FAILED. F5 tries again.',
    connecting: 'connecting...',
    reading: `reading... ${progressText(host)}`,
    connected: 'connected',
    read: 'read, and disconnected',
  };
  return texts[conditionOf(host)];
}

/** A line for each of the first few hosts, with those in trouble first. */
export function hostLines(hosts: readonly HostStatus[], withReasons: boolean): string[] {
  const rank = (host: HostStatus): number => CONDITIONS.indexOf(conditionOf(host));
  const lines = hosts
    .toSorted((a, b) => rank(a) - rank(b))
    .map((host) =>
      printable(
        `${host.name}: ${stateText(host)}${withReasons && host.problem ? `  ${host.problem}` : ''}`,
      ),
    );
  if (lines.length <= MOST_LINES) return lines;
  return [...lines.slice(0, MOST_LINES - 1), `and ${lines.length - MOST_LINES + 1} more hosts`];
}

/** All the hosts in one short line. */
export function hostsSummary(hosts: readonly HostStatus[]): HostsSummary {
  const parts = CONDITIONS.flatMap((condition) => {
    const names = hosts.filter((host) => conditionOf(host) === condition).map(({ name }) => name);
    const who = names.length > MOST_NAMES ? `${names.length} hosts` : names.join(', ');
    return names.length > 0 ? `${who} ${condition}` : [];
  });
  return {
    text: printable(parts.join('  ·  ')),
    isTrouble: hosts.some((host) => ['lost', 'failed'].includes(conditionOf(host))),
  };
}
