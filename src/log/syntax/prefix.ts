// The prefix that tools such as Compose and kubectl put before each line: its sender, a stamp, or both.
import { KEY_BYTES } from '../line/field-list';
import { Level, LevelWord } from '../levels/levels';
import {
  CLOSE_BRACKET,
  OPEN_BRACKET,
  SLASH,
  SPACE,
  TAB,
  BAR,
  find,
  isBlank,
  skipBlanks,
} from '../line/ascii';
import { Tally } from '../line/tally';
import type { Stamp } from '../time/stamp';
import { ISO_NOTATION } from '../time/stamp-shapes';
import { type EnvelopeLayout, EnvelopeParser } from './envelope/envelope-parser';
import { detectMixedPayloads, payloadsOf } from './envelope/payload-vote';
import { type PayloadSpan, CONTAINER_REACH } from './envelope/stream';
import { shareOfLines } from './evidence';
import type { Detection, LineSample, Syntax } from './syntax';

/** How a prefix writes its sender: `names`, separated by the byte `between`. An empty name makes no field. */
interface Sender {
  readonly names: readonly string[];
  readonly opener?: number;
  readonly between?: number;
  /** The byte that ends the sender, perhaps after blanks. */
  readonly closer?: number;
  /** The sender is too ambiguous to detect unless a stamp follows it. */
  readonly needsStamp?: boolean;
}

interface PrefixLayout extends EnvelopeLayout {
  readonly sender: Sender;
  readonly hasStamp: boolean;
  /** The senders whose lines have no stamps of their own, so that each line is an entry. */
  readonly unstamped?: readonly string[];
}

const SENDERS: readonly (Sender & { readonly start: RegExp })[] = [
  // Compose writes `web-1  | `, and Swarm `shop_web.1.x9k2@node-1  | `.
  { start: /^\d{0,3}[a-z][\w.@-]* +\|( |$)/, names: ['container'], closer: BAR },
  // kubectl writes `[pod/api-7d9/app] `.
  {
    start: /^\[\w+\/[\w.-]+\/[\w.-]+\] /,
    names: ['', 'pod', 'container'],
    opener: OPEN_BRACKET,
    between: SLASH,
    closer: CLOSE_BRACKET,
  },
  // stern writes `api-7d9 app `, perhaps after a namespace.
  {
    start: /^\d{0,3}[a-z][\w.]*-[\w.-]+ \d{0,3}[a-z][\w.-]* (?![a-z][\w.-]* )/,
    names: ['pod', 'container'],
    between: SPACE,
  },
  {
    start: /^[a-z][\w-]* \d{0,3}[a-z][\w.]*-[\w.-]+ \d{0,3}[a-z][\w.-]* /,
    names: ['namespace', 'pod', 'container'],
    between: SPACE,
  },
  // `gh run view --log` writes a job and its step, each before a tab.
  {
    start: /^[^\t]+\t[^\t]+\t(\xef\xbb\xbf)?/,
    names: ['job', 'step'],
    between: TAB,
    needsStamp: true,
  },
  // With --timestamps alone there is no sender.
  { start: /^/, names: [], needsStamp: true },
];
/** Matches the stamp that a tool adds, which has nine digits of fraction, or seven from `gh`. */
const stampOf = (fewestDigits: number): string =>
  String.raw`\d{4}-\d\d-\d\dT[\d:]{8}\.\d{${fewestDigits},9}(Z|[-+][\d:]{5}) `;
const BYTE_ORDER_MARK = Buffer.from('\ufeff');

class PrefixParser extends EnvelopeParser<PrefixLayout> {
  unwrap(start: number, end: number, into: PayloadSpan, isRead: boolean): boolean {
    const { bytes, layout } = this;
    const { names, opener, between, closer } = layout.sender;
    let at = (into.senderStart = start);
    if (opener !== undefined && bytes[at++] !== opener) return false;
    for (let index = 0; index < names.length; index++) {
      if (index > 0 && bytes[at++] !== between) return false;
      const name = at;
      if (between === TAB) at = find(bytes, TAB, at, end);
      else while (at < end && KEY_BYTES[bytes[at]] === 1) at++;
      if (at === name) return false;
      if (isRead && names[index]) this.fields.addNamed(names[index], name, at);
    }
    into.senderEnd = at;
    if (closer !== undefined && bytes[(at = skipBlanks(bytes, at, end) + 1) - 1] !== closer)
      return false;
    if (at > start && at < end && !isBlank(bytes[at++])) return false;
    // A tool that joins files leaves the byte order mark that each began with.
    if (bytes[at] === BYTE_ORDER_MARK[0] && layout.hasStamp) at += BYTE_ORDER_MARK.length;
    const finder = isRead ? this.finder : this.otherFinder;
    if (layout.hasStamp && !finder.readAt(ISO_NOTATION, at, end)) return false;
    into.start = Math.min(end, layout.hasStamp ? finder.end + 1 : at);
    into.end = end;
    return true;
  }

  senderName(): string {
    return this.bytes.toString('latin1', this.span.senderStart, this.span.senderEnd);
  }

  protected ownStamp(): Stamp | undefined {
    return this.layout.hasStamp ? this.finder.stamp : undefined;
  }

  protected override stampOfOther(): Stamp | undefined {
    return this.layout.hasStamp ? this.otherFinder.stamp : undefined;
  }

  protected override isRestOfEntry(): boolean {
    const { unstamped } = this.layout;
    if (!unstamped) return false;
    return this.bytes[this.span.start] <= SPACE || !unstamped.includes(this.senderName());
  }
}

/** Whether the senders are words such as `info` and `error`. One alone may be a name, such as `alert`. */
function areLevels(senders: Tally<string>): boolean {
  const word = new LevelWord();
  const levels = new Set<number>();
  let margin = 0;
  for (const sender of senders.ranked()) {
    const [level] = sender
      .split(' ')
      .filter((name) => /^[a-z]+$/.test(name))
      .flatMap((name) => word.read(Buffer.from(name), 0, name.length) || []);
    if (level) levels.add(level);
    margin += (level ? 1 : -1) * senders.of(sender);
  }
  return margin > 0 && (levels.size > 1 || levels.has(Level.info));
}

/** Tries one kind of prefix. An ambiguous one is accepted only if logs of a known kind follow it. */
function layoutWith(
  sample: LineSample,
  { start, ...sender }: (typeof SENDERS)[number],
  isForced: boolean,
): Detection<PrefixLayout> | undefined {
  const share = sample.shareOf(start);
  if (share < (isForced ? Number.MIN_VALUE : 0.6)) return undefined;
  const stamp = stampOf(sender.between === TAB ? 7 : 9);
  const hasStamp = sample.shareOf(new RegExp(start.source.replace(/\(\?!.*/, '') + stamp)) >= 0.9;
  if (sender.needsStamp && !hasStamp) return undefined;
  const own = {
    syntax: 'prefix',
    stamps: hasStamp ? [{ notation: ISO_NOTATION }] : [],
    sender,
    hasStamp,
    reach: sender.names.length > 0 ? CONTAINER_REACH : undefined,
  };
  const payloads = payloadsOf(sample, own);
  if (payloads.length === 0) return undefined;
  const { layout, ...found } = detectMixedPayloads(sample, own, payloads);
  const lines = new Tally<string>();
  const fitting = new Tally<string>();
  let total = 0;
  sample.eachLine(layout, (parser: PrefixParser) => {
    if (!parser.ownsLine || parser.bytes[parser.span.start] <= SPACE) return;
    lines.add(parser.senderName());
    if (parser.isBare) return;
    fitting.add(parser.senderName());
    total++;
  });
  const isMarked =
    sender.between === TAB ||
    (sender.closer !== undefined &&
      (sender.opener !== undefined || lines.ranked().every((name) => /[-_]\d+$|@/.test(name))));
  if (!isMarked && !isForced && (total < 0.3 * payloads.length || areLevels(lines)))
    return undefined;
  const unstamped = lines.ranked().filter((name) => fitting.of(name) < 0.1 * lines.of(name));
  const parts = [...sender.names.filter(Boolean), ...(hasStamp ? ['time'] : [])];
  const evidence = shareOfLines(share, `start with a ${parts.join(' and a ')}`);
  return { ...found, layout: { ...layout, unstamped }, evidence };
}

export const prefix: Syntax<PrefixLayout> = {
  name: 'prefix',
  detect: (sample, isForced = false) =>
    SENDERS.reduce<ReturnType<typeof layoutWith>>(
      (found, sender) => found ?? layoutWith(sample, sender, isForced),
      undefined,
    ),
  parser: (layout, workspace) => new PrefixParser(layout, workspace),
};
