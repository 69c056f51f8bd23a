// Reads example entries of each pattern to classify it, and separates different failures that share a pattern.
import { exceptionLineOf, exceptionOf } from '../../log/exception';
import { Field } from '../../log/fields';
import { Level } from '../../log/levels/levels';
import { logOf } from '../../log/log';
import { WILDCARD } from '../../log/patterns/wildcards';
import { pacer } from '../../system/pacing';
import { type Filter, textFilter } from '../filter/filter';
import type { Bucket } from './buckets';
import type { PatternCount } from './pattern-counts';
import { classify, isFailure, statusOf } from './meanings/classify';
import type { Meaning } from './meanings/table';
import type { UserRow } from './meanings/user-table';
import type { InputLog } from './input-log';

/** What one entry says. */
export interface EntryFacts {
  readonly meaning: Meaning;
  /** The unit that the entry names, or else the program that wrote it, or else its source. */
  readonly service: string;
  readonly program?: string;
  readonly message: string;
  readonly exceptionLine?: string;
  /** Whether the stamp counts from the boot, so that the date is a guess. */
  readonly isSinceBoot: boolean;
}

/** A `PatternCount`, or a subset of one whose entries are alike, with the facts of one of its entries. */
export interface Series extends Readonly<PatternCount>, EntryFacts {
  readonly input: InputLog;
  /** These filters select the series from among the entries of its `PatternCount`. */
  readonly narrowing: readonly Filter[];
  /** The exception's line with its values masked, if all the entries that were read agree on it. */
  readonly maskedException?: string;
}

/**
 * At most this many patterns have an example read: failures, then the commonest. The rest are classified
 * by the pattern's text alone.
 */
const MOST_READ = 4000;
/**
 * A pattern that may mix several kinds of event has all its entries read, rarest first, up to this total.
 */
const MOST_READ_IN_FULL = 4000;
/** Messages that differ in more ways than this differ only in their values. */
const MOST_VARIANTS = 12;
const PROGRAM = new Field('program');
const PYTHON_FRAME = /\bFile ".*", line \d+/;
const VALUE = /\S*\d\S*/g;
const QUOTED = /(["'`]).*?\1|\S*[/@]\S*/g;

type Reader = (patternCount: PatternCount, line: number) => EntryFacts & { readonly text: string };

export type FactsByLine = Map<number, ReturnType<Reader>>;

function readerOf(input: InputLog, userRows: readonly UserRow[]): Reader {
  const { document, format } = input;
  const log = logOf(document);
  const recordAt = (line: number): ReturnType<typeof log.readLine>['record'] =>
    log.readLine(document.index.offsetOf(line) as number, format).record;
  return ({ pattern, level, source }, line) => {
    // Some loggers stamp each line of a trace, and a line of source code fits no phrase.
    const isSourceCode =
      level >= Level.warn && line > 0 && PYTHON_FRAME.test(recordAt(line - 1).lineText());
    const record = recordAt(line);
    const [message] = record.messageText().trim().split('\n', 1);
    const exception = exceptionOf(record);
    const exceptionLine = exception && exceptionLineOf(record, exception);
    const program = PROGRAM.text(record);
    const { meaning, service } = classify({ pattern, level, message, exceptionLine }, userRows);
    return {
      meaning: isSourceCode && !exception && /\s\s/.test(record.lineText()) ? 'normal' : meaning,
      service: service ?? program ?? source,
      program,
      message,
      exceptionLine,
      isSinceBoot: record.parser.stamp()?.kind === 'boot',
      text: `${record.lineText()}\n${exceptionLine ?? ''}`,
    };
  };
}

export function withValuesMasked(text: string): string {
  return text.replace(QUOTED, '*').replace(VALUE, '*');
}

interface Variant {
  readonly facts: EntryFacts;
  readonly buckets: Bucket[];
  readonly texts: Set<string>;
}

/** The longest plain text that all the entries of a variant hold, and none of the others. */
function phraseOf(variant: Variant, all: readonly Variant[]): string | undefined {
  const { service, message, exceptionLine = '' } = variant.facts;
  const words = `${exceptionLine}\n${message}`;
  const candidates = [/[A-Za-z][A-Za-z_.:, -]*[A-Za-z]/g, /\w[\w.@=-]*/g]
    .flatMap((expression): string[] => words.match(expression) ?? [])
    .sort((a, b) => b.length - a.length);
  return [service, `${service}[`, ...candidates.slice(0, 40)].find(
    (phrase) =>
      /^[\w .:,@=[-]+$/.test(phrase) &&
      all.every((each) =>
        [...each.texts].every((text) => text.includes(phrase) === (each === variant)),
      ),
  );
}

function variantsOf(patternCount: PatternCount, read: Reader): Variant[] {
  const allFacts = patternCount.buckets.map(({ firstLine }) => read(patternCount, firstLine));
  const wordsOf = ({ meaning, message, exceptionLine }: EntryFacts): string =>
    exceptionLine ?? (meaning === 'change' ? message : '');
  let variants: Variant[] = [];
  for (const mask of [
    (text: string): string => text.replace(VALUE, '*'),
    withValuesMasked,
    (): string => '',
  ]) {
    const byKey = new Map<string, Variant>();
    allFacts.forEach((facts, at) => {
      const key = `${facts.meaning}\n${facts.service}\n${mask(wordsOf(facts))}`;
      const variant = byKey.get(key) ?? { facts, buckets: [], texts: new Set<string>() };
      byKey.set(key, variant);
      variant.buckets.push(patternCount.buckets[at]);
      variant.texts.add(facts.text);
    });
    variants = [...byKey.values()];
    if (variants.length <= MOST_VARIANTS + new Set(allFacts.map(({ service }) => service)).size)
      break;
  }
  return variants;
}

/** `isUniform` means that the facts are known to hold for every entry. */
function seriesOf(
  { source, pattern, level, step, buckets, undated }: PatternCount,
  { meaning, service, program, message, exceptionLine, isSinceBoot }: EntryFacts,
  input: InputLog,
  narrowing: readonly Filter[] = [],
  isUniform: boolean = step === 0 && buckets.length === 1,
): Series {
  const maskedException = isUniform && exceptionLine ? withValuesMasked(exceptionLine) : undefined;
  // Each key is named, since spreading makes objects that are slow to read.
  return {
    source,
    pattern,
    level,
    step,
    buckets,
    undated,
    meaning,
    service,
    program,
    message,
    exceptionLine,
    isSinceBoot,
    input,
    narrowing,
    maskedException,
  };
}

function split(patternCount: PatternCount, input: InputLog, read: Reader): Series[] {
  const variants = variantsOf(patternCount, read);
  const phrases = variants.map((each) => variants.length > 1 && phraseOf(each, variants));
  const filterOf = (phrase: string, not: boolean): Filter =>
    textFilter(phrase, { records: true, caseSensitive: true, not });
  const partOf = (some: readonly Variant[], narrowing: Filter[]): Series => {
    const [{ facts }] = some.toSorted((a, b) => b.buckets.length - a.buckets.length);
    const own = new Set(some.flatMap(({ buckets }) => buckets));
    const buckets = patternCount.buckets.filter((bucket) => own.has(bucket));
    return seriesOf({ ...patternCount, buckets }, facts, input, narrowing, some.length === 1);
  };
  const rest = variants.filter((_, at) => !phrases[at]);
  const others = phrases.flatMap((phrase) => (phrase ? [filterOf(phrase, true)] : []));
  return [
    ...variants.flatMap((each, at) => {
      const phrase = phrases[at];
      return phrase ? [partOf([each], [filterOf(phrase, false)])] : [];
    }),
    ...(rest.length > 0 ? [partOf(rest, others)] : []),
  ];
}

/** Guesses the facts from the pattern alone. Putting `1` for each `<*>` lets most phrases match. */
function guesserOf(userRows: readonly UserRow[]): (patternCount: PatternCount) => EntryFacts {
  const meaningsByLevel: Map<string, Meaning>[] = [];
  return ({ pattern, level, source }) => {
    const meanings = (meaningsByLevel[level] ??= new Map());
    const meaning =
      meanings.get(pattern) ??
      classify({ pattern, level, message: pattern.replaceAll(WILDCARD, '1') }, userRows).meaning;
    meanings.set(pattern, meaning);
    return { meaning, service: source, message: pattern, isSinceBoot: false };
  };
}

/** Reads entries in the order of the log, so that no block is loaded twice. */
async function readAll(
  wanted: readonly (readonly [patternCount: PatternCount, line: number])[],
  read: Reader,
  known: FactsByLine,
  abort: AbortSignal,
): Promise<FactsByLine> {
  const pace = pacer(abort);
  const factsByLine: FactsByLine = new Map();
  for (const [patternCount, line] of wanted.toSorted(([, a], [, b]) => a - b)) {
    if (!known.has(line)) await pace();
    factsByLine.set(line, known.get(line) ?? read(patternCount, line));
  }
  return factsByLine;
}

/** The `known` entries are not read again. */
export async function readSeries(
  patternCounts: readonly PatternCount[],
  input: InputLog,
  { userRows, known }: { readonly userRows: readonly UserRow[]; readonly known: FactsByLine },
  abort: AbortSignal,
): Promise<{ series: Series[]; factsByLine: FactsByLine }> {
  const read = readerOf(input, userRows);
  const guess = guesserOf(userRows);
  const lineOf = ({ buckets, undated }: PatternCount): number =>
    (buckets.at(0) ?? undated)?.firstLine ?? 0;
  const rankOf = (patternCount: PatternCount): number =>
    patternCount.level >= Level.warn || guess(patternCount).meaning !== 'routine'
      ? 1e9 + patternCount.level
      : patternCount.buckets.length;
  const ranked =
    patternCounts.length > MOST_READ
      ? patternCounts.map((patternCount) => ({ patternCount, rank: rankOf(patternCount) }))
      : [];
  const chosen =
    ranked.length > 0
      ? ranked
          .sort((a, b) => b.rank - a.rank)
          .slice(0, MOST_READ)
          .map(({ patternCount }) => patternCount)
      : patternCounts;
  const firsts = await readAll(
    chosen.map((patternCount) => [patternCount, lineOf(patternCount)]),
    read,
    known,
    abort,
  );
  const whole = patternCounts.map((patternCount) =>
    seriesOf(patternCount, firsts.get(lineOf(patternCount)) ?? guess(patternCount), input),
  );
  const mayVary = (series: Series): boolean => {
    const { meaning, buckets, step } = series;
    if (step > 0 || buckets.length < 2 || meaning === 'routine' || statusOf(series.pattern))
      return false;
    // A harmless form of a failure may share its pattern with a harmful one.
    return (
      meaning !== 'normal' ||
      isFailure(guess(series).meaning) ||
      series.service !== (series.program ?? series.source)
    );
  };
  let budget = MOST_READ_IN_FULL;
  const varying = new Set(
    whole
      .filter(mayVary)
      .sort((a, b) => a.buckets.length - b.buckets.length)
      .filter(({ buckets }) => (budget -= buckets.length) >= 0),
  );
  const others = await readAll(
    [...varying].flatMap((series) =>
      series.buckets.map(({ firstLine }) => [series, firstLine] as const),
    ),
    read,
    known,
    abort,
  );
  const all = whole
    .flatMap((series) =>
      varying.has(series)
        ? split(series, input, (_, line) => others.get(line) as ReturnType<Reader>)
        : series,
    )
    .sort((a, b) => lineOf(a) - lineOf(b));
  return { series: all, factsByLine: new Map([...firsts, ...others]) };
}
