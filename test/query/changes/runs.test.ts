import { describe, expect, test } from 'vitest';
import { causesOf } from '../../../src/query/changes/runs/causes';
import { outcomeOf } from '../../../src/query/changes/runs/outcome';
import { bareText, shapeOf } from '../../../src/query/changes/runs/lines';
import { stepLinesOf } from '../../../src/query/changes/runs/steps';
import { changedVersions } from '../../../src/query/changes/runs/versions';
import { failureIn, isWrapper } from '../../../src/query/changes/runs/words';
import { LineSet } from '../../../src/text/core/line-set';
import { explain, filler, numbered, stamped } from './runs-support';

const stepLines = (texts) => stepLinesOf(numbered(texts));

const CAUSE = "kiln.c:41:9: error: 'glaze' undeclared";
const MAKE = ["make: Entering directory '/src'", ...filler(20), CAUSE, 'make: *** [all] Error 1'];

test.each([
  ['2027-01-15T08:00:00.1234567Z   at home', '  at home'],
  ['[08:00:00] red', 'red'],
  ['2027-01-15 08:00:00.123456 | node-1 | ok', 'ok'],
  ['#7 12.34 fired', 'fired'],
  ['unit\tRun tests\t2027-01-15T08:00:00Z done', 'done'],
])('%s is read as %s', (line, text) => expect(bareText(line)).toBe(text));

test.each([
  [CAUSE, 4],
  ['KeyError: glaze', 3],
  ['sh: 1: kiln: not found', 3],
  ['could not reach the mirror', 1.2],
  ['Compiling error-chain v0.4.1', undefined],
  ['=== RUN   TestKilnError', undefined],
  ['  ✓ throws TypeError: on a cold kiln', undefined],
  ['warning: could not find the cache', undefined],
])('the words of %s have strength %s', (text, strength) => {
  expect(failureIn(text)?.strength).toBe(strength);
});

test('a wrapper tells only that something failed', () => {
  const texts = ['ERROR: Job failed: exit code 1', 'make: *** [all] Error 1', CAUSE];
  expect(texts.map(isWrapper)).toEqual([true, true, false]);
});

test.each([
  ['a runner passes it', ['FAILED kiln', 'Job succeeded'], false],
  ['a later step passes', ['##[error]No glaze', 'BUILD SUCCESSFUL in 2s'], true],
  ['a second try passes', ['== 1 failed in 2s ==', '== 9 passed in 2s =='], false],
  ['errors were expected', ['KeyError: glaze', 'test result: ok. 3 passed; 0 failed'], false],
  ['an error follows the tests', ['== 9 passed in 2s ==', 'fatal: no such remote'], true],
  ['it goes on after a failure', ['probe: exit status 1', ...filler(300)], false],
  ['a script gives up', ['The command "rake" exited with 2.'], true],
])('the ending when %s', (_, texts, hasFailed) => {
  expect(outcomeOf(stepLines(texts)).hasFailed).toBe(hasFailed);
});

describe('the cause', () => {
  const ranked = (texts, good) =>
    causesOf(
      stepLines(texts),
      texts.length - 1,
      good && new Map(good.map((text) => [shapeOf(text), 1])),
    );
  const best = (texts, good) => ranked(texts, good)[0].line.text;
  const END = 'ERROR: Job failed: exit code 1';

  test('is near the stop', () => {
    expect(best(['error: early', ...filler(500), 'error: late', END])).toBe('error: late');
  });

  test('is the first of errors in a row, with its likes folded', () => {
    const [first] = ranked(['error: shelf 1 fell', 'error: shelf 2 fell', 'error: no pots', END]);
    expect(first).toMatchObject({ line: { line: 0 }, count: 2 });
  });

  test('may have no words of failure', () => {
    expect(best(['Please sort the imports', END])).toBe('Please sort the imports');
  });

  test('is not what the good run has too', () => {
    const texts = ['error: port 81 is busy', 'error: no pots', END];
    expect(best(texts)).toBe(texts[0]);
    expect(best(texts, ['error: port 93 is busy'])).toBe(texts[1]);
  });
});

test('versions that changed are found, and times and addresses are not', () => {
  const changes = changedVersions(
    numbered(['got clay-2.0.1 slip==1.4', 'kiln v3.1.0', 'took 1.5 s from 10.0.0.2']),
    numbered(['got clay-1.9.0 slip==1.4', 'kiln v3.0.0', 'took 2.5 s from 10.0.1.3']),
    'ImportError: clay',
  );
  expect(changes.map(({ name, was, now }) => `${name} ${was} ${now}`)).toEqual([
    'clay 1.9.0 2.0.1',
    'kiln 3.0.0 3.1.0',
  ]);
});

describe('a report', () => {
  test.each([
    ['with no stamps', [MAKE]],
    ['with stamps', [stamped(MAKE)]],
    ['in a file for each step', [stamped(['$ git fetch', ...filler(9)]), stamped(MAKE, 60)]],
  ])('explains a run %s', async (_, logs) => {
    const { verdict, findings } = await explain(logs);
    expect(verdict).toBe('trouble');
    expect(findings[0]).toMatchObject({ kind: 'failure', example: { line: 22 } });
  });

  test('is not made of a service, even if it starts like a run and a child exits', async () => {
    const start = ['+ exec kiln', 'Downloading the rules'];
    const lines = [...start, ...filler(300), 'ERROR worker exited with code 1'];
    expect(await explain([stamped(lines)])).toBeUndefined();
  });

  test('is quiet for a run that passed', async () => {
    expect(await explain([['error: expected', 'Job succeeded']])).toEqual({
      verdict: 'quiet',
      compared: 'Read 2 lines as a build or test run, which passed with "Job succeeded".',
      findings: [],
    });
  });

  test.each([[[]], [['hello']]])('has too little in %j', async (lines) => {
    expect((await explain([lines])).verdict).toBe('too-little');
  });

  test('adds a changed version after the failures', async () => {
    const good = ['using clay 1.9.0', 'Job succeeded'];
    const { findings } = await explain([['using clay 2.0.1', ...MAKE]], { good });
    expect(findings[0].example.text).toBe(CAUSE);
    expect(findings.find(({ kind }) => kind === 'value').why).toBe(
      'clay is 2.0.1 here, and was 1.9.0 in the good run.',
    );
  });

  test('puts a changed version before the lines that the good run has too', async () => {
    const good = ['using clay 1.9.0', 'error: no cache', 'Job succeeded'];
    const { findings } = await explain([['using clay 2.0.1', 'error: no cache', ...MAKE]], {
      good,
    });
    expect(findings.map(({ example }) => example.text)).toEqual([
      CAUSE,
      'using clay 2.0.1',
      'error: no cache',
      MAKE.at(-1),
    ]);
  });

  test('reads only what the filters take', async () => {
    const taken = new LineSet();
    taken.fill(0, 21, true);
    expect((await explain([MAKE], { taken })).verdict).toBe('quiet');
  });

  test('says when it read only the end, and still gives the right line', async () => {
    const { compared, findings } = await explain([[...filler(150_000), ...MAKE]]);
    expect(compared).toMatch(/^Read the last 100,000 lines/);
    expect(findings[0].example).toMatchObject({ line: 150_022, text: CAUSE });
  });
});
