// Works out a log's format from samples of its lines.
import { Region, kernel } from '../../text/kernel/kernel';
import { OPEN_BRACE } from '../line/ascii';
import { EntryRecord } from '../record/record';
import type { HeaderPart, LevelPlace, LogFormat } from '../record/format';
import { PLAIN_FORMAT } from '../record/format';
import { HEADER_PARTS, skipPart } from '../line/header';
import { Level, LevelWord } from '../levels/levels';
import { ValueKind, keyOf } from '../line/field-list';
import { StampVote } from '../time/stamp-vote';
import { isZone } from '../time/zone';

export interface Verdict {
  /** It has no anchors yet. */
  readonly format: LogFormat;
  readonly doubt?: string;
  /** The log's own fields that the samples hold, the commonest first. */
  readonly fieldNames: readonly string[];
  readonly hasLevels: boolean;
}

type Samples = readonly (readonly Buffer[])[];

/** These cover pino, bunyan, zap, logrus, slog, Serilog, ECS, GELF, docker, journald and others. */
const LEVEL_KEYS =
  /^(level|lvl|severity|log\.level|level_?name|@l|log_?level|priority|s|severity_?text|l|sev|record\.level\.name)$/i;
const MESSAGE_KEYS =
  'msg message @m short_message messagetemplate renderedmessage @mt log event text body fields.message record.message m'.split(
    ' ',
  );
const MOST_LEVEL_COLUMNS = 12;
const MOST_HEADER_PARTS = 5;
const LONGEST_ZONE = 40;
const MOST_MEMBERS_SAMPLED = 200;

/** Calls `visit` with the record on each sampled line that starts an entry, and returns how many do. */
function eachEntry(
  samples: Samples,
  format: LogFormat,
  visit: (record: EntryRecord, number: number, next: Buffer) => void,
): number {
  const record = new EntryRecord(format);
  let count = 0;
  for (const lines of samples) {
    lines.forEach((line, index) => {
      const next = lines[index + 1] ?? Buffer.alloc(0);
      kernel().bytes.set(line, Region.plain);
      kernel().bytes[Region.plain + line.length] = 0x0a;
      record.peekNextLine = (): Buffer => next;
      if (record.read(Region.plain, Region.plain + line.length)) visit(record, count++, next);
    });
  }
  return count;
}

class Tally<Item> {
  private readonly counts = new Map<Item, number>();

  add(item: Item): void {
    this.counts.set(item, this.of(item) + 1);
  }

  of(item: Item): number {
    return this.counts.get(item) ?? 0;
  }

  /** The items that were added at least so often, the commonest first. */
  ranked(fewest: number = 1): Item[] {
    return [...this.counts.keys()]
      .filter((item) => this.of(item) >= fewest)
      .sort((a, b) => this.of(b) - this.of(a));
  }
}

function keyedSyntaxOf(lines: readonly Buffer[]): 'json' | 'logfmt' | undefined {
  const heads = lines
    .map((line) => line.toString('latin1', 0, 120))
    .filter((head) => /^\S/.test(head));
  const share = (test: (head: string) => boolean): number =>
    heads.filter(test).length / Math.max(1, heads.length);
  if (share((head) => head.charCodeAt(0) === OPEN_BRACE && /^\{\s*"/.test(head)) >= 0.34)
    return 'json';
  return share((head) => /^[\w.@-]+=("[^"]*"|\S*( \d[\d:.,]+)?) +[\w.@-]+=/.test(head)) >= 0.5
    ? 'logfmt'
    : undefined;
}

function voteOnKeys(
  samples: Samples,
  base: LogFormat,
  modifiedAt: number,
): Pick<Verdict, 'format' | 'doubt'> {
  const stamps = new StampVote(modifiedAt);
  const keys = new Tally<string>();
  eachEntry(samples, base, (record, number) => {
    const fields = record.fields();
    for (let index = 0; index < Math.min(fields.count, MOST_MEMBERS_SAMPLED); index++) {
      if (fields.kind(index) >= ValueKind.object) continue;
      const name = fields.name(index);
      keys.add(name);
      stamps.addKeyed(
        number,
        name,
        record.bytes,
        fields.valueStart(index),
        record.stampLimit(index),
      );
    }
  });
  const rank = (name: string): number => MESSAGE_KEYS.indexOf(name.toLowerCase());
  const messageKeys = keys
    .ranked()
    .filter((name) => rank(name) >= 0)
    .sort((a, b) => rank(a) - rank(b));
  const levelsUnder = (key: string): number => {
    let count = 0;
    eachEntry(
      samples,
      { ...base, level: { key } },
      (record) => (count += Number(record.level() !== Level.none)),
    );
    return count;
  };
  const key = keys
    .ranked()
    .find((name) => LEVEL_KEYS.test(name) && levelsUnder(name) >= keys.of(name) / 2);
  const { stamps: places, doubt } = stamps.choose();
  const level = { key: key ?? (places[0]?.key === '@t' ? '@l' : 'level') };
  return {
    format: {
      ...base,
      stamps: places,
      level,
      messageKeys: messageKeys.length > 0 ? messageKeys : ['msg', 'message'],
    },
    doubt,
  };
}

/** A named layout must fit most entries. */
function voteOnLayout(samples: Samples, format: LogFormat): LogFormat {
  if (format.stamps.length === 0) return format;
  const directive = samples[0].map((line) => /^#Fields:(.*)/.exec(line.toString())).find(Boolean);
  if (directive) return { ...format, syntax: 'w3c', columnNames: directive[1].trim().split(/\s+/) };
  const word = new LevelWord();
  for (const [syntax, name] of [
    ['access', 'status'],
    ['syslog', 'program'],
  ] as const) {
    const key = keyOf(name);
    let fitting = 0;
    const count = eachEntry(samples, { ...format, syntax }, (record) => {
      const fields = record.fields();
      const index = fields.find(key);
      if (index < 0 || index > 6) return;
      // `INFO Shelf: started` has the look of a host and a program.
      const { bytes } = record;
      const isHost = /^[\w][\w.:@/-]*$/.test(fields.text(0)) && !/^\d+$/.test(fields.text(0));
      const hasLevel = [0, index].some(
        (each) => word.read(bytes, fields.valueStart(each), fields.valueEnd(each)) !== Level.none,
      );
      fitting += Number(syntax === 'access' || (isHost && !hasLevel));
    });
    if (fitting >= count * 0.6) return { ...format, syntax };
  }
  return format;
}

function voteOnLevel(samples: Samples, format: LogFormat): LevelPlace {
  const word = new LevelWord();
  const columns = new Tally<number>();
  let onNextLine = 0;
  const count = eachEntry(samples, format, (record, _number, next) => {
    record.eachColumn((start, end, index) => {
      if (word.read(record.bytes, start, end) !== Level.none) {
        columns.add(index);
        // A word is better evidence than a letter, which may be anything.
        if (!word.isLetter) columns.add(index);
      }
      return index >= MOST_LEVEL_COLUMNS;
    });
    const label = /^[A-Z]+:/.exec(next.toString('latin1', 0, 20))?.[0] ?? '';
    onNextLine += Number(word.read(next, 0, label.length) !== Level.none);
  });
  const [column] = columns.ranked(Math.max(2, count * 0.7));
  if (column !== undefined) return { column };
  return format.stamps.length > 0 && onNextLine > count * 0.6 ? { isOnNextLine: true } : {};
}

/** Takes one kind of column after another, for as long as nearly every message starts with it. */
function voteOnHeader(samples: Samples, format: LogFormat): HeaderPart[] {
  const header: HeaderPart[] = [];
  while (header.length < MOST_HEADER_PARTS) {
    const parts = new Tally<HeaderPart>();
    const count = eachEntry(samples, { ...format, header }, (record) => {
      record.message();
      for (const part of HEADER_PARTS)
        if (skipPart(part, record.bytes, record.messageStart, record.messageEnd) >= 0)
          parts.add(part);
    });
    const part = HEADER_PARTS.find((each) => parts.of(each) >= Math.max(2, count * 0.9));
    // After a dash that follows other columns, only brackets can be more of the header.
    const isPastDash = header.length > 1 && header.at(-1) === 'dash';
    if (!part || (isPastDash && part !== 'bracketed')) break;
    header.push(part);
    // A logger's name is the last thing before a message.
    if (part === 'labelled') break;
  }
  return header;
}

/** Some logs name a place after each stamp, such as `Europe/Paris`. */
function voteOnZone(samples: Samples, format: LogFormat): string | undefined {
  const names = new Tally<string>();
  const count = eachEntry(samples, format, ({ bytes, hasStamp, stampEnd, end }) => {
    const after = bytes.toString('latin1', stampEnd, Math.min(end, stampEnd + LONGEST_ZONE));
    const name = /^ ([A-Z][a-z]+\/[\w/-]+)/.exec(after)?.[1];
    if (hasStamp && name) names.add(name);
  });
  return names.ranked(count * 0.9).find(isZone) ?? format.zone;
}

function voteOnColumns(
  samples: Samples,
  base: LogFormat,
  modifiedAt: number,
): Pick<Verdict, 'format' | 'doubt'> {
  const vote = new StampVote(modifiedAt);
  samples.flat().forEach((line, number) => vote.addLine(number, line));
  const { stamps, doubt } = vote.choose();
  let format = voteOnLayout(samples, { ...base, stamps });
  if (format.syntax === 'access' || format.syntax === 'w3c') return { format, doubt };
  format = { ...format, level: voteOnLevel(samples, format), zone: voteOnZone(samples, format) };
  const hasHeader =
    format.level.column !== undefined ||
    (format.syntax === 'text' && stamps.length > 0 && !format.level.isOnNextLine);
  return {
    format: hasHeader ? { ...format, header: voteOnHeader(samples, format) } : format,
    doubt,
  };
}

/** Lines that only look keyed are read as text, if most of them then have a stamp. */
function voteOnSyntax(
  samples: Samples,
  base: LogFormat,
  modifiedAt: number,
): Pick<Verdict, 'format' | 'doubt'> {
  const syntax = keyedSyntaxOf(samples.flat());
  if (!syntax) return voteOnColumns(samples, base, modifiedAt);
  const keyed = voteOnKeys(samples, { ...base, syntax }, modifiedAt);
  if (keyed.format.stamps.length > 0) return keyed;
  let whole = 0;
  const count = eachEntry(samples, keyed.format, (record) => (whole += Number(record.isWhole)));
  if (syntax === 'json' && whole >= count / 2) return keyed;
  const text = voteOnColumns(samples, base, modifiedAt);
  const isStamped =
    text.format.stamps.length > 0 &&
    eachEntry(samples, text.format, () => undefined) >= count * 0.9;
  return isStamped ? text : keyed;
}

export function voteOnFormat(
  samples: Samples,
  zone: string | undefined,
  modifiedAt: number,
): Verdict {
  const { format, doubt } = voteOnSyntax(samples, { ...PLAIN_FORMAT, zone }, modifiedAt);
  const names = new Tally<string>();
  let hasLevels = false;
  eachEntry(samples, format, (record) => {
    hasLevels ||= record.level() !== Level.none;
    const fields = record.fields();
    for (let index = 0; index < Math.min(fields.count, MOST_MEMBERS_SAMPLED); index++)
      if (fields.kind(index) !== ValueKind.object) names.add(fields.name(index));
  });
  return { format, doubt, fieldNames: names.ranked(), hasLevels };
}
