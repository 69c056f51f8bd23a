// A document read as a log. Its format is voted on when it is first asked for, so a window that
// shows only text never pays for it.
import { Signal } from '../system/signal';
import { blockAt, blockCount } from '../text/core/bytes';
import type { Document } from '../text/document';
import { expectScan } from '../text/scan/scanner';
import { Calendar, lacksDate, lacksYear } from './format/calendar';
import { DAY } from './time/civil-time';
import type { EntryRecord } from './record/record';
import { usualExtent } from './time/extent';
import { COMMON_FIELDS, nameOfOwnKey, ownKeyOf } from './fields';
import type { LogFormat } from './record/format';
import { type Verdict, voteOnFormat } from './format/vote';
import { type Bound, parseMoment } from './time/moment';
import { withoutOdd } from './time/odd-stamps';
import { RepeatedHours } from './format/repeated-hours';
import { samplesOf, spread } from './format/samples';
import { BlockWalker } from './record/walk';
import type { RepeatedHour } from './time/zone';

/** A vote on so much text is final. With less, it is taken again as the text grows. */
const ENOUGH_BYTES = 1 << 20;
/** A pipe that has less than that is waited for so long. */
const PATIENCE_MS = 250;
const BLOCKS_SAMPLED_FOR_SPAN = 16;
/** A stamp that lies so far beyond all the others is a mistake. */
const LONELY_GAP = 30 * DAY;

/** The earliest and the latest time on a log's own clock. A pipe has only its first. */
export interface TimeSpan {
  readonly first: number;
  readonly last?: number;
  /** How far that clock is ahead of UTC. */
  readonly offset?: number;
}

interface Decision {
  readonly verdict: Verdict;
  readonly calendar?: Calendar;
  readonly repeatedHours: RepeatedHours;
  readonly format: LogFormat;
  /** The size of the text that was voted on. */
  readonly size: number;
}

export class Log {
  /** It may have become ready. */
  readonly changed: Signal = new Signal();

  /** Whether its lines are of several formats, as those of a merged text are. */
  readonly isMixed: boolean = false;

  private decision?: Decision;
  private patience: 'fresh' | 'waiting' | 'spent' = 'fresh';
  private lineReader?: BlockWalker;

  /** Fewer lines than usual may be sampled, for a quicker vote. */
  constructor(
    private readonly document: Document,
    private readonly linesSampled?: number,
  ) {
    document.changed.listen(() => this.changed.emit());
  }

  /** Whether there is enough of the text to go by, or no more is worth waiting for. */
  get isReady(): boolean {
    const { text, arrival } = this.document;
    if (arrival === 'idle') return true;
    if (text.size >= ENOUGH_BYTES) return arrival === 'piped' || !lacksDate(this.verdict.format);
    if (arrival === 'piped' && text.size > 0 && this.patience === 'fresh') {
      this.patience = 'waiting';
      setTimeout(() => {
        this.patience = 'spent';
        this.changed.emit();
      }, PATIENCE_MS);
    }
    return this.patience === 'spent';
  }

  /** It stays the same object for as long as the vote comes out the same. */
  get format(): LogFormat {
    this.keepUp();
    return this.decide().format;
  }

  /** Carries the calendar on into the text that has been added. */
  keepUp(): void {
    const { calendar, repeatedHours, format } = this.decide();
    const { arrival, text } = this.document;
    // A date is worked back from the end of a file, so it waits until that has been unpacked.
    if (arrival === 'unpacking' && lacksDate(format)) return;
    calendar?.extend(text);
    repeatedHours.extend(text);
  }

  /** The first hour that the log is seen to go through twice, as the clocks go back. */
  get firstRepeatedHour(): RepeatedHour | undefined {
    return this.decide().repeatedHours.first;
  }

  /** What the user should be told of a guess, once a vote has been taken. */
  get doubt(): string | undefined {
    return this.decision?.verdict.doubt;
  }

  /** The names of the fields that it is known to have. */
  get fieldNames(): string[] {
    const { format, hasLevels, fieldNames } = this.verdict;
    const lacks = (name: string): boolean =>
      (name === 'time' && format.stamps.length === 0) || (name === 'level' && !hasLevels);
    return [...COMMON_FIELDS.filter((name) => !lacks(name)), ...fieldNames.map(nameOfOwnKey)];
  }

  /** Whether most of its entries are JSON, which is hard to read as it stands. */
  get isJson(): boolean {
    return this.format.layout.syntax === 'json';
  }

  /** Whether the samples show a field. Only the whole text can tell that a log lacks one. */
  hasField(name: string): boolean {
    const bare = name.replace(/^\./, '');
    // That a log has `level` does not mean that it has `.level`.
    const wanted = `${ownKeyOf(bare) ? bare : name}.`;
    return this.fieldNames.some((known) => `${known}.`.startsWith(wanted));
  }

  /** Places a typed time. `after` is a `--since` that came before it. It throws a UserError. */
  boundOf(text: string, after?: Bound): Bound {
    return parseMoment(text, {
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

  /** Visits the entries that have stamps, in so many blocks from across the log, in the log's order. */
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
    const walls = withoutOdd(sampled, (modifiedAt ?? Date.now()) + (offset ?? 0));
    if (walls.length === 0) return { first: Date.now(), offset };
    const { from, to } = usualExtent(Float64Array.from(walls).sort(), () => 1, LONELY_GAP);
    if (modifiedAt !== undefined) return { first: from, last: to, offset };
    return { first: walls.find((wall) => wall >= from && wall <= to) as number, offset };
  }

  private get verdict(): Verdict {
    return this.decide().verdict;
  }

  private decide(): Decision {
    const { text, origins, isFinal } = this.document;
    const old = this.decision;
    const isStale =
      old &&
      old.size < ENOUGH_BYTES &&
      text.size > old.size &&
      (isFinal || old.size < 16_384 || text.size >= 2 * old.size);
    if (old && !isStale) return old;
    expectScan(text.size);
    const { zone, modifiedAt = Date.now() } = origins.newestFile ?? {};
    const verdict = voteOnFormat(samplesOf(text, this.linesSampled), zone, modifiedAt);
    if (old && JSON.stringify(verdict.format) === JSON.stringify(old.verdict.format))
      return (this.decision = { ...old, verdict, size: text.size });
    const calendar = lacksYear(verdict.format)
      ? new Calendar(verdict.format, modifiedAt)
      : undefined;
    const format = { ...verdict.format, anchors: calendar?.anchors ?? [{ position: 0, wall: 0 }] };
    const repeatedHours = new RepeatedHours(format);
    this.decision = { verdict, calendar, repeatedHours, format, size: text.size };
    if (verdict.doubt) queueMicrotask(() => this.changed.emit());
    return this.decision;
  }
}

const logs = new WeakMap<Document, Log>();

export function logOf(document: Document): Log {
  let log = logs.get(document);
  if (!log) logs.set(document, (log = new Log(document)));
  return log;
}

/** This is for a document whose format is known without a vote. */
export function setLogOf(document: Document, log: Log): void {
  logs.set(document, log);
}
