import { describe, expect, test } from 'vitest';
import { explain, filler, stamped } from './runs-support';

const build = (...end) => ['Started by user kiln', ...filler(30), ...end];
const PASSED = build('error: expected', 'Finished: SUCCESS');
const failed = (...errors) => build(...errors, 'Finished: FAILURE');
const INSTALL = [
  "make: Entering directory '/src'",
  '+ cc kiln.c',
  ...filler(3000),
  'make: *** [all] Error 1',
];
const served = (count) => filler(count).map((text) => `INFO ${text}`);

describe('in a folder of builds', () => {
  const names = ['a.log', 'b.log', 'c.log'];

  test.each([(lines) => lines, (lines) => stamped(lines)])(
    'each is judged, and those that failed are named',
    async (form) => {
      const logs = [failed('error: no clay', 'error: no slip'), failed('error: no pots'), PASSED];
      const { verdict, compared, findings } = await explain(
        logs.map((lines) => form(lines)),
        { names },
      );
      expect(verdict).toBe('trouble');
      expect(compared).toBe(
        'Read 3 files as builds or test runs: 2 failed (a.log, b.log), 1 passed.',
      );
      const leading = findings
        .slice(0, 2)
        .map(({ example }) => `${example.file}:${example.line} ${example.message}`);
      expect(leading.sort()).toEqual(['a.log:32 error: no clay', 'b.log:32 error: no pots']);
      expect(findings.map(({ example }) => example.file)).not.toContain('c.log');
    },
  );

  test('all may have passed', async () => {
    expect(await explain([PASSED, PASSED])).toMatchObject({ verdict: 'quiet', findings: [] });
  });

  test('a long one hides no other', async () => {
    const { compared } = await explain(
      [failed('error: no clay'), [...filler(120_000), ...PASSED]],
      { names },
    );
    expect(compared).toContain('(only the end of 1) as builds or test runs: 1 failed (a.log)');
  });
});

describe('no build is made of', () => {
  const hourly = (texts) => texts.flatMap((text, at) => stamped([text], at * 3600));

  test.each([
    [
      'a service that uses the words of one',
      [stamped(filler(40).flatMap((text) => [`Downloading ${text}`, 'Cleaning up']))],
    ],
    ['a health check', [stamped(filler(40).map(() => 'OK'))]],
    [
      'a nightly job that runs make',
      [hourly([...filler(40), ...INSTALL.slice(0, 2), INSTALL.at(-1)])],
    ],
    ['a service with levels and no stamps', [[...served(40), 'ERROR the kiln is cold']]],
    ["the kernel's ring buffer", [filler(40).map((text, at) => `[ ${at}.000100] ${text}`)]],
    ["a machine's logs that end with an installer's", [stamped(served(40), -1e9), INSTALL]],
    [
      "a machine's short logs beside an installer's",
      [stamped(served(3)), stamped(served(3)), INSTALL],
    ],
  ])('%s', async (_, logs) => expect(await explain(logs)).toBeUndefined());
});
