// What old scripts, settings and desktops rely on.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { describe, expect, test } from 'vitest';
import { run, shell, start } from '../support/commands';
import {
  ENTRY,
  TEXT,
  launch,
  opening,
  openingSeveral,
  until,
  useDesktop,
  view,
  windowNames,
} from '../support/desktop';
import { AWKWARD_NAME, file, numberedLines, scratch, script, shellScript } from '../support/files';
import { contentOf } from '../support/samples';

useDesktop();

describe('xpg', () => {
  test('returns at once, and its window outlives it', async () => {
    file(AWKWARD_NAME, 'text');
    const window = await launch('xpg', ['--', AWKWARD_NAME]);
    await expect.poll(() => window.program).toMatchObject({ status: 0, stdout: '', stderr: '' });
    await expect.poll(() => window.page).toEqual(['text']);
    expect(window.name).toBe('shofil.tk');
  });

  test('takes pipes into the background with it', async () => {
    const windows = await openingSeveral(2, () =>
      start('bash', ['-c', 'echo one | "$0" - <(echo two)', script('xpg')]),
    );
    await expect
      .poll(() => windows.flatMap((window) => window.page).sort())
      .toEqual(['one', 'two']);
  });

  test('opens eight files, and says what it left out', async () => {
    const names = [...'123456789'].map((name) => file(name, name));
    let program;
    // On a terminal, which script(1) provides, there is no dialog.
    const command = `'${script('xpg')}' ${names.map((name) => `'${name}'`).join(' ')}`;
    await openingSeveral(8, () => void (program = start('script', ['-qec', command, '/dev/null'])));
    await expect.poll(() => program.status).toBe(0);
    expect(program.stdout).toMatch(/At most 8 files.*\r\n.*\/9\r\n$/);
  });

  test('stays in reach of send, however often another program lists the applications', async () => {
    const names = [...'12345678'].map((name) => file(name, name));
    const windows = await openingSeveral(8, () => {
      start(script('xpg'), ['-f', ...names]);
      const deadline = Date.now() + 10_000;
      while (windowNames().length < 8 && Date.now() < deadline);
    });
    await expect
      .poll(() => windows.flatMap((window) => window.page).sort())
      .toEqual([...'12345678']);
  });

  test('with no terminal, an error comes in a dialog too', async () => {
    const dialog = await launch('xpg', ['gone']);
    await expect
      .poll(() => dialog.program)
      .toMatchObject({ status: 2, stderr: 'xpg: Cannot open gone: no such file or directory.\n' });
    expect(dialog.ask('.text', 'get', '1.0', '1.end')).toBe(
      'Cannot open gone: no such file or directory.',
    );
  });
});

describe('xpg with plain file names', () => {
  const inBash = (command, options) => start('bash', ['-c', command, script('xpg')], options);
  const onTerminal = (command) =>
    start('script', ['-qec', command, '/dev/null'], { stdin: 'pipe', env: { SHELL: '/bin/sh' } });

  /** The window must still answer once the program has ended. */
  async function expectToOutlive(begin, ending) {
    file('a', 'text');
    let program;
    const window = await opening(() => void (program = begin()));
    await expect.poll(() => program).toMatchObject(ending);
    await expect.poll(() => window.page).toEqual(['text']);
  }

  test.each(['sh', 'bash'])('works under %s, through a link with spaces in its path', (sh) => {
    file('my bin/other', '');
    symlinkSync(script('xpg'), scratch('my bin/a pager'));
    const name = `x${AWKWARD_NAME}\n`;
    file(name, 'text');
    return expectToOutlive(
      () => start(sh, ['-eu', 'my bin/a pager', name], { env: { NODE_EXTRA_CA_CERTS: undefined } }),
      {
        status: 0,
        stdout: '',
        stderr: '',
      },
    );
  });

  test('lets a command substitution return', () =>
    expectToOutlive(() => inBash('echo "[$("$0" a 2>&1)]"'), { status: 0, stdout: '[]\n' }));

  test.each([9, 12, 200])('does not keep the lock that its caller has on descriptor %i', (fd) =>
    expectToOutlive(() => inBash(`(flock ${fd}; "$0" a) ${fd}>lock; flock -n lock echo free`), {
      status: 0,
      stdout: 'free\n',
    }),
  );

  test('keeps its window when the terminal closes', () =>
    expectToOutlive(() => onTerminal(`'${script('xpg')}' a`), { status: 0, stdout: '' }));

  test('keeps its window when Ctrl+C stops the script that ran it', async () => {
    file('a', 'text');
    let program;
    const command = `'${script('xpg')}' a; echo returned; exec cat`;
    const window = await opening(() => void (program = onTerminal(command)));
    await until(() => program.stdout.includes('returned'));
    program.child.stdin.write('\x03');
    await expect.poll(() => program.status).toBe(130);
    await expect.poll(() => window.page).toEqual(['text']);
  });

  test('shows the files that exist, and exits with 2 for one that does not', () =>
    expectToOutlive(() => onTerminal(`'${script('xpg')}' a gone`), {
      status: 2,
      stdout: 'xpg: Cannot open gone: no such file or directory.\r\n',
    }));

  test('says that there is no display, and exits with 2', () => {
    expect(run('xpg', [file('a', 'text')])).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^xpg: .*DISPLAY.*\n$/),
    });
  });

  test('takes +5 for a line, even where a file has that name', () => {
    file('+5', '');
    expect(shell('script -qec "$0 +5" /dev/null')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Usage: xpg/),
    });
  });

  test("gives the print command the caller's environment", async () => {
    const own = { NODE_EXTRA_CA_CERTS: '/my certificates', role: 'r', status: 's', word: 'w' };
    const FE_PRINT_CMD = shellScript(
      'printer',
      'echo "$NODE_EXTRA_CA_CERTS $role $status $word $XPG_DETACHED$XPG_CA_CERTS." > ~/printed',
    );
    const window = await launch('xpg', [file('a', 'text')], { env: { ...own, FE_PRINT_CMD } });
    await window.click('.fRtopbar.buttPrint');
    await contentOf('printed').toBe('/my certificates r s w .\n');
  });
});

test('findANDshow_stringsINfile opens the matches with their context', async () => {
  file(AWKWARD_NAME, "a\n-it's\nb\nc\n-IT'S\n");
  const matches = await launch('findANDshow_stringsINfile_plusminusNlines.sh', [
    "'-it's'",
    '1',
    'yes',
    AWKWARD_NAME,
  ]);
  await expect.poll(() => matches.rows).toEqual([' 1 : a ', "*2 : -it's ", ' 3 : b ']);
});

test('findANDshow_NOTstringsINfile opens the lines that do not match', async () => {
  file(AWKWARD_NAME, "a\n-it's\nb\nc\n-IT'S\n");
  const others = await launch('findANDshow_NOTstringsINfile.sh', ['-it|a', 'no', AWKWARD_NAME]);
  await expect.poll(() => others.rows).toEqual([' 3 : b ', ' 4 : c ']);
});

describe('settings', () => {
  const mine = (topic, text) => file(`.config/xpg/set_widget_${topic}.tki`, text);

  test("the site's are read first, then the user's, then the environment", async () => {
    file('fe/includes_tk/set_widget_colors.tki', 'set r255 10\nset g255 200\nset b255 30\n');
    file(
      'fe/includes_tk/set_widget_fonts.tki',
      'set guiFONTsize 18\nset FONT_fixedwidth " -family {no such mono} -size -$guiFONTsize "\n',
    );
    mine('colors', '\ufeffset b255 $env(BLUE)\r\n');
    mine('geom', 'set WINsizex 700\nset WINsizey 300\n');
    const window = await launch('shofil.tk', [file('a', '')], {
      env: { FEDIR: scratch('fe'), BLUE: '255', WINSIZEY: '400' },
    });
    await expect
      .poll(() => [
        window.option(TEXT, 'background'),
        window.ask('wm', 'geometry', '.').split('+')[0],
      ])
      .toEqual(['#0AC8FF', '700x400']);
    expect(window.ask('font', 'configure', window.option(TEXT, 'font'))).toMatch(
      /^-family monospace -size -18 /,
    );
  });

  test('fePRINTcmd names the print command', async () => {
    mine('apps', 'set fePRINTcmd "$HOME/printer"');
    shellScript('printer', 'echo done > ~/printed');
    const window = await view(file('a', ''));
    await window.click('.fRtopbar.buttPrint');
    await contentOf('printed').toBe('done\n');
  });

  test.each([
    ['set r255 0\n\nexec touch ~/touched\n', ', line 3: invalid command name "exec"'],
    ['# comment\nset g255 green\n', ', line 2: g255: "green" is not a whole number'],
    ['while 1 {}', ', line 1: time limit exceeded'],
  ])('a broken file is named and never overwritten: %j', async (text, message) => {
    const path = mine('colors', text);
    const window = await view(file('a', 'text'));
    await expect.poll(() => window.note()).toContain(`${path}${message}`);
    await window.closeNote();
    await window.choose('Keep theme, colour and font as default');
    await expect.poll(() => window.note()).toContain('Nothing was saved');
    expect([window.page, readFileSync(path, 'utf8'), existsSync(scratch('touched'))]).toEqual([
      ['text'],
      text,
      false,
    ]);
  });

  test('EditVars opens the files, and keeps those that exist', async () => {
    const apps = mine('apps', '# mine');
    const VISUAL = shellScript('graphical', 'echo $# "$1" > ~/edited');
    const window = await launch('shofil.tk', [file('a', '')], { env: { VISUAL } });
    await window.clickOption('buttvars');
    await contentOf('edited').toBe(`4 ${apps}\n`);
    expect(readFileSync(apps, 'utf8')).toBe('# mine');
  });

  test('EditVars creates the files that are missing, with examples that work', async () => {
    mine('apps', '# mine');
    const VISUAL = shellScript('graphical', 'echo $# "$1" > ~/edited');
    const window = await launch('shofil.tk', [file('a', '')], { env: { VISUAL } });
    await window.clickOption('buttvars');
    await until(() => existsSync(scratch('edited')));
    for (const name of readdirSync(scratch('.config/xpg')).map((each) => `.config/xpg/${each}`)) {
      file(name, readFileSync(scratch(name), 'utf8').replaceAll('# set ', 'set '));
    }
    const edited = await launch('shofil.tk', [scratch('a')]);
    await expect
      .poll(() => [edited.ask('wm', 'geometry', '.'), edited.note()])
      .toEqual(['1000x700+80+80', undefined]);
  });
});

describe('a session', () => {
  const runBare = ([program, ...args]) =>
    opening(() => start(program, args, { cwd: '/', env: { PATH: '/nowhere' } }));

  test('WM_COMMAND brings back the window as it stood', async () => {
    file(AWKWARD_NAME, numberedLines(3000));
    const args = [
      '-name',
      'my log',
      '--matches',
      'row 1',
      '--context',
      '1',
      '--matches',
      '7$',
      '--regexp',
      '--not',
      '--color',
      'navy',
      '--',
      AWKWARD_NAME,
    ];
    const window = await launch('shofil.tk', args);
    window.ask('wm', 'geometry', '.', '800x450+33+44');
    window.fill(ENTRY, '-x "é" $y');
    await window.press('ctrl+plus');
    await window.goTo('1200');
    const stateOf = (each) => [
      each.name,
      each.ask('wm', 'geometry', '.'),
      each.page,
      each.ask(ENTRY, 'get'),
      each.option(TEXT, 'background'),
      each.ask('font', 'actual', each.option(TEXT, 'font')),
    ];
    await expect
      .poll(() => window.command)
      .toEqual(expect.arrayContaining(['800x450+33+44', '1200']));
    await until(() => /^\D1200 /.test(window.page[0]));
    const state = stateOf(window);
    const { command } = window;
    await window.press('q');
    await until(() => !window.isOpen);
    const restored = await runBare(command);
    await expect.poll(() => stateOf(restored)).toEqual(state);
  });

  test('a manager finds the host, the protocol and the command in the X properties', async () => {
    const window = await launch('shofil.tk', [file('a', 'text')]);
    window.ask('wm', 'geometry', '.', '800x450+33+44');
    await until(() => window.command.includes('800x450+33+44'));
    const properties = execFileSync('xprop', [
      '-id',
      window.id,
      'WM_CLIENT_MACHINE',
      'WM_PROTOCOLS',
      'WM_COMMAND',
    ]).toString();
    expect(properties).toMatch(
      new RegExp(`"${hostname()}"[^]*WM_SAVE_YOURSELF[^]*"800x450\\+33\\+44"`),
    );
    expect(spawnSync('xlsclients').stdout.toString()).toContain('shofil.tk');
  });

  test('each window leads its own group, so that a manager saves every one', async () => {
    const window = await view(file('a', 'text'));
    for (const { id } of [window, await window.extract('t')]) {
      const hints = execFileSync('xprop', ['-id', id, 'WM_HINTS']).toString();
      expect(hints).toContain(`group leader: ${id}`);
    }
  });

  test('a manager that drops quotes and backslashes still restores the same text', async () => {
    const window = await view(file(AWKWARD_NAME, 'd\n1\n'), '--matches', '\\d', '--regexp');
    const { command } = window;
    const restored = await runBare(command.map((word) => word.replace(/["'\\]/g, '')));
    await expect.poll(() => restored.rows).toEqual(['*2 : 1 ']);
  });

  test('a sealed command that version 1.0 saved still works', async () => {
    const sealed = Buffer.from(['--search', '"', '--', file('a', 'text')].join('\0')).toString(
      'base64url',
    );
    const window = await runBare([
      process.execPath,
      script('shofil.tk'),
      `--sealed=${sealed}`,
      'gone',
    ]);
    await expect.poll(() => [window.ask(ENTRY, 'get'), window.page]).toEqual(['"', ['text']]);
  });

  test('a command that version 1.0 saved still works', async () => {
    const saved = [
      '-name',
      'shofil.tk',
      '-geometry',
      '700x400+10+10',
      '--matches',
      'row',
      '--context',
      '2',
      '--case',
      '--records',
      '--line',
      '40',
    ];
    saved.push(
      '--search',
      'x',
      '--search-options',
      'case,regexp,backward',
      '--theme',
      'dark',
      '--color',
      '#102030',
    );
    saved.push(
      '--font',
      '-family monospace -size -12 -weight normal -slant roman -underline 0 -overstrike 0',
    );
    saved.push(
      '--wrap',
      '--line-numbers',
      '--follow',
      '--encoding',
      'utf-8',
      '--',
      file('a', numberedLines(100)),
    );
    const window = await runBare([process.execPath, script('shofil.tk'), ...saved]);
    await expect
      .poll(() => [window.page[0], window.command.slice(2)])
      .toEqual(['*40 : row 40 ', saved]);
  });

  test.each([
    'shofil.tk',
    'select_tkFont.tk',
    'select_RGBcolor_standAlone.tk',
    'xpg-images',
    'xpg-title',
  ])('%s answers WM_SAVE_YOURSELF by writing WM_COMMAND again', async (name) => {
    const window = await launch(name, ['-geom', '+50+60'], { env: { SHOFILENAME: file('a', '') } });
    await expect.poll(() => window.command.join(' ')).toMatch(/-geometry \d+x\d+\+50\+60/);
    const commandOf = () => execFileSync('xprop', ['-id', window.id, 'WM_COMMAND']).toString();
    const before = commandOf();
    execFileSync('xprop', ['-id', window.id, '-remove', 'WM_COMMAND']);
    window.ask(window.ask('wm', 'protocol', '.', 'WM_SAVE_YOURSELF'));
    await expect.poll(commandOf).toBe(before);
  });
});
