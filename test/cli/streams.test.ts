// Pipes and compressed files that are larger than the memory which they pass through.
import { describe, expect, test } from 'vitest';
import { shell } from '../support/commands';

const NUMBERS = 'seq 3000000';

test.each([
  ['a pipe', 'cat'],
  ['gzip', 'gzip -1'],
  ['zstd', 'zstd -1'],
  ['CRLF', "sed 's/$/\\r/'"],
])('every line of %s comes out, with no temporary file', (_, pack) => {
  const own = shell(`${NUMBERS} | ${pack} | TMPDIR=/dev/null "$0" --stdout | cksum`);
  expect(own).toEqual(shell(`${NUMBERS} | cksum`));
});

test('a count of a pipe is that of grep', () => {
  const own = shell(`${NUMBERS} | TMPDIR=/dev/null "$0" --matches '77|123' --count`);
  expect(own).toEqual(shell(`${NUMBERS} | grep -cE '77|123'`));
});

test('a followed pipe with more lines than memory has bits for needs no temporary file', () => {
  const lines = 'yes "$(printf "\\n%.0s" {1..9999}; echo x)" | head -n 30000000';
  const own = shell(
    `${lines} | TMPDIR=/dev/null "$0" --follow --matches x --context 1 --stdout | grep -c '^[*]'`,
  );
  expect(own).toEqual({ status: 0, stdout: '3000\n', stderr: '' });
});

test('gzip that is cut short gives every whole line that gzip itself does', () => {
  shell(`${NUMBERS} | gzip -1 | head -c 5000000 > cut.gz`);
  const own = shell(`"$0" --stdout cut.gz | head -n -1 | cksum`);
  expect(own.stdout).toBe(shell('gzip -dc cut.gz | head -n -1 | cksum').stdout);
  expect(own.stderr).toContain('unexpected end of file');
});

describe.each([
  ['a trace', `yes '  at com.example.Thing.run(Thing.java:1)' | head -n 400000`],
  ['a trace of long lines', `printf '  at %03000000d\\n' 1 2 3 4 5 6`],
])('%s that is longer than that memory', (_, trace) => {
  const entries = (level) =>
    `yes '{"time":"2026-03-01T10:00:00Z","level":"${level}","msg":"done"}' | head -n 20000`;
  const log = `{ ${entries('error')}; ${trace}; echo Caused by: x; ${entries('info')}; }`;

  test.each([
    ['--stdout --plain --level error | tail -n 1', 'Caused by: x\n'],
    ['--stdout --columns level | uniq -c', '  20000 error\n      1 Caused by: x\n  20000 info\n'],
    ['--count-by level', '20000\terror\n20000\tinfo\n'],
  ])('is passed by %s', (options, stdout) => {
    expect(shell(`${log} | "$0" ${options}`)).toEqual({ status: 0, stdout, stderr: '' });
  });
});
