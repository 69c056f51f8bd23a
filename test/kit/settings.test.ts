// Settings files are Tcl, and none may hang or kill the process that reads it.
import { expect, test } from 'vitest';
import { loadSettings } from '../../src/kit/settings';
import { Application, isPlainJob } from '../../src/tk';
import { useDesktop } from '../support/desktop';
import { file, scratch } from '../support/files';

useDesktop();

async function load(files) {
  for (const [topic, text] of Object.entries(files))
    file(`.config/xpg/set_widget_${topic}.tki`, text);
  const app = new Application('settings', {});
  try {
    const { problems, ...values } = loadSettings(app);
    const folder = scratch('.config/xpg/set_widget_');
    return { ...values, problems: problems.map(({ message }) => message.replace(folder, '')) };
  } finally {
    app.root.destroy();
    await app.closed;
  }
}

test.each([
  ['set WINsizex [expr {800**8000000}]', 'time limit exceeded'],
  // Each write of a setting is watched, which takes memory, so a quick machine meets that limit first.
  ['while 1 {set WINsizex 5}', '(time|memory) limit exceeded'],
  ['while 1 {set other 5}', 'time limit exceeded'],
  ['after 100000', 'time limit exceeded'],
  ['string match [string repeat *a 30]b [string repeat a 200]', 'time limit exceeded'],
  ['string repeat x 2000000000', '(out of memory|unable to alloc)'],
  ['lrepeat 200000000 x', 'memory limit exceeded'],
  ['format %2000000000d 1', '(time|memory) limit exceeded'],
  [`set a x${'; set a $a$a'.repeat(40)}`, '((time|memory) limit exceeded|unable to alloc)'],
  ['set WINsizex [string repeat 1 5000000]', 'WINsizex: the value is longer than 16384 characters'],
  ['set feFONT_text {Courier 30000}', 'feFONT_text: the size 30000 is over the limit of 1000'],
])('a runaway line is named, and the rest counts: %s', async (line, message) => {
  const { problems, ...values } = await load({
    apps: 'set fePRINTcmd lpr\n',
    fonts: `# Sizes\nset guiFONTsize 20\n${line}\n`,
    geom: 'set WINsizey $guiFONTsize\n',
  });
  expect(values).toEqual({ fePRINTcmd: 'lpr', guiFONTsize: 20, WINsizey: 20 });
  expect(problems).toEqual([expect.stringMatching(`^fonts.tki, line 3: .*${message}`)]);
});

test("files that compute have all of safe Tcl, and each other's procedures", async () => {
  const apps = `proc twice {n} {
      # Braces in here are the procedure's: {}
      return [expr {2 * $n}]
    }
    # A comment goes on \\
    error "after a backslash"
    set fePRINTcmd "lp {
[clock format 0 -gmt 1 -format %Y] é😀 $HOME"`;
  const geom = 'set WINsizex \\\n [twice [expr {max(3, $r255)}]]\nif 1 return\nset WINsizex 1';
  const colors = 'set r255 1\nset hexPALETTE [format #%02X%02X%02X 110 2 3]\nset r255 110';
  expect(await load({ apps, colors, geom })).toEqual({
    fePRINTcmd: `lp {\n1970 é😀 ${process.env.HOME}`,
    palette: [110, 2, 3],
    WINsizex: 220,
    problems: [],
  });
});

test.each([
  [
    'set WINsizex 5\n\nset a $nothing\n',
    'geom.tki, line 3: can\'t read "nothing": no such variable',
  ],
  ['if 1 {\n  set WINsizex 5\n}\n\nwrong\n', 'geom.tki, line 5: invalid command name "wrong"'],
  ['set WINsizex 5\nset a "open\n\n', 'geom.tki, line 2: missing "'],
  ['set WINsizex 5\nerror [string repeat x 9999999]', `geom.tki, line 2: ${'x'.repeat(500)}...`],
])('a mistake has its line: %j', async (geom, message) => {
  expect(await load({ geom })).toEqual({ WINsizex: 5, problems: [message] });
});

test('a file that takes commands away is named', async () => {
  expect((await load({ geom: 'rename trace {}' })).problems).toEqual([
    'geom.tki: invalid command name "trace"',
  ]);
});

const isPlain = (script) => isPlainJob({ scripts: [script], variables: {}, watched: [] });

test.each([
  '# A comment with [brackets]\n\nset r255 110 ;# red\nset hexPALETTE #6E6EFF',
  'set feFONT_text {-family {DejaVu Sans Mono} -size -14 -weight bold}\n',
  'set FONT_varwidth "-family {DejaVu Sans} \\\n -size -$guiFONTsize"',
  'set fePRINTcmd "$HOME/print $env(PRINTER) ${FEDIR} \\[x"',
])('ordinary settings need no process: %j', (script) => {
  expect(isPlain(script)).toBe(true);
});

test.each([
  'set a [b]',
  'set a "x[b]"',
  'set a "\\\\[b]"',
  'set a $b([c])',
  'set a 1; b',
  'set {*}{a 1}',
  '# comment \\\\\nb',
  '# comment \\\nset a {\nb\n}',
  'set a x\n'.concat('set a $a${a}\n'.repeat(30)),
])('anything else gets one: %j', (script) => {
  expect(isPlain(script)).toBe(false);
});
