// Gives an entry's pattern, on any thread.
import { Region, kernel } from '../../text/kernel/kernel';
import type { EntryRecord } from '../record/record';
import type { PatternRules } from '../record/format';
import { ValueTable, viewOf } from '../../text/core/value-table';
import { LF } from '../../text/core/bytes';
import { exceptionOfTrace } from '../exception';
import { find } from '../line/ascii';
import { BEFORE_EXCEPTION, patternOfSkeleton } from './families';
import { writeRequest } from './requests';

const MOST_REMEMBERED = 50_000;

/** Writes the skeleton of an entry to `Region.skeleton`, and returns where it ends. */
export function writeSkeleton(record: EntryRecord): number {
  const simd = kernel();
  const { parser } = record;
  const field = parser.findMessage();
  const payload = parser.ownPayload;
  // A template may replace a part of the request, which it does as the fields are listed.
  if (payload.requestKeys && record.format.templates) parser.listFields();
  const requestEnd = payload.requestKeys ? writeRequest(payload, payload.requestKeys) : 0;
  if (requestEnd > 0) return requestEnd;
  const exception = exceptionOfTrace(record, field);
  let start = parser.messageStart;
  let end = parser.messageEnd;
  if (field >= 0) {
    const { fields } = parser;
    start = fields.valueStart(field);
    end = fields.valueEnd(field);
    if (fields.isEncoded(field)) {
      const [firstLine] = fields.text(field).trimStart().split('\n', 1);
      start = Region.window;
      end = start + simd.bytes.write(firstLine, start);
    }
  } else if (parser.layout.outer) end = find(simd.bytes, LF, start, end);
  const out = Region.skeleton + simd.writeSkeleton(start, end, Region.skeleton);
  return exception ? out + simd.bytes.write(BEFORE_EXCEPTION + exception, out) : out;
}

/** Caches a function of an entry's skeleton. */
export class BySkeleton<Answer> {
  private readonly memory = viewOf(kernel().bytes);
  private skeletons = new ValueTable();
  private answers: Answer[] = [];

  constructor(private readonly answer: (skeleton: string) => Answer) {}

  of(record: EntryRecord): Answer {
    if (this.skeletons.size === MOST_REMEMBERED) {
      this.skeletons = new ValueTable();
      this.answers = [];
    }
    const index = this.skeletons.add(this.memory, Region.skeleton, writeSkeleton(record));
    return (this.answers[index] ??= this.answer(this.skeletons.text(index)));
  }
}

let finder: { readonly rules: PatternRules; readonly patterns: BySkeleton<string> } | undefined;

/** Gives undefined until the log's patterns have been learnt. */
export function patternOfEntry(record: EntryRecord): string | undefined {
  const rules = record.format.patterns;
  if (!rules) return undefined;
  if (finder?.rules.id !== rules.id)
    finder = {
      rules,
      patterns: new BySkeleton((each) => patternOfSkeleton(each, rules.variableFamilies)),
    };
  return finder.patterns.of(record);
}
