// A row as it is drawn: its characters, their styles, and the place of each in the file.
import { isAscii } from 'node:buffer';
import type { TextBytes } from '../../text/core/bytes';
import { pieceBoundary, readPiece } from '../../text/core/plain-text';
import type { Row } from './rows';
import { type TextStyle, PLAIN, struckStyle, styleAfter } from './styles';

export interface StyleRun {
  /** The index in the text at which the run starts. It lasts until the next run. */
  readonly from: number;
  readonly style: TextStyle;
}

export interface Glyphs {
  readonly text: string;
  /** The `at` of each UTF-16 unit, and of the end. Units that stand for one character share it. */
  readonly places: ArrayLike<number>;
  readonly runs: readonly StyleRun[];
}

const CONTROL: TextStyle = { inverse: true };
/** How far before a part of a long line to look for the colour that it starts in. */
const STYLE_LOOK_BACK = 1024;
const NOT_PRINTABLE = /[\0-\x08\x0a-\x1f\x7f]/;

/** Shows a control character as `less` does: ^@ for NUL, <9B> for a C1 control. */
function visibleForm(point: number): string | undefined {
  if ((point < 0x20 && point !== 0x09) || point === 0x7f)
    return `^${String.fromCharCode(point ^ 0x40)}`;
  return point >= 0x80 && point < 0xa0 ? `<${point.toString(16).toUpperCase()}>` : undefined;
}

/** Lines of plain text with their control characters as they are drawn. Tabs and line ends stay. */
export function visibleText(text: string): string {
  return text.replace(
    /[^\P{Cc}\t\n]/gu,
    (control: string) => visibleForm(control.charCodeAt(0)) ?? control,
  );
}

class GlyphsBuilder {
  text = '';
  readonly places: number[] = [];
  readonly runs: StyleRun[] = [{ from: 0, style: PLAIN }];

  /** Adds unstyled text whose UTF-16 units take consecutive places, starting from `at`. */
  addPlain(text: string, at: number): void {
    this.startRun(PLAIN);
    this.text += text;
    for (let index = 0; index < text.length; index++) this.places.push(at + index);
  }

  addCharacter(character: string, at: number, style: TextStyle): void {
    const visible = visibleForm(character.codePointAt(0) as number);
    this.startRun(visible ? CONTROL : style);
    this.text += visible ?? character;
    while (this.places.length < this.text.length) this.places.push(at);
  }

  /** Adds the part from `from` to `to` of a row's prefix or suffix, whose first character is at `base`. */
  addExtra(text: string, base: number, from: number, to: number): void {
    let at = base;
    for (const character of text) {
      if (at >= from && at < to) this.addCharacter(character, at, PLAIN);
      at += character.length;
    }
  }

  private startRun(style: TextStyle): void {
    if (this.runs[this.runs.length - 1].style !== style)
      this.runs.push({ from: this.text.length, style });
  }
}

/** Adds the glyphs of a row's line, and returns the place (an `at`) where it stopped. */
function addLine(
  glyphs: GlyphsBuilder,
  text: TextBytes,
  row: Row,
  from: number,
  to: number,
): number {
  let offset =
    from === 0
      ? row.start
      : pieceBoundary(text, row.start, row.start + Math.max(0, from - STYLE_LOOK_BACK));
  let style = PLAIN;
  let hidden = '';
  for (let ended = false; offset < row.start + to && !ended;) {
    const { plain, raw, map, next, endsLine } = readPiece(text, offset, row.start + to, {
      withMap: true,
    });
    const base = offset - row.start;
    const characters = plain.toString();
    offset = next;
    ended = endsLine;
    if (
      style === PLAIN &&
      hidden === '' &&
      plain.length === raw.length &&
      isAscii(raw) &&
      !NOT_PRINTABLE.test(characters)
    ) {
      const skipped = Math.max(0, from - base);
      glyphs.addPlain(characters.slice(skipped), base + skipped);
      continue;
    }
    let plainAt = 0;
    let rawAt = 0;
    for (const character of characters) {
      const start = map[plainAt];
      if (start > rawAt) hidden += raw.toString('latin1', rawAt, start);
      if (hidden !== '') style = styleAfter(style, hidden);
      if (base + start >= from) {
        glyphs.addCharacter(
          character,
          base + start,
          hidden === '' ? style : struckStyle(style, hidden),
        );
      }
      const length = character < '\x80' ? 1 : Buffer.byteLength(character);
      // A stray byte is one byte in the file, whatever its length as a character.
      rawAt =
        start +
        (length > 1 &&
        raw.compare(
          plain,
          plainAt,
          plainAt + length,
          start,
          Math.min(raw.length, start + length),
        ) !== 0
          ? 1
          : length);
      plainAt += length;
      hidden = '';
    }
    hidden += raw.toString('latin1', rawAt);
  }
  return offset - row.start;
}

/** Returns the glyphs of a row's characters that start between `from` and `to`. */
export function glyphsOf(text: TextBytes, row: Row, from: number, to: number): Glyphs {
  const glyphs = new GlyphsBuilder();
  glyphs.addExtra(row.prefix, -row.prefix.length, from, to);
  let end = Math.min(to, row.length);
  if (from < row.length && to > 0) end = addLine(glyphs, text, row, Math.max(0, from), end);
  if (to > row.length) {
    glyphs.addExtra(row.suffix, row.length, from, to);
    end = Math.min(to, row.length + row.suffix.length);
  }
  glyphs.places.push(end);
  return glyphs;
}
