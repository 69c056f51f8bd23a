// What an extract knows of a log's entries: where they start, and which pass each of its tests. One
// pass answers all the tests that no pass in use does, so each stamp is read once.
import { TRACE_FIELDS, linesOfClosedEntries, linesOutOfReach } from '../../log/entry-lines';
import { bitArray, fillBits, nextBit, setBit } from '../../text/core/bits';
import { type Patterns, patternsOf } from '../count/patterns';
import type { Document } from '../../text/document';
import { LateParts } from '../../text/core/late-parts';
import { LineSet } from '../../text/core/line-set';
import type { OriginFile } from '../../text/core/origins';
import { textPredicate } from './entry-predicates';
import { type AnswerPlace, probesFor, recordProbe } from './entry-probe';
import {
  type EntryTest,
  type FieldTest,
  patternsNamedBy,
  withForeignPatterns,
} from './entry-tests';
import { type EntryOrigin, isOriginField } from '../../log/fields';
import type { LogFormat } from '../../log/record/format';
import { type Log, logOf } from '../../log/log';
import type { Bound } from '../../log/time/user-time';
import { cancellableBudget } from '../../text/match/budget';
import type { Pass } from '../../text/scan/pass';
import type { Probe } from '../../text/scan/probe';
import { type SimpleTest, type TextTest, endsOf, termOf } from './filter';
import type { EntryBounds } from './stage';
import { boundsOf } from './time-bounds';

function fieldOf(test: SimpleTest): string | undefined {
  if (test.kind === 'text') return undefined;
  return test.kind === 'field' ? test.key : test.kind === 'level' ? 'level' : 'time';
}

export class EntrySets implements EntryBounds {
  readonly log: Log;
  readonly starts: LineSet = new LineSet();
  readonly lateParts: LateParts = new LateParts();
  /**
   * For each test, the first lines of the entries that pass. A text test's set is filled only if it is
   * `onlyRecords`.
   */
  readonly passed: readonly LineSet[];

  /** Present if a test or the caller needs the field `pattern`. */
  readonly patterns?: Patterns;

  readonly namedPatterns: readonly string[];

  /** The fields that the tests and the caller need. */
  private readonly needed: readonly string[];
  private format?: LogFormat;
  /** The text's size, if it was complete before the pass began. */
  private finalSize?: number;
  /** For each test, its slot in the list of tests that the probes answer, or -1. */
  private slots: number[] = [];
  /** For each slot, where the passes hold its answer. */
  private places: AnswerPlace[] = [];
  /** The slot of the test for whether an entry has its own `source` field, or -1. */
  private ownSourceSlot = -1;
  /** The fields that the samples lack, each with the slot of the test that looks for it. */
  private unseen: { key: string; slot: number }[] = [];

  /**
   * `fields` are needed besides those that the tests name. `onlyRecords` is the one test that needs
   * entries, if that is a test of text: then only the starts around its matches are looked for.
   */
  constructor(
    private readonly document: Document,
    private readonly tests: readonly SimpleTest[],
    fields: readonly string[],
    private readonly onlyRecords?: TextTest,
  ) {
    this.log = logOf(document);
    this.passed = tests.map(() => new LineSet());
    this.needed = [...new Set([...tests.flatMap((test) => fieldOf(test) ?? []), ...fields])];
    if (this.needed.includes('pattern')) this.patterns = patternsOf(document);
    this.namedPatterns = tests.flatMap((test) =>
      test.kind === 'field' ? patternsNamedBy(test) : [],
    );
  }

  get isReady(): boolean {
    return this.log.isReady && (this.patterns?.canTell(this.namedPatterns) ?? true);
  }

  /** How many of the first `lines` are in entries whose results more text can no longer change. */
  closedLines(lines: number): number {
    if (this.finalSize === this.document.text.size || this.onlyRecords)
      return linesOutOfReach(this.document, lines);
    return linesOfClosedEntries(
      this.document,
      lines,
      this.needed.some((key) => TRACE_FIELDS.includes(key)) ? 'briefly' : undefined,
    );
  }

  /** Gives probes when the log's format is first known, and whenever that changes. */
  newProbes(): Probe[] | undefined {
    const { log } = this;
    const { format } = log;
    if (format === this.format) return undefined;
    this.format = format;
    this.finalSize = this.document.isFinal ? this.document.text.size : undefined;
    if (this.onlyRecords) {
      this.slots = this.tests.map((test) => (test === this.onlyRecords ? 0 : -1));
      this.places = [[0, 0]];
      return [recordProbe(format, termOf(this.onlyRecords))];
    }
    const asked: EntryTest[] = [];
    const bounds = boundsOf(log, this.tests);
    this.slots = this.tests.map((test, index) => {
      if (test.kind === 'text' || (test.kind === 'field' && isOriginField(test.key))) return -1;
      if (test.kind === 'field')
        return asked.push(withForeignPatterns(test, (each) => !!this.patterns?.has(each))) - 1;
      if (test.kind === 'level') return asked.push(test) - 1;
      if (test.kind === 'outside') {
        const [from, to] = endsOf(test.time);
        const since = log.boundOf(from);
        return asked.push({ kind: 'outside', since, until: log.boundOf(to, since) }) - 1;
      }
      return asked.push({ kind: test.kind, bound: bounds[index] as Bound }) - 1;
    });
    this.ownSourceSlot = this.tests.some((test) => fieldOf(test) === 'source')
      ? asked.push({ kind: 'has', key: 'source' }) - 1
      : -1;
    this.unseen = this.needed
      .filter((key) => !log.hasField(key))
      .map((key) => ({ key, slot: asked.push({ kind: 'has', key }) - 1 }));
    const { probes, places } = probesFor(this.document, asked, this.patterns?.format);
    this.places = places;
    return probes;
  }

  /** A field that is needed, and that no entry so far has had. An empty log lacks nothing. */
  missingField(passes: readonly Pass[]): string | undefined {
    this.unseen = this.unseen.filter(({ slot }) => !this.answerIn(passes, slot)?.size);
    return passes.some(({ knownLines }) => knownLines > 0) ? this.unseen[0]?.key : undefined;
  }

  /** Copies the passes' results for a range of lines. `passes` must be in the order of `newProbes`. */
  copyResults(passes: readonly Pass[], from: number, to: number): void {
    const [pass] = passes;
    const starts = pass.hits.read(from, to);
    if (from === 0 && to > 0) setBit(starts, 0);
    const late = new Map(pass.lateParts.between(from, to));
    for (const line of late.keys()) setBit(starts, line - from);
    for (const { line, after } of this.document.origins.breaksBetween(from, to)) {
      if (after !== undefined && !pass.hits.has(line) && !late.has(line)) late.set(line, after);
      setBit(starts, line - from);
    }
    this.lateParts.replaceFrom(
      from,
      [...late].sort(([a], [b]) => a - b),
    );
    const answersIn = (slot: number): Uint32Array =>
      this.answerIn(passes, slot)?.read(from, to) ?? bitArray(to - from);
    this.tests.forEach((test, index) => {
      const slot = this.slots[index];
      if (test.kind === 'field' && test.key === 'source') {
        const [own, passed] = [this.ownSourceSlot, slot].map(answersIn);
        const others = this.testOrigins(
          test,
          starts.map((word, at) => word & ~own[at]),
          from,
        );
        this.passed[index].write(
          from,
          to,
          others.map((word, at) => word | passed[at]),
        );
      } else if (slot >= 0) this.passed[index].write(from, to, answersIn(slot));
      else if (test.kind === 'field')
        this.passed[index].write(from, to, this.testOrigins(test, starts, from));
    });
    this.starts.write(from, to, starts);
  }

  close(): void {
    for (const set of [this.starts, ...this.passed]) set.close();
    this.lateParts.replaceFrom(0);
  }

  private answerIn(passes: readonly Pass[], slot: number): LineSet | undefined {
    const [pass, test] = this.places[slot] ?? [];
    return passes[pass]?.passed[test];
  }

  private testOrigins(test: FieldTest, starts: Uint32Array, from: number): Uint32Array {
    const { origins } = this.document;
    const passes = textPredicate(test, cancellableBudget(new Int32Array(1)));
    const passed = new Uint32Array(starts.length);
    const key = test.key as keyof EntryOrigin;
    const passesAt = (bit: number): boolean => passes(String(origins.placeOf(from + bit)[key]));
    if (key === 'line' || origins.countedRuns().length === 0) {
      for (let bit = nextBit(starts, 0); bit >= 0; bit = nextBit(starts, bit + 1))
        if (passesAt(bit)) setBit(passed, bit);
      return passed;
    }
    const verdicts = new Map<OriginFile, boolean>();
    for (let bit = nextBit(starts, 0); bit >= 0;) {
      const { file, to } = origins.runAt(from + bit);
      const end = Math.max(bit + 1, Math.min(to - from, 32 * starts.length));
      if (!verdicts.has(file)) verdicts.set(file, passesAt(bit));
      if (verdicts.get(file)) fillBits(passed, bit, end, true);
      bit = nextBit(starts, end);
    }
    return passed.map((word, at) => word & starts[at]);
  }
}
