// Kubernetes' files of a container's output: `2026-03-01T14:05:30.123456789Z stdout F payload`.
import { SPACE, endOfWord, find, isDigit } from '../line/ascii';
import type { Stamp } from '../time/stamp';
import { ISO_NOTATION } from '../time/stamp-shapes';
import { type EnvelopeLayout, EnvelopeParser } from './envelope/envelope-parser';
import { detectSinglePayload } from './envelope/payload-vote';
import { type PayloadSpan, CONTAINER_REACH, STREAM_LENGTH } from './envelope/stream';
import { shareOfLines } from './evidence';
import type { Syntax } from './syntax';

const SHORTEST_STAMP = 20;
const PARTIAL = 0x50;
const FULL = 0x46;

class CriParser extends EnvelopeParser {
  unwrap(start: number, end: number, into: PayloadSpan, isRead: boolean): boolean {
    const { bytes } = this;
    const stream = find(bytes, SPACE, start + SHORTEST_STAMP, end) + 1;
    const tag = stream + STREAM_LENGTH + 1;
    const isTagged =
      tag < end && bytes[tag - 1] === SPACE && (bytes[tag] === FULL || bytes[tag] === PARTIAL);
    if (!isTagged || !isDigit(bytes[start]) || bytes[stream] !== 0x73) return false;
    into.senderStart = stream;
    into.senderEnd = tag - 1;
    into.isPartial = bytes[tag] === PARTIAL;
    into.start = Math.min(end, endOfWord(bytes, tag, end) + 1);
    into.end = end;
    if (isRead) this.fields.addNamed('stream', stream, tag - 1);
    return true;
  }

  protected override get mayHaveParts(): boolean {
    return true;
  }

  protected ownStamp(): Stamp | undefined {
    return this.finder.readAt(ISO_NOTATION, this.start, this.end) ? this.finder.stamp : undefined;
  }

  protected override stampOfOther(start: number, end: number): Stamp | undefined {
    return this.otherFinder.readAt(ISO_NOTATION, start, end) ? this.otherFinder.stamp : undefined;
  }
}

export const cri: Syntax<EnvelopeLayout> = {
  name: 'cri',
  detect(sample, isForced) {
    const share = sample.shareOf(/^\d{4}-\S{15,30} std(out|err) [FP]\b/);
    if (share < 0.5 && !isForced) return undefined;
    const own = { syntax: 'cri', stamps: [{ notation: ISO_NOTATION }], reach: CONTAINER_REACH };
    const evidence = shareOfLines(share, 'start with a time, a stream and F or P');
    return detectSinglePayload(sample, own, evidence);
  },
  parser: (layout, workspace) => new CriParser(layout, workspace),
};
