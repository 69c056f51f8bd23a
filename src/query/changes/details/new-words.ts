// Finds a word never seen before in a place that had a few settled ones.
import { filterOf } from '../../filter/filter';
import type { Period } from '../report';
import { having } from '../selecting';
import { type Lead, figure, firstFew } from './clues';
import { type Part, placeOf } from './parts';
import { quantityOf } from './quantities';
import type { Sample } from './sample-task';

const MOST_PLACES = 8000;
const MOST_WORDS = 15;
const MOST_NEW_WORDS = 3;
const LEAST_PAST = 8;
/** The share of entries whose word was seen only once is the chance that the next one is new. */
const MOST_CHANCE = 0.15;
/** Where entries were sampled, the past must have missed so many that it would have held. */
const LEAST_MISSED = 10;
const IDENTIFIER = /^[^\p{L}]*$|\d{4}|\b(?=[a-f]*\d)[\da-f]{6,}\b|@/iu;
const NAME_OF_PERSON = /user|login|account|customer|^for$|^by$/i;
const VERSION = /^v?\d+\.\d+\.\d+$/;

interface Word {
  readonly text: string;
  /** One from a baseline is earlier than any time. */
  readonly time: number;
  readonly line: number;
  /** A word of a skeleton is noticed even in an entry that would not have been sampled. */
  readonly isInSkeleton: boolean;
  /** How many samples its place had had before its first, and before its second. */
  readonly first: number;
  second: number;
  samples: number;
  entries: number;
}

interface Place {
  readonly pattern: string;
  readonly part: Part;
  /** They are in the order in which they came. A place with too many has none. */
  words?: Map<string, Word>;
  samples: number;
  entries: number;
}

/** A place is settled if its last new word came long ago, both by its entries and by the clock. */
function isSettled(old: readonly Word[], { first: past, time }: Word): boolean {
  const [oldest] = old;
  const latest = old[old.length - 1];
  const seenOnce = old.filter(({ second }) => second >= past).length;
  return (
    past >= LEAST_PAST &&
    old.length <= past / 2 &&
    seenOnce <= MOST_CHANCE * past &&
    latest.first < 0.75 * past &&
    (oldest.time === -Infinity || latest.time - oldest.time <= 0.75 * (time - oldest.time))
  );
}

function wasSurelyAbsent(word: Word, { samples, entries }: Place): boolean {
  const missed = (word.first * word.samples) / (samples - word.first);
  return word.isInSkeleton || entries === samples || (word.samples > 2 && missed >= LEAST_MISSED);
}

function leadOf(word: Word, { pattern, part }: Place, others: number): Lead {
  const { text: value, time, line } = word;
  const isField = part.slot === undefined;
  const past = others === 1 ? 'always the same value' : `only ${others} other values`;
  return {
    kind: 'value',
    time,
    line,
    count: Math.round(word.entries),
    expected: 0,
    why: `"${value}" is new ${isField ? `as ${part.name} in` : 'in its place in'} this message, where ${figure(word.first)} earlier entries had ${past}.`,
    filters: [
      having('pattern', pattern),
      isField
        ? having(part.name, value)
        : filterOf({ kind: 'field', key: 'message', operator: '~=', value, caseSensitive: true }),
    ],
  };
}

export class NewWords {
  private readonly places = new Map<string, Place>();

  /** A baseline's samples come first. */
  add({ pattern, skeleton, parts, line, time, weight }: Sample, isBaseline: boolean): void {
    for (const part of parts) {
      const key = placeOf(pattern, part);
      let place = this.places.get(key);
      if (!place && this.places.size < MOST_PLACES)
        this.places.set(key, (place = { pattern, part, words: new Map(), samples: 0, entries: 0 }));
      if (!place?.words) continue;
      const text = part.value;
      const word = place.words.get(text);
      if (word) {
        word.second = Math.min(word.second, place.samples);
        word.samples++;
        word.entries += weight;
      } else if (place.words.size === MOST_WORDS) place.words = undefined;
      else
        place.words.set(text, {
          text,
          time: isBaseline ? -Infinity : time,
          line,
          isInSkeleton: skeleton.includes(text),
          first: place.samples,
          second: Infinity,
          samples: 1,
          entries: weight,
        });
      place.samples++;
      place.entries += weight;
    }
  }

  /** Those first seen from `since` on. What came before the period leads, as it may be the cause. */
  leadsFor({ from, to }: Period, since: number): Lead[] {
    const isOld = ({ time }: Word): boolean => time < since || time === -Infinity;
    const oldInFields = new Set<string>();
    const found: { word: Word; name: string; lead: Lead }[] = [];
    for (const place of this.places.values()) {
      const { name, slot } = place.part;
      const words = [...(place.words?.values() ?? [])];
      const old = words.filter(isOld);
      if (slot === undefined) for (const { text } of old) oldInFields.add(`${name}=${text}`);
      const fresh = words.filter((word) => !isOld(word) && word.time <= to);
      if (old.length === 0 || fresh.length === 0 || fresh.length > MOST_NEW_WORDS) continue;
      if (NAME_OF_PERSON.test(name) || !isSettled(old, fresh[0])) continue;
      for (const word of fresh) {
        const isWord = VERSION.test(word.text) || !IDENTIFIER.test(word.text);
        if (isWord && !quantityOf(word.text) && wasSurelyAbsent(word, place))
          found.push({ word, name, lead: leadOf(word, place, words.indexOf(word)) });
      }
    }
    const ranked = found
      .filter(({ word, name }) => !oldInFields.has(`${name}=${word.text}`))
      .sort(
        ({ word: a }, { word: b }) =>
          Number(a.time > from) - Number(b.time > from) ||
          Math.abs(a.time - from) - Math.abs(b.time - from) ||
          a.line - b.line,
      );
    const ofEachEntry = ranked.filter(({ word }, at) => word.line !== ranked[at - 1]?.word.line);
    return firstFew(ofEachEntry, ({ word }) => word.text).map(({ lead }) => lead);
  }
}
