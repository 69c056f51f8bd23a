// Turns the names that the user gave into the text files that they stand for.
import { statSync, type Stats } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UserError, reasonOf } from '../../system/errors';
import { encodeName, linkTarget, namesIn, realPath } from '../../system/file-names';
import { grouped } from '../../system/numbers';
import { pacer } from '../../system/pacing';
import type { OriginFile, ReadingChoices } from '../../text/core/origins';
import { dataOf } from '../../text/input/archive/file-chunks';
import type { Archive } from '../../text/input/archive/members';
import { archiveKindOf } from '../../text/input/archive/sniff';
import { DamageError, compressionOf } from '../../text/input/raw/compression';
import { identityAt, identityOf, statsOf } from '../../text/input/raw/file-input';
import { type Chunks, SMALL_CHUNK_BYTES } from '../../text/input/raw/input';
import { descriptorNamed } from '../../text/input/reading/open';
import { storedHeadOf } from '../../text/input/follow/file-head';
import { lookAlikes, plainName, rotatedCopies } from '../../text/input/follow/rotated-copies';
import { unpackedIfNeeded } from '../../text/input/raw/streams';
import type { ArchiveFiles } from './archive-files';
import { addressOf, isLocal } from '../sources/address';
import { commandOutput } from '../sources/command';
import { type JournalFile, journalOfFiles, systemJournal } from '../sources/journal';
import { hasJournalName, isJournal, isJournalFile } from '../sources/journal-file';
import type { Delivery, RemoteSources } from '../sources/ssh';
import type { SourceRequest, StreamedFile } from '../sources/streamed-file';
import { type NamedPath, type Names, asFolder, namesOf } from './file-labels';
import { MOST_FILES_UNSIFTED, onlyLogs } from './only-logs';
import { type SetHost, logsSideBySide, rotatedSets, twinReason } from './rotated-sets';
import { type SourceChoice, choicesFor } from './source-choices';
import { hasStamps, sampleStamps } from './stamp-sample';
import { type TextSample, isText, sampleOf } from '../../text/input/text-sample';
import type { Template } from '../../log/templates/template';

export const MOST_FILES = 20_000;
/** The search for logs gives up after this many text files, in case it was given a whole disk. */
const MOST_FILES_LISTED = 200_000;

export interface LogFile
  extends
    NamedPath,
    Pick<OriginFile, 'source' | 'sharedLines'>,
    Pick<StreamedFile, 'follow' | 'startsAt' | 'endsAt' | 'covers'> {
  /** For a member of an archive, the archive's path and then the name inside it. */
  readonly path: string;
  /** The shortest end of the path that tells it from the other files. */
  readonly name: string;
  /** The time zone of the host that the file came from. */
  readonly hostZone?: string;
  /** Undefined for a pipe. */
  readonly modifiedAt?: number;
  /** Set for a regular file. */
  readonly identity?: string;
  /** Bytes on disk, or the member's size. It is 0 for a pipe. */
  readonly size: number;
  /** The first bytes of a regular file, as they were stored when it was listed. */
  readonly head?: Buffer;
  /** When the listing of all the files ended. */
  readonly listedAt?: number;
  /** Missing years are worked back from this time, if the modification time is that of a copy. */
  datedBy?: number;
  /** A member's own bytes, which may be compressed. A descriptor is held only while they are read. */
  readonly read?: (abort: AbortSignal) => Chunks;
}

export interface LeftOut {
  readonly path: string;
  readonly reason: string;
  /** The user named this very file. */
  readonly isNamed: boolean;
  /** Set for a warning about an archive that did give files. `reason` then completes "NAME is …". */
  readonly isMerged?: boolean;
}

export interface Gathering {
  /** Each series is one file, or a log's older copies and then the log. */
  readonly series: readonly (readonly LogFile[])[];
  readonly leftOut: readonly LeftOut[];
}

export interface GatherOptions extends SourceRequest {
  readonly merge: boolean;
  readonly rotated: boolean;
  /** If the user names an encoding, no file is left out as binary. */
  readonly encoding?: string;
  readonly templates?: readonly Template[];
  readonly sourceChoices?: readonly SourceChoice[];
  readonly baselineOf?: readonly string[];
  /** Required if an operand is on another host. */
  readonly remote?: RemoteSources;
}

type Found = Omit<LogFile, 'name'> & NamedPath;

const NESTED = 'an archive inside an archive';

function shortReason(error: unknown): string {
  if (error instanceof DamageError) return `damaged: ${error.complaint}`;
  return reasonOf(error).replace(/\.$/, '');
}

class TooManyFilesError extends UserError {}

function archiveKindIn({ bytes, holeBytes }: TextSample): Archive['kind'] | undefined {
  return holeBytes === 0 ? archiveKindOf(bytes) : undefined;
}

/**
 * Resolves the links in a file's folder, so that each folder has one path. An archive member's path is
 * unchanged.
 */
function inRealFolder(path: string): string {
  try {
    return join(realPath(dirname(path)), basename(path));
  } catch {
    return path;
  }
}

/**
 * The first bytes by which a file is recognised later. A file with no blocks, as under /sys, gives none,
 * since it may differ at each reading. Trailing NULs are dropped, since they may be written over.
 */
function lastingHeadOf(path: string, { blocks }: Stats): Buffer | undefined {
  const head = blocks > 0 ? storedHeadOf(path) : undefined;
  // Copying frees the larger buffer that a small file's head was read into.
  return head && Buffer.from(head.subarray(0, head.findLastIndex((byte) => byte !== 0) + 1));
}

class Gatherer {
  files: Found[] = [];
  readonly leftOut: LeftOut[] = [];
  /** The paths of the gathered files, and of the named files that were left out, in order. */
  logPaths: string[] = [];
  /** The paths of the files that came only as copies of an operand. */
  readonly brought: Set<string> = new Set();
  /** For each link whose copies lie beside its target, the path that those are named after. */
  readonly targets: Map<string, string> = new Map();
  /** Whether there were more than MOST_FILES_UNSIFTED files, so that only the logs were kept. */
  isSifted = false;
  readonly pace: () => Promise<void>;
  /** The paths of the files on other hosts that the user named, as those hosts spell them. */
  private readonly namedOnHosts = new Set<string>();
  private readonly seen: Set<string> = new Set();
  private readonly judged: ReadonlySet<string | undefined>;
  /** The journal files of the operand that is being gathered. */
  private readonly journals: JournalFile[] = [];
  private archives?: ArchiveFiles;

  constructor(
    private readonly options: GatherOptions,
    private readonly abort: AbortSignal,
  ) {
    this.pace = pacer(abort);
    this.judged = new Set(options.baselineOf?.map(identityAt));
  }

  async addOperand(operand: NamedPath): Promise<void> {
    const { kind, path, host } = addressOf(operand);
    const descriptor = descriptorNamed(path);
    if (host !== undefined)
      for (const delivery of this.options.remote?.take(operand) ?? [])
        await this.addDelivery(delivery, { ...operand, prefix: host });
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
    for (const file of this.files.slice(count)) this.brought.add(file.path);
  }

  /**
   * Notes the files that are named like a log's copies but were not taken. Call it last, since another
   * operand may bring them in.
   */
  leaveLookAlikesOf(log: string): void {
    const paths = lookAlikes(log);
    for (const path of paths) {
      const stats = statsOf(path);
      if (!stats?.isFile() || !this.isNew(identityOf(stats))) continue;
      const plain = plainName(path);
      const reason =
        plain !== path && statsOf(plain)
          ? twinReason(plain)
          : `its name does not show that it is a copy of ${basename(log)}`;
      this.leave(path, reason, false);
    }
  }

  /** Among many files, those with no timestamps are left out, unless the user named them. */
  async keepOnlyLogs(operands: readonly { readonly path: string }[]): Promise<void> {
    const { files, options, abort, pace } = this;
    if (files.length <= MOST_FILES_UNSIFTED) return;
    this.isSifted = true;
    const named = new Set([...operands.map(({ path }) => path), ...this.namedOnHosts]);
    const left = new Set<string>();
    this.files = await onlyLogs(files, {
      pace,
      // A pipe can be read only once, and a text with a name of its own is a journal.
      isExempt: ({ path, name, modifiedAt }) =>
        named.has(path) || modifiedAt === undefined || name !== undefined,
      hasStamps: (file) => hasStamps(file, options, abort),
      leave: ({ path }, reason) => {
        left.add(path);
        this.leave(path, reason, false);
      },
    });
    this.logPaths = this.logPaths.filter((path) => !left.has(path));
    if (this.files.length === 0)
      throw new UserError(
        `None of these ${grouped(files.length)} files has timestamps, and at most ${grouped(MOST_FILES_UNSIFTED)} such files are merged.`,
      );
    if (this.files.length > MOST_FILES)
      throw new UserError(
        `There are more than ${grouped(MOST_FILES)} files with timestamps, the most that one log can hold.`,
      );
  }

  private isNew(identity: string): boolean {
    return this.seen.size < this.seen.add(identity).size;
  }

  private keep(file: Found): void {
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

  private leave(path: string, reason: string, isNamed: boolean): void {
    this.leftOut.push({ path, reason, isNamed });
    if (isNamed) this.logPaths.push(path);
  }

  private leaveFor(error: unknown, path: string, isNamed: boolean): void {
    this.abort.throwIfAborted();
    if (error instanceof TooManyFilesError) throw error;
    this.leave(path, shortReason(error), isNamed);
  }

  private async add(operand: NamedPath, isNamed: boolean): Promise<void> {
    const { path } = operand;
    await this.pace();
    try {
      const stats = statSync(encodeName(path));
      const identity = identityOf(stats);
      if (!this.isNew(identity) || (!isNamed && this.judged.has(identity))) return;
      if (stats.isDirectory()) await this.addFolder(operand, isNamed);
      else if (stats.isFile()) await this.addFile(operand, stats, isNamed);
      else if (isNamed) this.keep({ ...operand, size: 0 });
      else this.leave(path, 'not a regular file', false);
    } catch (error) {
      this.leaveFor(error, path, isNamed);
    }
    this.checkCount();
  }

  private async addFolder(folder: NamedPath, isNamed: boolean): Promise<void> {
    const { path } = folder;
    if (!this.options.merge) return this.leave(path, 'a folder, which --merge opens', isNamed);
    for (const name of namesIn(path).sort())
      await this.add({ ...asFolder(folder), path: join(path, name) }, false);
  }

  private sample(chunks: Chunks): Promise<TextSample> {
    return sampleOf(unpackedIfNeeded(chunks, this.abort, SMALL_CHUNK_BYTES));
  }

  private isText(sample: TextSample): boolean {
    return this.options.encoding !== undefined || isText(sample);
  }

  private async addFile(operand: NamedPath, stats: Stats, isNamed: boolean): Promise<void> {
    const { path } = operand;
    if (isJournalFile(path)) return void this.journals.push({ path, isNamed });
    const head = lastingHeadOf(path, stats);
    const sample = await this.sample(dataOf(path, this.abort));
    const kind = archiveKindIn(sample);
    if (isJournal(sample.bytes)) this.journals.push({ path, isNamed });
    else if (kind && this.options.merge) {
      const isPacked = !!compressionOf((await sampleOf(dataOf(path, this.abort))).bytes);
      if (kind === 'zip' && isPacked) this.leave(path, NESTED, isNamed);
      else await this.addArchive({ path, stats, kind, isPacked }, operand, isNamed);
    } else if (kind || this.isText(sample)) {
      const { mtimeMs: modifiedAt, size } = stats;
      this.keep({ ...operand, modifiedAt, size, head, identity: identityOf(stats) });
    } else this.leave(path, 'binary', isNamed);
  }

  private async addDelivery(delivery: Delivery, operand: NamedPath): Promise<void> {
    const { isFolder, files, journals, leftOut } = delivery;
    const owner = isFolder ? asFolder(operand) : operand;
    for (const { path, reason, isNamed } of leftOut) this.leave(path, reason, isNamed);
    for (const journal of journals) this.keepStreamed(journal, owner);
    for (const file of files) {
      await this.pace();
      if (!isFolder) this.namedOnHosts.add(file.path);
      await this.addStreamed(file, owner, !isFolder).catch((error: unknown) =>
        this.leaveFor(error, file.path, !isFolder),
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
    const sample = await this.sample(read(this.abort));
    const kind = archiveKindIn(sample);
    if (!kind)
      return this.isText(sample)
        ? this.keepStreamed(file, operand)
        : this.leave(path, 'binary', isNamed);
    const isPacked = !!compressionOf((await sampleOf(read(this.abort))).bytes);
    if (kind === 'zip' && isPacked) return this.leave(path, NESTED, isNamed);
    const copy = await (await import('./archive-files')).storedCopyOf(read(this.abort), this.abort);
    const zone = operand.zone ?? file.zone;
    await this.addArchive({ ...copy, path, kind, isPacked }, { ...operand, zone }, isNamed);
  }

  private async obstacleIn(head: Chunks): Promise<string | undefined> {
    const sample = await this.sample(head);
    if (archiveKindIn(sample)) return NESTED;
    return this.isText(sample) || isJournal(sample.bytes) ? undefined : 'binary';
  }

  private async addArchive(archive: Archive, operand: NamedPath, isNamed: boolean): Promise<void> {
    this.archives ??= new (await import('./archive-files')).ArchiveFiles(
      {
        obstacleIn: (head) => this.obstacleIn(head),
        leaveMember: (path, reason) => this.leaveFor(reason, path, false),
        checkCount: (coming) => this.checkCount(coming),
      },
      this.abort,
    );
    const { files, error, remarks } = await this.archives.list(archive);
    if (error) this.leaveFor(error, archive.path, isNamed);
    for (const { reason, isLoss } of remarks)
      this.leftOut.push({ path: archive.path, reason, isNamed: isNamed && isLoss, isMerged: true });
    for (const file of files) {
      if (hasJournalName(file.path) && isJournal((await this.sample(file.read(this.abort))).bytes))
        this.journals.push(file);
      else this.keepStreamed(file, asFolder(operand));
    }
  }
}

/**
 * Series come in the order of the operands, and by name within a folder or an archive. Their names
 * differ from those of the `known` files.
 */
export async function gather(
  operands: readonly NamedPath[],
  options: GatherOptions,
  abort: AbortSignal,
  known: readonly NamedPath[] = [],
): Promise<Gathering> {
  const gatherer = new Gatherer(options, abort);
  for (const operand of operands) await gatherer.addOperand(operand);
  await gatherer.keepOnlyLogs(operands);
  const { files, logPaths, brought, targets, leftOut, pace } = gatherer;
  if (options.rotated) {
    const logs = operands
      .filter(isLocal)
      .filter(({ path }) => descriptorNamed(path) === undefined && !statsOf(path)?.isDirectory());
    const links = files.filter(({ path, identity }) => identity && linkTarget(path) !== undefined);
    for (const log of [...logs, ...links]) await gatherer.addCopiesOf(log);
    for (const { path } of logs) {
      await pace();
      gatherer.leaveLookAlikesOf(targets.get(path) ?? path);
    }
  }
  const listedAt = Date.now();
  const { isSifted: isOneOfMany } = gatherer;
  const host: SetHost<Found> = {
    pace,
    pathForCopies: (path) => inRealFolder(targets.get(path) ?? path),
    sampleStamps: (file, withEnd) =>
      sampleStamps(file, { ...options, withEnd, isOneOfMany }, abort),
    isWanted: ({ path }) => !brought.has(path),
    leave: ({ path }, reason) => leftOut.push({ path, reason, isNamed: false }),
  };
  const { sets, ownLogs } = options.rotated
    ? await rotatedSets(logPaths, files, host)
    : { sets: files.map((file) => [file]), ownLogs: await logsSideBySide(files, host) };
  // A file that takes the place of a known one takes its name too.
  const others = new Map(known.map((file) => [file.path, [file]]));
  for (const { path } of files) others.delete(path);
  const names = namesOf([...others.values(), ...sets], ownLogs);
  return {
    series: sets.map((set) => {
      const own = (file: Found): ReadingChoices =>
        choicesFor(set[set.length - 1].path, file, options.sourceChoices);
      return set.map((file) => ({
        ...file,
        ...own(file),
        ...(names.get(file) as Names),
        listedAt,
      }));
    }),
    leftOut,
  };
}
