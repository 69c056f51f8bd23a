// Reads the operands of one merge that are on other hosts, all concurrently.
import { now } from '../../../system/clock';
import { throttled } from '../../../system/pacing';
import { Signal } from '../../../system/signal';
import type { HostStatus } from '../../../text/input/source';
import { type Operand, addressOf } from '../address';
import { askIfFolder, remotePath } from './files';
import { RemoteHost } from './host';
import { type FetchedFiles, type RemoteRequest, RemoteOperand } from './remote-operand';

export type { FetchedFiles };

/** A window or a follower goes on without a host that has been silent for this long. */
const STALL_MS = 3000;
const CHANGE_INTERVAL_MS = 100;
/** The connection that `isFolderOnHost` opens is kept this long, so that reading can reuse it. */
const LINGER_MS = 30_000;

/** Returns undefined if the host cannot tell or, without `mayWait`, takes longer than STALL_MS. */
export function isFolderOnHost(operand: Operand, mayWait: boolean): Promise<boolean | undefined> {
  const { host: name = '', path } = addressOf(operand);
  const lingering = new AbortController();
  const host = RemoteHost.named(name, lingering.signal);
  const answer = askIfFolder(host, remotePath(path), lingering.signal)
    .catch(() => undefined)
    .finally(() => setTimeout(() => lingering.abort(), LINGER_MS));
  host.folderAnswers.set(remotePath(path), answer);
  const late = new Promise<undefined>((resolve) => setTimeout(() => resolve(undefined), STALL_MS));
  return mayWait ? answer : Promise.race([answer, late]);
}

export class RemoteSources {
  readonly changed: Signal = new Signal();

  private readonly readers = new Map<Operand, RemoteOperand>();
  /** For each file's path, the operand that gave it first. */
  private readonly owners = new Map<string, Operand>();
  private readonly stopping = new AbortController();
  private readonly disconnecting = new AbortController();
  private readonly hasLocal: boolean;
  private readonly isFollowed: boolean;

  /** The copies of the files last until `closed` is aborted. */
  constructor(operands: readonly Operand[], request: RemoteRequest, closed: AbortSignal) {
    const announce = throttled(CHANGE_INTERVAL_MS, () => this.changed.emit());
    const signals = { stopped: this.stopping.signal, closed };
    closed.addEventListener('abort', () => this.disconnect());
    for (const operand of operands) {
      const address = addressOf(operand);
      if (address.host === undefined) continue;
      const host = RemoteHost.named(address.host, this.disconnecting.signal);
      host.changed.listenUntil(this.disconnecting.signal, announce);
      this.readers.set(operand, new RemoteOperand(address, host, request, signals, announce));
    }
    this.isFollowed = !!request.follow;
    this.hasLocal = this.readers.size < operands.length;
  }

  get hosts(): HostStatus[] {
    const readers = [...this.readers.values()];
    return [...new Set(readers.map(({ host }) => host))].map((host) => {
      const own = readers.filter((reader) => reader.host === host);
      const sum = (key: 'bytesRead' | 'bytesToRead'): number =>
        own.reduce((total, { copier }) => total + copier[key], 0);
      const { name, problem } = host;
      return {
        name,
        problem,
        state: this.stateOf(host, own),
        silentMs: host.silentForMs,
        bytesRead: sum('bytesRead'),
        bytesToRead: sum('bytesToRead'),
      };
    });
  }

  /** The operands that have files waiting for `take`. */
  get withNewFiles(): Operand[] {
    return [...this.readers].flatMap(([operand, { fetched }]) =>
      fetched.length > 0 ? operand : [],
    );
  }

  get expectsFiles(): boolean {
    return [...this.readers.values()].some(
      ({ state, fetched }) => state !== 'ended' || fetched.length > 0,
    );
  }

  /** The hosts whose first reading has not ended. */
  get awaited(): RemoteHost[] {
    return [...this.readers.values()].flatMap(({ state, host }) =>
      state === 'reading' ? host : [],
    );
  }

  /**
   * Waits until each host has been read or has failed. With `mayGoOn`, stalled hosts are not waited for
   * once there is other text.
   */
  async whenRead(mayGoOn: boolean, abort: AbortSignal): Promise<void> {
    const start = now();
    const hasText = (): boolean =>
      this.hasLocal ||
      [...this.readers.values()].some(({ fetched }) =>
        fetched.some(({ files, journals }) => files.length + journals.length > 0),
      );
    const isStalled = (host: RemoteHost): boolean =>
      now() - start > STALL_MS && (host.problem !== undefined || host.silentForMs > STALL_MS);
    const ticks = setInterval(() => this.changed.emit(), STALL_MS / 10);
    try {
      while (this.awaited.length > 0 && !(mayGoOn && hasText() && this.awaited.every(isStalled)))
        await this.changed.next(abort);
    } finally {
      clearInterval(ticks);
    }
  }

  /** Takes the files that have come for an operand. A file that two operands lead to comes only with the first. */
  take(operand: Operand): FetchedFiles[] {
    const isOwn = ({ path }: { readonly path: string }): boolean => {
      if (!this.owners.has(path)) this.owners.set(path, operand);
      return this.owners.get(path) === operand;
    };
    const fetched = this.readers.get(operand)?.fetched.splice(0) ?? [];
    return fetched.map((each) => ({ ...each, files: each.files.filter(isOwn) }));
  }

  /** Stops fetching. Each followed file ends with the text that has arrived. */
  stop(): void {
    this.stopping.abort();
  }

  disconnect(): void {
    this.stop();
    this.disconnecting.abort();
  }

  private stateOf(host: RemoteHost, readers: readonly RemoteOperand[]): HostStatus['state'] {
    const isRetried = this.isFollowed && host.hasAnswered && !this.stopping.signal.aborted;
    if (host.problem !== undefined) return isRetried ? 'lost' : 'closed';
    if (this.disconnecting.signal.aborted) return 'closed';
    if (!host.hasAnswered) return 'connecting';
    return readers.some(({ state }) => state === 'reading') ? 'reading' : 'connected';
  }
}
