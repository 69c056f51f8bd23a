// Finds the files of a merge: those that exist at its start, and those that come later from a slow host or
// appear in a followed folder.
import { UserError } from '../../system/errors';
import { Signal } from '../../system/signal';
import { remoteSourcesOf } from '../sources/remote';
import type { RemoteSources } from '../sources/ssh';
import type { NamedPath } from './file-labels';
import { leftOutNotes } from './file-notes';
import { FolderWatcher } from './folder-watcher';
import type { FileSeries, LogFile } from './log-file';
import type { MergeNotes } from './notes';
import { EMPTY } from './only-logs';
import type { MergeRequest } from './request';

type SeriesHandler = (series: readonly FileSeries[]) => Promise<void>;

export class FileDiscovery {
  /** Emitted when the state of a host changes. */
  readonly changed: Signal = new Signal();
  /** Set if an operand is on another host. */
  remote?: RemoteSources;

  /** Set while a folder is followed. */
  private watcher?: FolderWatcher;
  private awaitsHosts = false;
  private readonly warn = (text: string): void => this.notes.add('failure', text);

  /** `knownFiles` gives the files that the merge already has. */
  constructor(
    private readonly request: MergeRequest,
    private readonly notes: MergeNotes,
    private readonly knownFiles: () => readonly LogFile[],
    private readonly abort: AbortSignal,
  ) {}

  get expectsFiles(): boolean {
    return this.watcher !== undefined || this.awaitsHosts;
  }

  /**
   * Lists the files to start with. With `skipsSlowHosts`, those of a slow host are left for `watchHosts`.
   * Throws a UserError if there are no files and none can come.
   */
  async firstFiles(skipsSlowHosts: boolean): Promise<readonly FileSeries[]> {
    const { operands, follow, merge, rotated } = this.request;
    const watcher = follow && merge ? new FolderWatcher(operands) : undefined;
    if (watcher?.hasFolders) this.watcher = watcher;
    await this.readHosts(skipsSlowHosts);
    const series = await this.list(operands, { rotated, areNamed: true });
    this.awaitsHosts = !!this.remote?.expectsFiles;
    if (series.length === 0 && !this.expectsFiles)
      throw new UserError('There is no text file to read.');
    return series;
  }

  /** Passes on the files that the hosts send, until no more can come. */
  async watchHosts(add: SeriesHandler): Promise<void> {
    const { remote } = this;
    while (remote?.expectsFiles) {
      if (remote.withNewFiles.length === 0) await remote.changed.next(this.abort);
      else await add(await this.list(remote.withNewFiles, { rotated: true, areNamed: true }));
    }
    this.awaitsHosts = false;
  }

  /** Passes on the files that appear in the followed folders, until `stopWatchingFolders` is called. */
  async watchFolders(add: SeriesHandler): Promise<void> {
    while (this.watcher) {
      await new Promise((resolve) => setTimeout(resolve, this.watcher?.pollMs));
      this.abort.throwIfAborted();
      const found = this.watcher?.find(this.knownFiles()) ?? [];
      if (found.length > 0) await add(await this.list(found, { rotated: false, areNamed: false }));
    }
  }

  stopWatchingFolders(): void {
    this.watcher = undefined;
  }

  private async readHosts(skipsSlowHosts: boolean): Promise<void> {
    const { request, warn, abort } = this;
    const remote = await remoteSourcesOf(request.operands, { ...request, warn }, abort);
    if (!remote) return;
    this.remote = remote;
    remote.changed.listen(() => this.changed.emit());
    await remote.whenRead(skipsSlowHosts, abort);
    for (const { name } of new Set(remote.awaited))
      this.notes.add(
        'dates',
        `${name} is slow to answer, so its entries will come after the others'.`,
      );
  }

  /** `areNamed` says that the user gave the operands, so that leaving one out is a failure. */
  private async list(
    operands: readonly NamedPath[],
    { rotated, areNamed }: { readonly rotated: boolean; readonly areNamed: boolean },
  ): Promise<readonly FileSeries[]> {
    const { listFiles } = await import('./list-files');
    const { series, leftOut } = await listFiles(
      operands,
      { ...this.request, remote: this.remote, rotated, warn: this.warn },
      this.abort,
      this.knownFiles().map(({ path, prefix }) => ({ path, prefix })),
    );
    for (const { text, isNamed } of leftOutNotes(leftOut))
      this.notes.add(isNamed && areNamed ? 'failure' : 'left-out', text);
    this.watcher?.awaitText(leftOut.filter(({ reason }) => reason === EMPTY));
    return series;
  }
}
