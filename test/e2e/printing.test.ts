// Print, and the command that it runs.
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { launch, until, useDesktop } from '../support/desktop';
import { AWKWARD_NAME, file, scratch, shellScript } from '../support/files';
import { contentOf } from '../support/samples';

useDesktop();

const printer = () =>
  shellScript(
    'my printer',
    'printf "%s\\n" "$@" > ~/arguments; cat "$2" > ~/part; mv ~/part ~/printed',
  );

function viewWithPrinter() {
  file(AWKWARD_NAME, 'one\ntwo\n');
  return launch('shofil.tk', ['--', AWKWARD_NAME], {
    env: { FE_PRINT_CMD: `"${printer()}" -x` },
  });
}

test('Print gives the name of the file as one argument', async () => {
  const window = await viewWithPrinter();
  await window.click('.fRtopbar.buttPrint');
  await contentOf('printed').toBe('one\ntwo\n');
  await contentOf('arguments').toBe(`-x\n${scratch(AWKWARD_NAME)}\n`);
});

test('an extract is printed from a file that is then removed', async () => {
  const window = await viewWithPrinter();
  const extract = await window.extract('two');
  await extract.press('ctrl+p');
  await contentOf('printed').toMatch(
    /^File: .*\nStrings: 'two'.*\nMatches: 1 line, of 2\n\*2 : two \n$/,
  );
  await until(() => !existsSync(readFileSync(scratch('arguments'), 'utf8').split('\n')[1]));
});

test.each([
  ['no-such-printer', 'The program "no-such-printer" is not installed.'],
  ['sh -c {echo out of paper >&2; exit 3}', '"sh" failed with status 3.\nout of paper'],
])('shows why %s fails', async (command, message) => {
  const window = await launch('shofil.tk', [file('a', 'text')], {
    env: { FE_PRINT_CMD: command },
  });
  await window.click('.fRtopbar.buttPrint');
  await expect.poll(() => window.note()).toContain(message);
});
