// A merged text read as one log. Its format and its fields are those of its files, taken together.
import type { Document } from '../../text/document';
import type { StampPlace } from '../../log/time/stamp-finder';
import { type LogFormat, PLAIN_FORMAT } from '../../log/record/format';
import { type TimeSpan, Log } from '../../log/log';
import type { RunTable } from '../../log/record/mix';
import type { Bound } from '../../log/time/user-time';
import { type RepeatedHour, zoneNamed } from '../../log/time/zone';

export class MergedLog extends Log {
  override readonly isMixed: boolean = true;

  private readonly formats: LogFormat[] = [];
  private readonly stamps: StampPlace[] = [];
  private readonly indices = new Map<string, number>();
  private readonly knownIndices = new WeakMap<LogFormat, number>();
  private readonly names = new Set<string>();
  private readonly mixed: LogFormat;
  private hasFormats = false;
  private repeatedHour?: RepeatedHour;

  /** If `isSorted`, a typed time with no zone is taken as local time, and not as the log's own. */
  constructor(
    document: Document,
    table: RunTable,
    private readonly isSorted: boolean,
    private readonly spansOfFiles: () => TimeSpan[],
  ) {
    super(document);
    this.mixed = {
      ...PLAIN_FORMAT,
      stamps: this.stamps,
      mix: { formats: this.formats, table, isSorted },
    };
  }

  override get isReady(): boolean {
    return this.hasFormats;
  }

  override get format(): LogFormat {
    return this.mixed;
  }

  override get fieldNames(): string[] {
    return [...this.names];
  }

  override refresh(): void {
    // Nothing to update: each file has its own calendar, and each run holds the reference time from it.
  }

  override get firstRepeatedHour(): RepeatedHour | undefined {
    return this.repeatedHour;
  }

  noteRepeatedHour(hour: RepeatedHour | undefined): void {
    this.repeatedHour ??= hour;
  }

  /** Call this once the first file of every series has been examined. */
  setReady(): void {
    this.hasFormats = true;
    this.changed.emit();
  }

  addFields(names: readonly string[]): void {
    for (const name of names) this.names.add(name);
  }

  /** The index by which runs name a format. Files that are laid out alike share one. */
  indexOf(format: LogFormat): number {
    let index = this.knownIndices.get(format);
    if (index !== undefined) return index;
    const bare = { ...format, anchors: [] };
    const key = JSON.stringify(bare);
    index = this.indices.get(key);
    if (index === undefined) {
      index = this.formats.push(bare) - 1;
      this.indices.set(key, index);
      this.stamps.push(...format.stamps);
    }
    this.knownIndices.set(format, index);
    return index;
  }

  override boundOf(text: string, after?: Bound): Bound {
    const bound = super.boundOf(text, after);
    if (!this.isSorted || !bound.isWall) return bound;
    return { value: bound.value - zoneNamed(undefined).offsetAtWall(bound.value), isWall: false };
  }

  override span(): TimeSpan {
    const local = zoneNamed(undefined);
    const walls = this.spansOfFiles().flatMap(({ first, last = first, offset = 0 }) =>
      [first, last].map((wall) =>
        this.isSorted ? wall - offset + local.offsetAtUtc(wall - offset) : wall,
      ),
    );
    if (walls.length === 0) return { first: Date.now() };
    return { first: Math.min(...walls), last: Math.max(...walls) };
  }
}
