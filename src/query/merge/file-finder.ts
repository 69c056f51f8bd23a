// Walks operands (files, folders, archives, commands, journals and hosts) to find the text files in them.
import { type Stats, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { UserError, reasonOf } from '../../system/errors';
import { encodeName, namesIn } from '../../system/file-names';
import { grouped } from '../../system/numbers';
import { pacer } from '../../system/pacing';
import { dataOf } from '../../text/input/archive/file-chunks';
import type { Archive } from '../../text/input/archive/members';
import { storedHeadOf } from '../../text/input/follow/file-head';
import { lookAlikes, plainName, rotatedCopies } from '../../text/input/follow/rotated-copies';
import { DamageError } from '../../text/input/raw/compression';
import { identityAt, identityOf, statsOf } from '../../text/input/raw/file-input';
import type { Chunks } from '../../text/input/raw/input';
import { descriptorNamed } from '../../text/input/reading/open';
import { addressOf } from '../sources/address';
import { commandOutput } from '../sources/command';
import { type JournalFile, journalOfFiles, systemJournal } from '../sources/journal';
import { hasJournalName, isJournalFile } from '../sources/journal-file';
import type { FetchedFiles, RemoteSources } from '../sources/ssh';
import type { StreamedFile } from '../sources/streamed-file';
import type { ArchiveFiles } from './archive-files';
import { type Content, contentOf, isArchive, isCompressed } from './file-content';
import { type NamedPath, asFolder } from './file-labels';
import type { LeftOut, LogFile } from './log-file';
import type { MergeRequest } from './request';
import { compressedCopyReason } from './rotated-sets';

/** The search for logs gives up after this many text files, in case it was given a whole disk. */
const MOST_FILES_LISTED = 200_000;
const NESTED = 'an archive inside an archive';

export interface ListOptions extends Omit<MergeRequest, 'operands'> {
  /** Required if an operand is on another host. */
  readonly remote?: RemoteSources;
}

/** A file before it is given its name in the merge. */
export type FoundFile = Omit<LogFile, 'name'> & NamedPath;

function shortReason(error: unknown): string {
  if (error instanceof DamageError) return `damaged: ${error.detail}`;
  return reasonOf(error).replace(/\.$/, '');
}

class TooManyFilesError extends UserError {}

/**
 * The first bytes by which a file is recognised later. A file with no blocks, as under /sys, gives none,
 * since it may differ at each reading. Trailing NULs are dropped, since they may be written over.
 */
function stableHeadOf(path: string, { blocks }: Stats): Buffer | undefined {
  const head = blocks > 0 ? storedHeadOf(path) : undefined;
  // Copying frees the larger buffer that a small file's head was read into.
  return head && Buffer.from(head.subarray(0, head.findLastIndex((byte) => byte !== 0) + 1));
}

export class FileFinder {
  files: FoundFile[] = [];
  readonly leftOut: LeftOut[] = [];
  /** The paths of the files found, and of the named files that were left out, in order. */
  logPaths: string[] = [];
  /** The paths of the files that were found only as rotated copies of an operand. */
  readonly addedCopies: Set<string> = new Set();
  /** For each link whose copies lie beside its target, the path that those are named after. */
  readonly targets: Map<string, string> = new Map();
  /** The paths of the files on other hosts that the user named, as those hosts spell them. */
  readonly namedOnHosts: Set<string> = new Set();
  readonly pace: () => Promise<void>;

  private readonly seen: Set<string> = new Set();
  /** The identities of the files in `baselineOf`. */
  private readonly excluded: ReadonlySet<string | undefined>;
  /** The journal files of the current operand. */
  private readonly journals: JournalFile[] = [];
  private archives?: ArchiveFiles;

  constructor(
    private readonly options: ListOptions,
    private readonly abort: AbortSignal,
  ) {
    this.pace = pacer(abort);
    this.excluded = new Set(options.baselineOf?.map(identityAt));
  }

  async addOperand(operand: NamedPath): Promise<void> {
    const { kind, path, host } = addressOf(operand);
    const descriptor = descriptorNamed(path);
    if (host !== undefined)
      for (const fetched of this.options.remote?.take(operand) ?? [])
        await this.addFetched(fetched, { ...operand, prefix: host });
    else if (kind === 'command') this.keepStreamed(commandOutput(path), operand);
    else if (kind === 'journal') this.keepStreamed(systemJournal(path, this.options), operand);
    else if (descriptor === undefined) await this.add(operand, true);
    else if (this.isNew(`descriptor ${descriptor}`)) this.keep({ ...operand, size: 0 });
    const journals = this.journals.splice(0);
    const owner = journals[0]?.path === path ? operand : asFolder(operand);
    for (const file of journals.length > 0 ? journalOfFiles(journals, this.options) : [])
      this.keepStreamed(file, owner);
  }

  async addCopiesOf({ path, zone, syntax, label, prefix }: NamedPath): Promise<void> {
    const count = this.files.length;
    for (const copy of rotatedCopies(path)) {
      if (copy.logPath !== path) this.targets.set(path, copy.logPath);
      await this.add({ path: copy.path, zone, syntax, label, prefix }, false);
    }
    for (const file of this.files.slice(count)) this.addedCopies.add(file.path);
  }

  /**
   * Notes the files that are named like a log's copies but were not taken. Call it last, since another
   * operand may bring them in.
   */
  leaveOutLookAlikes(log: string): void {
    const paths = lookAlikes(log);
    for (const path of paths) {
      const stats = statsOf(path);
      if (!stats?.isFile() || !this.isNew(identityOf(stats))) continue;
      const plain = plainName(path);
      const reason =
        plain !== path && statsOf(plain)
          ? compressedCopyReason(plain)
          : `its name does not show that it is a copy of ${basename(log)}`;
      this.leaveOut(path, reason, false);
    }
  }

  /** Leaves out files that had been found. Each comes with its reason. */
  remove(reasons: ReadonlyMap<FoundFile, string>): void {
    const paths = new Set([...reasons.keys()].map(({ path }) => path));
    for (const [{ path }, reason] of reasons) this.leaveOut(path, reason, false);
    this.files = this.files.filter((file) => !reasons.has(file));
    this.logPaths = this.logPaths.filter((path) => !paths.has(path));
  }

  private isNew(identity: string): boolean {
    return this.seen.size < this.seen.add(identity).size;
  }

  private keep(file: FoundFile): void {
    this.files.push(file);
    this.logPaths.push(file.path);
  }

  /** The operand's zone and syntax override the file's own. */
  private keepStreamed(file: StreamedFile, operand: NamedPath): void {
    const { zone = file.zone, syntax = file.syntax } = operand;
    this.keep({ ...operand, ...file, zone, syntax, hostZone: file.zone });
  }

  private checkCount(coming: number = 0): void {
    if (this.files.length + coming > MOST_FILES_LISTED)
      throw new TooManyFilesError(
        `There are more than ${grouped(MOST_FILES_LISTED)} files, the most that are searched for logs.`,
      );
  }

  private leaveOut(path: string, reason: string, isNamed: boolean): void {
    this.leftOut.push({ path, reason, isNamed });
    if (isNamed) this.logPaths.push(path);
  }

  private leaveOutForError(error: unknown, path: string, isNamed: boolean): void {
    this.abort.throwIfAborted();
    if (error instanceof TooManyFilesError) throw error;
    this.leaveOut(path, shortReason(error), isNamed);
  }

  private async add(operand: NamedPath, isNamed: boolean): Promise<void> {
    const { path } = operand;
    await this.pace();
    try {
      const stats = statSync(encodeName(path));
      const identity = identityOf(stats);
      if (!this.isNew(identity) || (!isNamed && this.excluded.has(identity))) return;
      if (stats.isDirectory()) await this.addFolder(operand, isNamed);
      else if (stats.isFile()) await this.addFile(operand, stats, isNamed);
      else if (isNamed) this.keep({ ...operand, size: 0 });
      else this.leaveOut(path, 'not a regular file', false);
    } catch (error) {
      this.leaveOutForError(error, path, isNamed);
    }
    this.checkCount();
  }

  private async addFolder(folder: NamedPath, isNamed: boolean): Promise<void> {
    const { path } = folder;
    if (!this.options.merge) return this.leaveOut(path, 'a folder, which --merge opens', isNamed);
    for (const name of namesIn(path).sort())
      await this.add({ ...asFolder(folder), path: join(path, name) }, false);
  }

  private contentOf(bytes: Chunks): Promise<Content> {
    return contentOf(bytes, this.options.encoding, this.abort);
  }

  private async addFile(operand: NamedPath, stats: Stats, isNamed: boolean): Promise<void> {
    const { path } = operand;
    if (isJournalFile(path)) return void this.journals.push({ path, isNamed });
    const head = stableHeadOf(path, stats);
    const kind = await this.contentOf(dataOf(path, this.abort));
    if (kind === 'journal') this.journals.push({ path, isNamed });
    else if (kind === 'binary') this.leaveOut(path, 'binary', isNamed);
    else if (isArchive(kind) && this.options.merge) {
      const isPacked = await isCompressed(dataOf(path, this.abort));
      if (kind === 'zip' && isPacked) this.leaveOut(path, NESTED, isNamed);
      else await this.addArchive({ path, stats, kind, isPacked }, operand, isNamed);
    } else {
      const { mtimeMs: modifiedAt, size } = stats;
      this.keep({ ...operand, modifiedAt, size, head, identity: identityOf(stats) });
    }
  }

  private async addFetched(fetched: FetchedFiles, operand: NamedPath): Promise<void> {
    const { isFolder, files, journals, leftOut } = fetched;
    const owner = isFolder ? asFolder(operand) : operand;
    for (const { path, reason, isNamed } of leftOut) this.leaveOut(path, reason, isNamed);
    for (const journal of journals) this.keepStreamed(journal, owner);
    for (const file of files) {
      await this.pace();
      if (!isFolder) this.namedOnHosts.add(file.path);
      await this.addStreamed(file, owner, !isFolder).catch((error: unknown) =>
        this.leaveOutForError(error, file.path, !isFolder),
      );
      this.checkCount();
    }
  }

  private async addStreamed(
    file: StreamedFile,
    operand: NamedPath,
    isNamed: boolean,
  ): Promise<void> {
    const { path, read } = file;
    const kind = await this.contentOf(read(this.abort));
    // A host's journal files are recognised by their names, so one that arrives here counts as binary.
    if (kind === 'text' || (kind === 'journal' && this.options.encoding !== undefined))
      return this.keepStreamed(file, operand);
    if (!isArchive(kind)) return this.leaveOut(path, 'binary', isNamed);
    const isPacked = await isCompressed(read(this.abort));
    if (kind === 'zip' && isPacked) return this.leaveOut(path, NESTED, isNamed);
    const copy = await (await import('./archive-files')).storedCopyOf(read(this.abort), this.abort);
    const zone = operand.zone ?? file.zone;
    await this.addArchive({ ...copy, path, kind, isPacked }, { ...operand, zone }, isNamed);
  }

  private async obstacleIn(head: Chunks): Promise<string | undefined> {
    const kind = await this.contentOf(head);
    if (isArchive(kind)) return NESTED;
    return kind === 'binary' ? kind : undefined;
  }

  private async addArchive(archive: Archive, operand: NamedPath, isNamed: boolean): Promise<void> {
    this.archives ??= new (await import('./archive-files')).ArchiveFiles(
      {
        obstacleIn: (head) => this.obstacleIn(head),
        leaveOutMember: (path, reason) => this.leaveOutForError(reason, path, false),
        checkCount: (coming) => this.checkCount(coming),
      },
      this.abort,
    );
    const { files, error, warnings } = await this.archives.list(archive);
    if (error) this.leaveOutForError(error, archive.path, isNamed);
    for (const { reason, isLoss } of warnings)
      this.leftOut.push({ path: archive.path, reason, isNamed: isNamed && isLoss, isMerged: true });
    for (const file of files) {
      if (hasJournalName(file.path) && (await this.contentOf(file.read(this.abort))) === 'journal')
        this.journals.push(file);
      else this.keepStreamed(file, asFolder(operand));
    }
  }
}
