// The quick look that comes before a stamp is read.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Stamp } from '../../src/log/time/stamp';
import { mayStartAt } from '../../src/log/time/stamp-starts';
import { STAMP_SHAPES } from '../../src/log/time/stamp-shapes';

const anyDate = fc.oneof(
  fc
    .tuple(
      fc.array(fc.constantFrom('3', '03', '26', '123', '2026', 'Mar', 'fév'), {
        minLength: 2,
        maxLength: 3,
      }),
      fc.constantFrom('-', '/', '.', ' ', ''),
    )
    .map(([parts, separator]) => parts.join(separator)),
  fc.constantFrom('1772373930', '[ 12.345]', '4000000069a4478a0000000a', '20260301', ''),
);
const anyText = fc
  .tuple(
    fc.constantFrom('', '', '', 'Sun ', 'Sun, ', 'x', '- '),
    anyDate,
    fc.constantFrom('', ' 14:05:30', 'T140530', ' 14:05:30 2026'),
    fc.boolean(),
  )
  .map(([before, date, clock, isClockFirst]) =>
    isClockFirst ? `${before}${clock.trim()} ${date}` : `${before}${date}${clock}`,
  );

test('no stamp that can be read is turned down by its start', () => {
  const stamp = new Stamp();
  const read = new Set();
  fc.assert(
    fc.property(anyText, (text) => {
      const bytes = Buffer.from(`${text}\n${' '.repeat(40)}`);
      for (const { notation } of STAMP_SHAPES) {
        if (stamp.read(notation, bytes, 0, bytes.indexOf('\n')) < 0) continue;
        read.add(notation);
        expect(mayStartAt(notation, bytes, 0), notation).toBe(true);
      }
    }),
    { numRuns: 20_000 },
  );
  expect(read.size).toBeGreaterThan(0.8 * STAMP_SHAPES.length);
});

test.each([
  ['Y-m-d_T', '03-01 14:05:30'],
  ['m-d_T', '2026-03-01 14:05:30'],
  ['b-d_T', '1 Mar 14:05:30'],
  ['d-b-Y_T', 'error] no'],
])('%s cannot start %s', (notation, text) => {
  expect(mayStartAt(notation, Buffer.from(text), 0)).toBe(false);
});
