// The sources of a log, each with its rotated copies, and how they are described.
import { logOf } from '../../../../log';
import { type FileReading, type LogFile, MergedSource, addressOf } from '../../../../query';
import { printable } from '../../../../system/file-names';
import { type OriginFile, type Source, nameOf, sourceNameOf } from '../../../../text';

const MOST_FILES_NAMED = 6;

/** A syntax that is not listed is shown under its own name. */
const FORMAT_NAMES: Readonly<Record<string, string>> = {
  plain: 'plain text',
  json: 'JSON',
  logfmt: 'logfmt',
  access: 'access log',
  syslog: 'syslog',
  csv: 'CSV',
  w3c: 'W3C log',
  cri: 'Kubernetes log',
  docker: 'Docker log',
  prefix: 'prefixed lines',
};

export interface ListedSource {
  readonly name: string;
  /** The index among all the log's sources, which picks the colour. */
  readonly order: number;
  /** The source's files, the oldest first. */
  readonly files: readonly OriginFile[];
  readonly newest: OriginFile;
  /** How the newest file that has been read was parsed. */
  readonly reading?: FileReading;
}

function readingOf(source: Source, file: OriginFile): FileReading | undefined {
  if (source instanceof MergedSource) return source.merge.readingOf(file);
  const log = logOf(source.document);
  if (!log.isReady || source.document.text.size === 0) return undefined;
  let namesZone: boolean | undefined;
  log.sampleEntries(1, (record) => (namesZone ??= record.namesZone));
  return { detection: log.detection, namesZone: !!namesZone };
}

/** Whether the text is that of a file, here or on another host, and not of a pipe, a command or a journal. */
export function isStored(file: OriginFile & Partial<LogFile>): boolean {
  if (file.identity !== undefined) return true;
  return file.modifiedAt !== undefined && addressOf(file).kind === 'file';
}

/** A compressed file is known to be empty only once it has been read. */
function isEmpty(source: Source, { files, reading }: ListedSource): boolean {
  const isAllRead = !source.isReading && !source.isIncomplete;
  const hasNoText = (file: OriginFile & Partial<LogFile>): boolean =>
    isStored(file) && (file.size === 0 || isAllRead);
  return !!source.hasParts && !reading && files.every(hasNoText);
}

/** The sources, in the order of their colours. An empty file is not listed until it has some text. */
export function listedSourcesOf(source: Source): ListedSource[] {
  const files = source.hasParts ? source.files : source.files.slice(-1);
  const sets = new Map<string, OriginFile[]>(files.map((file) => [sourceNameOf(file), []]));
  for (const file of files) sets.get(sourceNameOf(file))?.push(file);
  return [...sets]
    .map(([name, own], order) => ({
      name,
      order,
      files: own,
      newest: own[own.length - 1],
      reading: own.map((file) => readingOf(source, file)).findLast(Boolean),
    }))
    .filter((listed) => !isEmpty(source, listed));
}

export function hasStamps({ reading }: ListedSource): boolean {
  return !!reading && reading.detection.format.stamps.length > 0;
}

export function lacksStamps(listed: ListedSource): boolean {
  return !!listed.reading && !hasStamps(listed);
}

export function formatText({ reading }: ListedSource): string {
  if (!reading) return 'nothing read yet';
  const { layouts, stamps } = reading.detection.format;
  const name = FORMAT_NAMES[layouts[0].syntax] ?? layouts[0].syntax;
  return stamps.length > 0 ? name : `${name}, no times`;
}

export function zoneText({ newest: { zone }, reading }: ListedSource): string {
  if (reading?.namesZone) return zone ? `in its stamps, else ${zone}` : 'in its stamps';
  return zone ?? (reading ? (reading.detection.format.zone ?? 'local') : 'not known');
}

export function filesText({ files }: ListedSource): string {
  const { kind, path } = addressOf(files[0]);
  if (kind === 'command') return `$ ${printable(path)}`;
  const names = files.toReversed().slice(0, MOST_FILES_NAMED).map(nameOf);
  const more = files.length - names.length;
  return printable(names.join(', ')) + (more > 0 ? ` and ${more} more` : '');
}
