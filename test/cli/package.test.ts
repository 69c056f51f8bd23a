import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { start } from '../support/commands';
import { opening, useDesktop } from '../support/desktop';
import { AWKWARD_NAME, OUTER_ENVIRONMENT, ROOT, file, scratch } from '../support/files';

useDesktop();

const { bin, version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

function koffiVersionIn(folder) {
  return JSON.parse(readFileSync(join(folder, 'node_modules/koffi/package.json'), 'utf8')).version;
}

function runIn(cwd, program, ...args) {
  // `npm test` passes its own settings on, and they are not those of a user's shell.
  const own = /^npm_(?!config_(registry|cache|cafile|userconfig|.*proxy)$)/;
  const env = Object.fromEntries(
    Object.entries(OUTER_ENVIRONMENT).filter(([name]) => !own.test(name)),
  );
  return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** A copy with nothing built or installed, so that the other tests keep their dist/. */
function freshCheckout() {
  for (const name of readdirSync(ROOT)) {
    if (/^(node_modules|dist|build|\.git)$/.test(name)) continue;
    cpSync(join(ROOT, name), scratch(`checkout/${name}`), { recursive: true });
  }
  return scratch('checkout');
}

const WAYS = {
  "npm pack's file"(checkout) {
    runIn(checkout, 'npm', 'pack');
    return join(checkout, `xpg-${version}.tgz`);
  },
  'a git URL'(checkout) {
    const author = ['-c', 'user.name=xpg', '-c', 'user.email=', '-c', 'commit.gpgsign=false'];
    runIn(checkout, 'git', 'init');
    runIn(checkout, 'git', 'add', '.');
    runIn(checkout, 'git', ...author, 'commit', '--no-verify', '-m', 'All');
    return `git+file://${checkout}`;
  },
};

test.each(Object.keys(WAYS))(
  'installed from %s, every command runs',
  { timeout: 300_000 },
  async (way) => {
    const source = WAYS[way](freshCheckout());
    const prefix = scratch('a prefix');
    runIn(scratch(), 'npm', 'install', '--global', '--prefer-offline', '--prefix', prefix, source);
    runIn(scratch(), 'rm', '-rf', 'checkout');

    const env = { PATH: dirname(process.execPath) };
    const command = (name) => join(prefix, 'bin', name);
    for (const name of Object.keys(bin)) {
      const { stdout } = spawnSync(command(name), ['--version'], { env, encoding: 'utf8' });
      expect(stdout, name).toContain(version);
    }
    expect(existsSync(join(prefix, 'share/man/man1/xpg.1'))).toBe(true);
    expect(existsSync(join(prefix, 'lib/node_modules/xpg/scripts/setup'))).toBe(false);
    expect(koffiVersionIn(join(prefix, 'lib/node_modules/xpg'))).toBe(koffiVersionIn(ROOT));

    const path = file(AWKWARD_NAME, Buffer.from('\ufeffone\ntwo\n', 'utf16le'));
    const args = ['--matches', 't.o', '--regexp', path];
    const window = await opening(() => start(command('xpg'), args, { env }));
    await expect.poll(() => window.rows).toEqual(['*2 : two ']);
    const help = await opening(() => window.click('.fRtopbar.buttHelp'));
    await expect.poll(() => help.page.join('\n')).toContain('ShowAllMatches');
  },
);
