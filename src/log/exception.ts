// Finds the type of a trace's root cause, in an entry's lines or in its fields.
import { viewOf } from '../text/core/value-table';
import { BLOCK_SIZE } from '../text/kernel/kernel';
import { Level } from './levels/levels';
import { ValueKind, keyOf } from './line/field-list';
import type { EntryRecord } from './record/record';

const NAME = String.raw`[A-Za-z_][\w$]{0,99}(?:(?:\.|::|\\)[\w$]{1,99}){0,15}`;
const ENDING = '(?:Exception|Error|Throwable|Fault)';
/** A name whose ending marks it as an exception, such as `java.io.IOException`. */
const EXCEPTION_NAME = String.raw`(?:[\w$]{1,99}(?:\.|::|\\)){0,15}[\w$]{0,99}${ENDING}(?:\$\w{1,99})?`;

/**
 * The first rule that finds a name decides. Some languages print the root cause first, and some last.
 * A frame is an indented line that starts with `at`.
 */
const RULES = Object.values({
  python: [
    'first',
    String.raw`^ +File ".*\n(?:[ \t].*\n)*(?!Traceback)(${NAME})(?=: |:?$)(?<!^(?:Arguments|Message))`,
  ],
  java: ['last', String.raw`^Caused by: (${NAME})(?=:|$)`],
  dotNet: ['last', String.raw`---> (${NAME})(?=:| \(\w+\):|$)`],
  node: ['last', String.raw`^ *\[cause\]: (${NAME})(?=:| \[\w+\]:|$)`],
  ruby: ['last', String.raw`:\d+:in .* \(([A-Z][\w:]{0,199})\)$`],
  php: ['first', String.raw`\bUncaught (?:exception ')?(?=[A-Z])(${NAME})(?=[:']| \[\w+\]:)`],
  monolog: ['last', String.raw`\[object\] \((${NAME})\(code: `],
  goRuntime: ['first', String.raw`(?:^|http: )panic(?: serving \S+)?: (runtime error):`],
  go: ['first', String.raw`(?:^|http: )(panic)(?: serving \S+)?: `],
  // Where `panic:` starts an entry, that word is its level, and the message starts after it.
  goEntry: ['first', String.raw`^(runtime error):.*\n+(?:\[signal .*\n+)?goroutine `],
  ownLine: ['first', String.raw`(?<=\n)(${EXCEPTION_NAME})(?=:| \(| \[\w+\]:|$)`],
  // A bare `Error:` is often just a word of the message, so it is left to `bareBeforeFrame`.
  inLine: [
    'first',
    String.raw`(?<![\w$.\\])(?!${ENDING}\b)(?=[A-Z]|\w+\.)(${EXCEPTION_NAME})(?=:(?!:)| \(.*\):| \[\w+\]:|\n\s+at )`,
  ],
  dottedBeforeFrame: [
    'first',
    String.raw`(?:^|" )((?:[\w$]{1,99}\.){1,15}[A-Z][\w$]{0,99})(?::.*)?\n\s+at `,
  ],
  bareBeforeFrame: ['first', String.raw`\b(Error|Exception)(?: \[\w+\])?(?::.*)?\n\s+at `],
} as const).map(([which, source]) => ({ which, expression: new RegExp(source, 'gm') }));

/** Syslog and some layouts write a trace on one line, with line ends and tabs escaped as `#012` or `\n`. */
const ESCAPED_BLANK = /#01[12]|\\[nt](?=[\sA-Z#\\]|at )/g;
const TYPE_KEYS = [
  'exception',
  'exception.type',
  'exception.class',
  'error.type',
  'error.kind',
  'err.type',
  'err.name',
].map(keyOf);
const TYPE_NAME = new RegExp(`^(?=.*[A-Z])${NAME}$`);
/** A quick first test: every rule needs one of these, and most messages have none. */
const MAY_NAME_ONE = new RegExp(
  String.raw`${ENDING}|panic|goroutine |Uncaught|Caused by|:in |File "|---> |\[cause]|\[object]|\.[A-Z][\w$]*(?:[:\n#]|\\n)`,
);
/** Matches a word that names an exception. */
export const EXCEPTION_WORD: RegExp = new RegExp(`\\w${ENDING}$`);

/** The most bytes of a trace that are read. This much look-ahead is available wherever a block ends. */
const LONGEST_TRACE = BLOCK_SIZE / 2;
const LONGEST_LINE = 4096;
/** From this length on, a message's skeleton may lose an exception's name, so the text is searched. */
const LONG_MESSAGE = 512;

function rootCauseIn(trace: string): string | undefined {
  if (!MAY_NAME_ONE.test(trace)) return undefined;
  const text = trace
    .replace(ESCAPED_BLANK, (escape) => (/[2n]/.test(escape) ? '\n' : '\t'))
    .split(/\r?\n/)
    .map((line) => line.slice(0, LONGEST_LINE))
    .join('\n');
  for (const { which, expression } of RULES) {
    let name: string | undefined;
    expression.lastIndex = 0;
    for (let match; (match = expression.exec(text));) {
      name = match[1];
      if (which === 'first') break;
    }
    if (name) return name;
  }
  return undefined;
}

let memory: DataView | undefined;

/** A quick test: a line that starts with the same four bytes as this entry starts an entry too. */
function mayHaveLaterLines({ parser, neighbours, bytes }: EntryRecord): boolean {
  memory ??= viewOf(bytes);
  if (!neighbours.moveTo(1)) return false;
  return (
    memory.getInt32(neighbours.start, true) !== memory.getInt32(parser.start, true) ||
    parser.payload !== parser
  );
}

function isFrame(bytes: Buffer, start: number, end: number): boolean {
  let at = start;
  while (at < end && bytes[at] <= 0x20) at++;
  return at > start && bytes[at] === 0x61 && bytes[at + 1] === 0x74 && bytes[at + 2] === 0x20;
}

/** The entry's continuation lines, each after a line end. A run of frames is cut to one bare `at`. */
function laterLines(record: EntryRecord): string {
  const { bytes, neighbours, parser } = record;
  const before = record.linesJoined - 1;
  let text = '';
  let wasFrame = false;
  // Looking past other senders' lines is slow, and an entry that reports no trouble seldom has a trace.
  const level = parser.layout.reach ? record.level() : Level.none;
  const looksFar = level === Level.none || level >= Level.warn;
  for (let step = 0, length = 0; ;) {
    step = looksFar ? parser.nextStep(step) : step + 1;
    if (step === 0 || !neighbours.moveTo(before + step)) break;
    length += neighbours.end - neighbours.start + 1;
    if (length > LONGEST_TRACE) break;
    // A frame with no envelope starts no entry, so it need not be read as one.
    const isBareFrame = isFrame(bytes, neighbours.start, neighbours.end);
    const line = isBareFrame ? neighbours : record.lineAfter(step, looksFar);
    if (!line) break;
    const isAtFrame = isBareFrame || isFrame(bytes, line.start, line.end);
    if (!isAtFrame) text += `\n${bytes.toString('utf8', line.start, line.end)}`;
    else if (!wasFrame) text += '\n at ';
    wasFrame = isAtFrame;
  }
  return text;
}

/** A trace is a value of several lines, under any key. Failing that, a key may name the type. */
function exceptionInFields(record: EntryRecord): string | undefined {
  const fields = record.fields();
  for (let index = 0; index < fields.count; index++) {
    const kind = fields.kind(index);
    if (kind !== ValueKind.escaped && kind !== ValueKind.doubled) continue;
    const text = fields.text(index);
    const name = text.trim().includes('\n') && rootCauseIn(`\n${text}`);
    if (name) return name;
  }
  for (const key of TYPE_KEYS) {
    const index = fields.find(key);
    if (index >= 0 && TYPE_NAME.test(fields.text(index))) return fields.text(index);
  }
  return undefined;
}

/**
 * The entry's exception, unless it is named only in a short one-line message. `messageField` is the result
 * of the parser's `findMessage`.
 */
export function exceptionOfTrace(record: EntryRecord, messageField: number): string | undefined {
  const { parser } = record;
  // Most entries return here, so the function is kept small enough for V8 to inline.
  const isShortText =
    messageField < 0 &&
    !parser.layout.isJson &&
    parser.messageEnd - parser.messageStart < LONG_MESSAGE;
  return isShortText && parser.payload === parser && !mayHaveLaterLines(record)
    ? undefined
    : searchEntry(record, messageField);
}

function searchEntry(record: EntryRecord, messageField: number): string | undefined {
  const { parser } = record;
  const hasKeys =
    messageField >= 0 ||
    parser.payload.layout.isJson ||
    (!!parser.layout.outer && parser.layout.isJson);
  const isLong = !hasKeys && parser.messageEnd - parser.messageStart >= LONG_MESSAGE;
  const inFields = hasKeys ? exceptionInFields(record) : undefined;
  if (inFields) return inFields;
  const later = mayHaveLaterLines(record) ? laterLines(record) : '';
  return later || isLong ? rootCauseIn(record.messageText() + later) : undefined;
}

export function exceptionOf(record: EntryRecord): string | undefined {
  return exceptionOfTrace(record, record.parser.findMessage()) ?? rootCauseIn(record.messageText());
}

/** The line of a trace that names its root cause, from that name on. */
export function exceptionLineOf(record: EntryRecord, name: string): string | undefined {
  const fields = record.fields();
  const values = Array.from({ length: fields.count }, (_, index) => fields.text(index));
  const lines = [record.messageText(), ...values, laterLines(record)]
    .flatMap((text) => text.replace(ESCAPED_BLANK, '\n').split(/\r?\n/))
    .filter((line) => line.includes(name) && !/^\s*(at|raise|except|File) /.test(line));
  const line = lines.findLast((each) => each.includes(`${name}: `)) ?? lines.at(-1);
  return line?.slice(line.includes(`${name}: `) ? line.indexOf(`${name}: `) : 0).trim();
}
