// Docker's json-file: `{"log":"payload\n","stream":"stdout","time":"2026-03-01T14:05:30.5Z"}`.
import { CR, LF } from '../../text/core/bytes';
import { BLOCK_SIZE, Region, kernel } from '../../text/kernel/kernel';
import { COLON, COMMA, OPEN_BRACE, QUOTE, SPACE } from '../line/ascii';
import { type Key, ValueKind, keyOf } from '../line/field-list';
import type { Stamp } from '../time/stamp';
import type { StampPlace } from '../time/stamp-finder';
import { ISO_NOTATION } from '../time/stamp-shapes';
import { type EnvelopeLayout, EnvelopeParser } from './envelope/envelope-parser';
import { detectSinglePayload } from './envelope/payload-vote';
import { type PayloadSpan, CONTAINER_REACH, STREAM_LENGTH } from './envelope/stream';
import { shareOfLines } from './evidence';
import { dropColours } from './envelope/unescaping';
import { voteOnKeys } from './keyed/key-vote';
import type { LineSample, Syntax } from './syntax';

interface DockerLayout extends EnvelopeLayout {
  /** Whether payloads keep their line ends, so that one without is partial. Collectors may strip them. */
  readonly keepsLineEnds?: boolean;
}

const LOG_KEY = Buffer.from('"log":');
const STREAM_KEY = Buffer.from('"stream":');
const OWN_STAMP: StampPlace = { notation: ISO_NOTATION, key: 'time' };
const LOG = keyOf('log');

class DockerParser extends EnvelopeParser<DockerLayout> {
  private readonly simd = kernel();
  private readonly memory = new DataView(this.bytes.buffer);
  private readonly timeKey: Key = keyOf(this.layout.stamps[0].key ?? '');
  private readonly quotedTimeKey: Buffer = Buffer.from(`"${this.timeKey.name}":`);

  unwrap(start: number, end: number, into: PayloadSpan, isRead: boolean): boolean {
    const { bytes, simd } = this;
    const value =
      bytes[start] === OPEN_BRACE ? this.valueOfKey(LOG_KEY, start + 1, start, end) : -1;
    if (value < 0) return false;
    const { scratch } = this.workspace;
    into.start = isRead ? scratch.top : Region.rawBeside;
    into.end = simd.unescapeJson(
      value,
      Math.min(end, value + (isRead ? Math.min(BLOCK_SIZE, scratch.room) : BLOCK_SIZE)),
      into.start,
    );
    const closing = simd.unescapedUpTo();
    into.senderStart = this.valueOfKey(STREAM_KEY, closing + 2, start, end);
    into.senderEnd = into.senderStart + STREAM_LENGTH;
    if (into.senderStart < 0) return false;
    const hasLineEnd = into.end > into.start && bytes[into.end - 1] === LF;
    into.isPartial = !hasLineEnd && !!this.layout.keepsLineEnds;
    if (hasLineEnd) into.end -= into.end - 2 >= into.start && bytes[into.end - 2] === CR ? 2 : 1;
    if (simd.unescapedCodes()) dropColours(into);
    bytes[into.end] = LF;
    if (!isRead) return true;
    scratch.top = into.end + 1;
    return this.listOwn(start, value, closing, end);
  }

  override builtInFields(): [name: string, index: number][] {
    const indexOf = (key: Key): number => this.fields.find(key, this.firstField);
    return [['time', indexOf(this.timeKey)], ['message', indexOf(LOG)], ...super.builtInFields()];
  }

  protected override get mayHaveParts(): boolean {
    return true;
  }

  protected ownStamp(): Stamp | undefined {
    const { fields, finder } = this;
    const index = fields.find(this.timeKey, this.firstField);
    return index >= 0 &&
      finder.readAt(
        this.layout.stamps[0].notation,
        fields.valueStart(index),
        fields.valueEnd(index),
      )
      ? finder.stamp
      : undefined;
  }

  protected override stampOfOther(start: number, end: number): Stamp | undefined {
    const { otherFinder } = this;
    const value = this.valueOfKey(this.quotedTimeKey, start, start, end);
    const isRead = value >= 0 && otherFinder.readAt(this.layout.stamps[0].notation, value, end);
    return isRead ? otherFinder.stamp : undefined;
  }

  /**
   * Where the string value of a key starts, or -1. `usual` is where Docker puts the key, and is tried first.
   */
  private valueOfKey(key: Buffer, usual: number, start: number, end: number): number {
    const { bytes, memory } = this;
    let at = usual;
    if (memory.getInt32(at, true) !== key.readInt32LE(0) || bytes[at + key.length - 1] !== COLON) {
      at = start + bytes.subarray(start, end).indexOf(key);
      if (at < start) return -1;
    }
    at += key.length + Number(bytes[at + key.length] === SPACE);
    return at < end && bytes[at] === QUOTE ? at + 1 : -1;
  }

  /**
   * The payload is most of a line. If it is the first member, only the members after it are parsed as JSON.
   */
  private listOwn(start: number, value: number, closing: number, end: number): boolean {
    const { bytes, fields } = this;
    if (value > start + LOG_KEY.length + 3 || bytes[closing + 1] !== COMMA)
      return fields.addJson(start, end);
    fields.addNamed('log', value, closing, ValueKind.escaped);
    bytes[closing + 1] = OPEN_BRACE;
    const isWhole = fields.addJson(closing + 1, end);
    bytes[closing + 1] = COMMA;
    return isWhole;
  }
}

/** A collector may give the time another key or shape. A nested time is the container's, and is ignored. */
function stampOf(sample: LineSample): StampPlace {
  const timed = sample.lines.filter((line) => /"time": ?"\d{4}-/.test(line.toString('latin1')));
  if (2 * timed.length >= sample.lines.length) return OWN_STAMP;
  const { stamps } = voteOnKeys(sample, { syntax: 'json' }).layout;
  return stamps.find(({ key = '' }) => key !== LOG.name && !key.includes('.')) ?? OWN_STAMP;
}

export const docker: Syntax<DockerLayout> = {
  name: 'docker',
  detect(sample, isForced) {
    const lines = sample.lines.filter(
      (line) =>
        line[0] === OPEN_BRACE &&
        line.includes(LOG_KEY) &&
        /"stream": ?"std/.test(line.toString('latin1')),
    );
    const share = lines.length / Math.max(1, sample.lines.length);
    if (share < 0.5 && !isForced) return undefined;
    const keepsLineEnds = lines.some((line) => /\\n" ?[,}]/.test(line.toString('latin1')));
    return detectSinglePayload(
      sample,
      {
        syntax: 'docker',
        stamps: [stampOf(sample)],
        isJson: true,
        keepsLineEnds,
        reach: CONTAINER_REACH,
      },
      shareOfLines(share, 'are JSON with the keys "log" and "stream"'),
    );
  },
  parser: (layout, workspace) => new DockerParser(layout, workspace),
};
