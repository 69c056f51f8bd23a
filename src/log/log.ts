// A document read as a log. Its format is voted on when it is first asked for, so a window that
// shows only text never pays for it.
import { now } from '../system/clock';
import { Directives } from './format/directives';
import { UnparsedLines } from './format/unparsed-lines';
import { syntaxOf } from './syntax';
import { Signal } from '../system/signal';
import {
  type TextBytes,
  FileChangedError,
  blockAt,
  blockCount,
  lineEndLengthBefore,
} from '../text/core/bytes';
import type { Document } from '../text/document';
import { expectScan } from '../text/scan/scanner';
import { Calendar, lacksDate, lacksYear } from './format/calendar';
import { DAY } from './time/civil-time';
import { openingAt, startsWithBanner } from './record/banner';
import type { EntryRecord } from './record/record';
import { usualExtent } from './time/extent';
import { COMMON_FIELDS, nameOfOwnKey, ownKeyOf } from './fields';
import type { LogFormat } from './record/format';
import { type FormatDetection, BYTES_VOTED_ON, voteOnFormat } from './format/vote';
import { type Bound, parseUserTime } from './time/user-time';
import { withoutOutliers } from './time/outliers';
import { RepeatedHours } from './format/repeated-hours';
import { type FormatWarnings, setFormatWarnings } from './format-warnings';
import { spread } from './format/samples';
import { BlockWalker } from './record/walk';
import type { RepeatedHour } from './time/zone';
import type { Template } from './templates/template';

/** How long to wait for more of a pipe before voting, and for the rest of the last entry. */
const WAIT_MS = 250;
/** Growth by this many bytes at once suggests a bulk copy, and not a program that logs as it works. */
const BULK_BYTES = 4096;
const BLOCKS_SAMPLED_FOR_SPAN = 16;
/** A stamp this far from all the others is treated as an outlier. */
const OUTLIER_GAP = 30 * DAY;

/** The earliest and the latest wall time of a log. For a pipe, only `first` is known. */
export interface TimeSpan {
  readonly first: number;
  readonly last?: number;
  /** How far the log's clock is ahead of UTC. */
  readonly offset?: number;
}

interface Decision {
  readonly detection: FormatDetection;
  /** Extends the format's anchors as the text grows. */
  readonly calendar?: Calendar | Directives;
  readonly unparsed: UnparsedLines;
  readonly repeatedHours: RepeatedHours;
  readonly format: LogFormat;
  /** The size of the text that was voted on. */
  readonly size: number;
}

/** Dates come from the log's own directives if it has any, and otherwise from a Calendar. */
function calendarOf(
  format: LogFormat,
  text: TextBytes,
  modifiedAt: number,
  wall: number,
): Decision['calendar'] {
  const [layout] = format.layouts;
  const rules = syntaxOf(layout).directives;
  const directives = rules && new Directives(rules, layout, wall);
  directives?.extend(text);
  return lacksYear(format) && !directives?.hasDate ? new Calendar(format, modifiedAt) : directives;
}

export class Log implements FormatWarnings {
  /** Fires when `isReady`, `isQuiet`, the format or its doubt may have changed. */
  readonly changed: Signal = new Signal();

  /** Whether its lines are of several formats, as those of a merged text are. */
  readonly isMixed: boolean = false;

  /** The `--parse` templates, which add fields to the log's own. */
  templates: readonly Template[] = [];

  private decision?: Decision;
  private wait: 'fresh' | 'waiting' | 'spent' = 'fresh';
  /** The last vote that left a doubt while the text was still arriving. */
  private earlyVote?: Pick<Decision, 'detection' | 'size'>;
  private lineReader?: BlockWalker;
  private grownAt = now();
  private growth = { from: 0, to: 0 };
  private quietTimer?: NodeJS.Timeout;

  /** `linesSampled` reduces the sample, for a quicker vote. */
  constructor(
    private readonly document: Document,
    private readonly linesSampled?: number,
  ) {
    setFormatWarnings(document, this);
    document.origins.startsWithBanner = (offset, earlier) => this.hasBannerAt(offset, earlier);
    document.changed.listen(() => {
      this.grownAt = now();
      const { size } = document.text;
      if (size !== this.growth.to) this.growth = { from: this.growth.to, to: size };
      this.changed.emit();
    });
  }

  /** Whether the format can be detected now: enough text has arrived, or the wait for more is over. */
  get isReady(): boolean {
    const { text, arrival } = this.document;
    if (arrival === 'idle') return true;
    if (text.size >= BYTES_VOTED_ON)
      return arrival === 'piped' || !lacksDate(this.detection.format);
    if (arrival === 'piped' && text.size > 0 && this.wait === 'fresh') {
      this.wait = 'waiting';
      setTimeout(() => {
        this.wait = 'spent';
        this.changed.emit();
      }, WAIT_MS);
    }
    return this.wait === 'spent';
  }

  /**
   * Whether the text has not grown for WAIT_MS, so that no trace is still to come. If it has grown, `changed`
   * fires when the wait ends.
   */
  get isQuiet(): boolean {
    // A pause in unpacking or merging is xpg's own, and says nothing of the log's writer.
    if (this.document.arrival === 'unpacking') return false;
    const left = this.grownAt + WAIT_MS - now();
    clearTimeout(this.quietTimer);
    if (left > 0) this.quietTimer = setTimeout(() => this.changed.emit(), left + 1).unref();
    return left <= 0;
  }

  /** Whether text is arriving in bulk, as when a file is piped in, so that more is worth waiting for. */
  get isStillArriving(): boolean {
    const isBulk = this.growth.to - this.growth.from >= BULK_BYTES;
    return (isBulk || this.document.arrival === 'unpacking') && !this.isQuiet;
  }

  /** The same object is returned for as long as the vote comes out the same. */
  get format(): LogFormat {
    this.refresh();
    return this.decide().format;
  }

  /** Gives the log a new format, so every pass and count over it starts again. */
  setTemplates(templates: readonly Template[]): void {
    if (templates.length === 0 && this.templates.length === 0) return;
    this.templates = templates;
    this.decision = undefined;
    this.changed.emit();
  }

  /** Brings the anchors and the count of unparsed lines up to date with the appended text. */
  refresh(): void {
    const { calendar, repeatedHours, unparsed, format } = this.decide();
    const { arrival, text, isFinal } = this.document;
    unparsed.extend(text, isFinal);
    // A date is worked back from the end of a file, so it waits until that has been unpacked.
    if (arrival === 'unpacking' && calendar instanceof Calendar && lacksDate(format)) return;
    calendar?.extend(text);
    repeatedHours.extend(text);
  }

  /** The first hour that the log is seen to go through twice, as the clocks go back. */
  get firstRepeatedHour(): RepeatedHour | undefined {
    return this.decide().repeatedHours.first;
  }

  get doubt(): string | undefined {
    return this.decision?.detection.doubt;
  }

  /**
   * A warning about a guess that was made from the start of a stream, and that later text has not confirmed.
   */
  get earlyDoubt(): string | undefined {
    const { earlyVote, decision } = this;
    if (!earlyVote || !decision || this.document.text.size === earlyVote.size) return undefined;
    const stampsOf = ({ format }: FormatDetection): string => JSON.stringify(format.stamps);
    const isConfirmed =
      decision.size === this.document.text.size &&
      stampsOf(decision.detection) === stampsOf(earlyVote.detection);
    return isConfirmed
      ? undefined
      : `${earlyVote.detection.doubt} That is a guess from the start of a stream. A plain file is judged as a whole.`;
  }

  get unparsedNote(): string | undefined {
    return this.decision?.detection.refusal ?? this.decision?.unparsed.note;
  }

  /** The names of the fields that the samples show. */
  get fieldNames(): string[] {
    const { format, observed, fieldNames } = this.detection;
    const hasLevels = observed.levels.ranked().length > 0;
    const lacks = (name: string): boolean =>
      (name === 'time' && format.stamps.length === 0) || (name === 'level' && !hasLevels);
    return [...COMMON_FIELDS.filter((name) => !lacks(name)), ...fieldNames.map(nameOfOwnKey)];
  }

  /** Whether most of the entries are JSON. */
  get isJson(): boolean {
    return !!this.format.layouts[0].isJson;
  }

  /** Whether the samples show a field. Only the whole text can tell that a log lacks one. */
  hasField(name: string): boolean {
    if (name === 'source') return true;
    const bare = name.replace(/^\./, '');
    // The built-in `level` does not imply a key `.level`.
    const wanted = `${ownKeyOf(bare) ? bare : name}.`;
    return this.fieldNames.some((known) => `${known}.`.startsWith(wanted));
  }

  /**
   * Parses a time that the user typed, or throws a UserError. For `--until`, `after` is the `--since` bound.
   */
  boundOf(text: string, after?: Bound): Bound {
    return parseUserTime(text, {
      format: this.format,
      span: () => this.span(),
      after,
      now: Date.now(),
    });
  }

  /** Reads the line at an offset. The record holds it until anything else uses the kernel. */
  readLine(
    offset: number,
    format: LogFormat = this.format,
  ): { record: EntryRecord; startsEntry: boolean } {
    const { text, index } = this.document;
    if (this.lineReader?.format !== format) this.lineReader = new BlockWalker(text, format);
    const line =
      format.anchors.length > 1 ? index.startsUpTo(blockAt(text, offset), offset) - 1 : 0;
    return this.lineReader.readAt(text, offset, index.startAfter(offset) ?? text.size, line);
  }

  /** Whether the entry that starts at an offset cannot be read until more lines have been written. */
  isCutShort(offset: number): boolean {
    const { record } = this.readLine(offset);
    record.level();
    record.fields();
    record.parser.findMessage();
    return (this.lineReader as BlockWalker).reachedEnd;
  }

  /** Visits the stamped entries of up to `blocks` blocks from across the log, in order. */
  sampleEntries(blocks: number, visit: (record: EntryRecord, block: number) => void): void {
    const { text } = this.document;
    const walker = new BlockWalker(text, this.format);
    for (const block of spread(0, blockCount(text), blocks))
      walker.sample(block, (record) => visit(record, block));
  }

  span(): TimeSpan {
    const modifiedAt = this.document.origins.newestFile?.modifiedAt;
    const sampled: number[] = [];
    let offset: number | undefined;
    this.sampleEntries(modifiedAt === undefined ? 1 : BLOCKS_SAMPLED_FOR_SPAN, (record) => {
      sampled.push(record.wall());
      offset = record.wall() - record.time();
    });
    const walls = withoutOutliers(sampled, (modifiedAt ?? Date.now()) + (offset ?? 0));
    if (walls.length === 0) return { first: Date.now(), offset };
    const { from, to } = usualExtent(Float64Array.from(walls).sort(), () => 1, OUTLIER_GAP);
    if (modifiedAt !== undefined) return { first: from, last: to, offset };
    return { first: walls.find((wall) => wall >= from && wall <= to) as number, offset };
  }

  /** Whether the file at `offset` starts with a banner. Gives undefined until its first line is whole. */
  private hasBannerAt(offset: number, earlierOffset: number): boolean | undefined {
    const { text, index, isFinal } = this.document;
    const own = openingAt(text, offset);
    if (own === '') return false;
    const isOpen = index.startAfter(offset) === text.size && !lineEndLengthBefore(text, text.size);
    if (isOpen && !isFinal) return undefined;
    const { record, startsEntry } = this.readLine(offset);
    return !startsEntry && startsWithBanner(record, own, openingAt(text, earlierOffset));
  }

  /** The format, with the evidence for it. */
  get detection(): FormatDetection {
    return this.decide().detection;
  }

  private decide(): Decision {
    const { text, origins, isFinal, arrival } = this.document;
    const old = this.decision;
    const isStale =
      old &&
      old.size < BYTES_VOTED_ON &&
      text.size > old.size &&
      (isFinal || old.size < 16_384 || text.size >= Math.min(BYTES_VOTED_ON, 2 * old.size));
    if (old && !isStale) return old;
    expectScan(text.size);
    const { zone, syntax, modifiedAt = Date.now() } = origins.newestFile ?? {};
    let detection: FormatDetection;
    try {
      detection = voteOnFormat(
        text,
        { zone, syntax },
        modifiedAt,
        this.linesSampled,
        this.templates,
      );
    } catch (error) {
      // A stream may have dropped its start, and then the earlier vote stands.
      if (!old || !(error instanceof FileChangedError)) throw error;
      ({ detection } = old);
    }
    if (detection.doubt && arrival !== 'idle') this.earlyVote = { detection, size: text.size };
    if (old && JSON.stringify(detection.format) === JSON.stringify(old.detection.format))
      return (this.decision = { ...old, detection, size: text.size });
    // This anchor supplies the year for a stray stamp that lacks one. It is set two days early, so that it
    // precedes any repeated hour in the log.
    const wall = (detection.firstWall ?? modifiedAt) - 2 * DAY;
    const calendar = calendarOf(detection.format, text, modifiedAt, wall);
    const format = { ...detection.format, anchors: calendar?.anchors ?? [{ position: 0, wall }] };
    const repeatedHours = new RepeatedHours(format);
    const unparsed = new UnparsedLines(format);
    this.decision = { detection, calendar, repeatedHours, unparsed, format, size: text.size };
    if (detection.doubt) queueMicrotask(() => this.changed.emit());
    return this.decision;
  }
}

const logs = new WeakMap<Document, Log>();

export function logOf(document: Document): Log {
  let log = logs.get(document);
  if (!log) logs.set(document, (log = new Log(document)));
  return log;
}

/** Supplies the log of a document whose format is known without a vote. */
export function setLogOf(document: Document, log: Log): void {
  logs.set(document, log);
}
