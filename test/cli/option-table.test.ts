// What is made from the table of options: the help, and completion in the real shells.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { VIEWER_OPTIONS } from '../../src/cli/option-table';
import { run, start, xpg } from '../support/commands';
import { ROOT, file, scratch } from '../support/files';

const NAMES = VIEWER_OPTIONS.map(({ name }) => name);
const missingFrom = (text) => NAMES.filter((name) => !text.split(/[^\w-]+/).includes(name));

test('the man page has an entry for every option', () => {
  const page = readFileSync(join(ROOT, 'share/xpg.1'), 'utf8').replaceAll('\\-', '-');
  expect(missingFrom(page.match(/^\.T[PQ]\n.*/gm).join('\n'))).toEqual([]);
});

test("--help names every option, and shofil's leaves out those of xpg alone", () => {
  expect(missingFrom(xpg('--help').stdout)).toEqual([]);
  expect(missingFrom(run('shofil', ['--help']).stdout)).toEqual(
    VIEWER_OPTIONS.filter(({ section }) => section === 'command').map(({ name }) => name),
  );
});

test('--completion refuses another shell', () => {
  expect(xpg('--completion', 'csh')).toMatchObject({
    status: 2,
    stderr: 'xpg: --completion must be one of bash, zsh, fish, not "csh".\n',
  });
});

const COMPLETIONS = [
  ['xpg --fol', 'xpg --follow'],
  ['xpg --inst', 'xpg --install-desktop'],
  ['shofil --inst', 'shofil --inst'],
  ['shofil.tk -geo', 'shofil.tk -geometry'],
  ['xpg --theme d', 'xpg --theme dark'],
  ['xpg --theme=l', 'xpg --theme=light'],
  ['xpg --search-options case,b', 'xpg --search-options case,backward'],
  ['xpg --matches a --not --matches b --no', 'xpg --matches a --not --matches b --not'],
  ['xpg --matches som', 'xpg --matches som'],
  ['xpg --baseline som', 'xpg --baseline some.log'],
  ['xpg --wrap som', 'xpg --wrap some.log'],
];

/** Types each line and a Tab on a terminal. Ctrl+T must add the line to ~/lines, and clear it. */
async function completedBy(command) {
  const shell = start('script', ['-qc', command, '/dev/null'], {
    stdin: 'pipe',
    env: { TERM: 'xterm' },
  });
  await expect.poll(() => shell.stdout).toContain('ready>');
  const lines = () => readFileSync(scratch('lines'), 'utf8').split('\n').slice(0, -1);
  for (const [index, [typed]] of COMPLETIONS.entries()) {
    shell.child.stdin.write(`${typed}\t\x14`);
    await expect.poll(lines).toHaveLength(index + 1);
  }
  shell.child.stdin.write('exit\n');
  await expect.poll(() => shell.status).toBeDefined();
  return lines().map((line) => line.replace(/[ ,=]$/, ''));
}

describe('after --install-desktop, Tab completes', () => {
  const expected = COMPLETIONS.map(([, completed]) => completed);
  const install = () => {
    file('some.log', '');
    return xpg('--install-desktop').stdout;
  };

  test('in bash', async () => {
    install();
    file(
      'rc',
      `. /usr/share/bash-completion/bash_completion; PS1='ready>'
      bind -x '"\\C-t": echo "$READLINE_LINE" >> ~/lines; READLINE_LINE='\n`,
    );
    expect(await completedBy('bash --rcfile rc -i')).toEqual(expected);
  });

  test('in zsh, with the line that it advises', async () => {
    const [advised] = /fpath\+=.*/.exec(install());
    file(
      '.zshrc',
      `${advised}; autoload compinit; compinit -u -D; PS1='ready>'
      keep() { print -r -- $BUFFER >> ~/lines; BUFFER= }; zle -N keep; bindkey '^T' keep\n`,
    );
    expect(await completedBy('zsh -d -i')).toEqual(expected);
  });

  test('in fish', () => {
    install();
    // Otherwise fish starts to index the man pages.
    file('.local/share/fish/generated_completions/none', '');
    const env = { ...process.env, PATH: `${ROOT}/scripts:${process.env.PATH}` };
    const completed = COMPLETIONS.map(([typed]) => {
      const { stdout } = spawnSync('fish', ['-c', 'complete -C $argv[1]', typed], {
        cwd: scratch(),
        env,
      });
      const [first] = stdout.toString().split(/[\t\n]/);
      return first ? typed.replace(/\S+$/, first) : typed;
    });
    expect(completed).toEqual(expected);
  });
});

test("zsh's script goes into the user's own folder of completions, and is removed from it", () => {
  file('.zfunc/_other', '');
  expect(xpg('--install-desktop').stdout).not.toContain('fpath');
  expect(readFileSync(scratch('.zfunc/_xpg'), 'utf8')).toContain(xpg('--completion', 'zsh').stdout);
  xpg('--uninstall-desktop');
  expect(existsSync(scratch('.zfunc/_xpg'))).toBe(false);
});
