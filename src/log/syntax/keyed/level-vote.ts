// Works out which keys hold the level, and on what scale those that hold numbers are.
import { Level, LevelWord } from '../../levels/levels';
import { SYSLOG_KEYS, type LevelScale, scaleOf } from '../../levels/scales';
import { isDigit } from '../../line/ascii';
import type { FieldList } from '../../line/field-list';
import { Tally } from '../../line/tally';
import { levelOfWords } from './values';

/** The usual keys for a level, which may hold a word, a letter or a number. */
const LEVEL_KEYS =
  /^(@?level|lvl|severity|log\.level|level_?(name|no)|@l|log_?level|priority|s|severity_?(text|number)|l|sev|record\.level\.name|(event\.)?system\.level)$/i;
/** Ambiguous keys. Each needs a value of `info` or lower, a known scale, or the `beside` key in the log. */
const VAGUE_KEYS: readonly (readonly [key: RegExp, beside: RegExp])[] = [
  [/^priority$/i, SYSLOG_KEYS],
  [/^s$/i, /^(ctx|t\.\$date)$/],
];
/** Keys that count if they hold level words, even where few entries have them. */
const LIKELY_KEYS = /(level|severity)[_.]?(display)?[_.]?(name|text|label|str(ing)?)?$/i;
/** Any other key counts if this share of its values are a level word alone. */
const SHARE_OF_WORDS = 0.8;
const LONGEST_WORD = 16;

interface LevelKeys {
  /** A key that holds words beats one that holds numbers, unless under half as many entries have it. */
  readonly keys: string[];
  readonly scales: Record<string, LevelScale | undefined>;
}

export class LevelVote {
  private readonly word = new LevelWord();
  private readonly words = new Tally<string>();
  private readonly plainWords = new Tally<string>();
  private readonly withInfo = new Set<string>();
  private readonly numbers = new Map<string, number[]>();

  add(name: string, fields: FieldList, index: number): void {
    const { word } = this;
    const start = fields.valueStart(index);
    const end = fields.valueEnd(index);
    const isNamed = LEVEL_KEYS.test(name);
    if (isDigit(fields.bytes[start])) {
      // A number under a one-letter key is too ambiguous to be a level.
      if (!isNamed || name.length === 1 || start === end) return;
      const numbers = this.numbers.get(name) ?? [];
      const number = parseFloat(fields.text(index));
      numbers.push(Number.isInteger(number) ? number : NaN);
      this.numbers.set(name, numbers);
    } else if (isNamed || end - start <= LONGEST_WORD) {
      const level = levelOfWords(word, fields, index);
      if (level === Level.none) return;
      if (level <= Level.info && (!word.isLetter || fields.text(index) === 'I'))
        this.withInfo.add(name);
      if (isNamed || (!word.isLetter && word.start === start && word.end >= end - 1))
        this.words.add(name);
      if (!word.isLetter && !word.isEveryday) this.plainWords.add(name);
    }
  }

  /** `seen` counts the keys of the sampled `entries`. Keys in `taken` already have another role. */
  choose(seen: Tally<string>, entries: number, taken: readonly string[]): LevelKeys {
    const { words, numbers } = this;
    const all = seen.ranked().filter((name) => !taken.includes(name));
    const scales: LevelKeys['scales'] = {};
    for (const [name, values] of numbers) {
      const known = scaleOf(name, values, new Tally(values).ranked(2)[0], seen.ranked());
      if (known) scales[name] = known.scale;
    }
    const onScale = (name: string): number =>
      name in scales ? (numbers.get(name)?.length ?? 0) : 0;
    const isVague = (name: string): boolean =>
      !this.withInfo.has(name) &&
      !(name in scales) &&
      VAGUE_KEYS.some(
        ([key, beside]) => key.test(name) && !all.some((other) => beside.test(other)),
      );
    const named = all.filter(
      (name) =>
        LEVEL_KEYS.test(name) &&
        !isVague(name) &&
        words.of(name) + onScale(name) >= seen.of(name) / 2,
    );
    const worded = all.filter(
      (name) => this.plainWords.of(name) > 0 && words.of(name) >= SHARE_OF_WORDS * seen.of(name),
    );
    const namedWords = named.filter((name) => words.of(name) >= onScale(name));
    const likely = namedWords.length > 0 ? [] : worded.filter((name) => LIKELY_KEYS.test(name));
    const keys = [...new Set([...namedWords, ...likely, ...named])];
    if (keys.length === 0)
      keys.push(...worded.filter((name) => seen.of(name) >= entries / 2).slice(0, 1));
    // A rare key goes last, since it usually describes the entry's subject and not the entry.
    const most = Math.max(...keys.map((name) => seen.of(name)));
    const isRare = (name: string): number => Number(2 * seen.of(name) < most);
    return { keys: keys.sort((a, b) => isRare(a) - isRare(b)), scales };
  }
}
