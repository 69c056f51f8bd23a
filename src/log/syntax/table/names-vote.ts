// Decides whether a line is a header row: it is if its cells differ in type from those below them.
import { Level, LevelWord } from '../../levels/levels';
import { Tally } from '../../line/tally';
import { Stamp } from '../../time/stamp';
import { likelyShapes } from '../../time/stamp-starts';
import { USUAL_KEYS } from '../keyed/key-vote';
import type { TableDialect } from './row-parser';

/** `entry` is a cell with a clock among other words, like the start of a line in a text log. */
type CellType = 'time' | 'level' | 'number' | 'entry' | 'text';

const SHARE_OF_TYPE = 0.8;
const KNOWN_NAMES = [...USUAL_KEYS.levelKeys, ...USUAL_KEYS.messageKeys];
/** A number may have a unit, and an address or a size counts as one. */
const NUMBER = /^[-+$€£]?\.?\d\S*( \S+)?$/;
/** What may follow a stamp in a cell: a zone in words that `Stamp` does not read. */
const AFTER_STAMP = /^\S*\s*\S*\s*(\(.*\))?$/;
const SENTENCE = /^[^\s",;|]+( [^\s,;|]+){2,}, /;
const LONGEST_TYPED = 100;

function isTime(text: string): boolean {
  const stamp = new Stamp();
  const bytes = Buffer.from(`${text.replace(/^\[/, '')}\n`);
  return likelyShapes(bytes, 0).some(({ notation }) => {
    const end = stamp.read(notation, bytes, 0, bytes.length - 1);
    return end > 0 && AFTER_STAMP.test(bytes.toString('utf8', end).trimEnd());
  });
}

function typeOf(cell: string): CellType {
  const text = cell.slice(0, LONGEST_TYPED);
  if (/\d/.test(text) && isTime(text)) return 'time';
  if (NUMBER.test(text)) return 'number';
  if (
    /^[a-z]{3,}$/i.test(text) &&
    new LevelWord().read(Buffer.from(text), 0, text.length) !== Level.none
  )
    return 'level';
  return /\d:\d\d/.test(text) ? 'entry' : 'text';
}

/** The type that nearly all the filled cells of a column have. */
function typeOfColumn(cells: readonly string[]): CellType {
  const filled = cells.filter((cell) => cell !== '' && cell !== '-');
  const types = new Tally(filled.map(typeOf));
  const [type = 'text'] = types.ranked();
  return types.of(type) >= SHARE_OF_TYPE * filled.length && 2 * filled.length >= cells.length
    ? type
    : 'text';
}

/** The evidence that the line is a header row, as the end of a sentence, or undefined if there is none. */
export function evidenceOfNames(
  { names, heading }: TableDialect,
  rows: readonly (readonly string[])[],
): string | undefined {
  const columns = names.map((name, at) => {
    const cells = rows.map((row) => row[at] ?? '');
    const type = typeOfColumn(cells);
    const isTyped = type !== 'text' && type !== 'entry';
    // A name such as `5xx` or `95th` is still a name, if the numbers below it have no letters.
    const isWorded =
      /\p{L}/u.test(name) &&
      (typeOf(name) !== type || (type === 'number' && !cells.some((cell) => /\p{L}/u.test(cell))));
    const isAlike = cells.includes(name) || (isTyped && !isWorded);
    return { name, type, isAlike, isUnlike: isTyped && !isAlike };
  });
  if (columns.some(({ type, isAlike }) => isAlike && (type === 'time' || type === 'level')))
    return undefined;
  const unlike = columns.filter(({ isUnlike }) => isUnlike);
  const times = unlike.find(({ type }) => type === 'time');
  if (times) return `"${times.name}" stands above times`;
  const known = names.find((name) => KNOWN_NAMES.includes(name.toLowerCase()));
  if (known) return `"${known}" is a usual name`;
  // The lines of a text log, too, may all have a number after a comma.
  const mayBeText = columns[0].type === 'entry' || SENTENCE.test(heading[heading.length - 1]);
  const alike = columns.filter(({ isAlike }) => isAlike);
  return unlike.length > alike.length && !mayBeText
    ? `"${unlike[0].name}" stands above ${unlike[0].type}s`
    : undefined;
}
