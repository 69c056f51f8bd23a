// A private X server with a window manager, and an interpreter that reaches its windows by `send`.
// The benchmark uses it too.
import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { Interp } from '../../src/tk/interp';

/** The same fonts on every machine. */
const FONTS = `<fontconfig>
  <dir>/usr/share/fonts</dir><cachedir>/var/cache/fontconfig</cachedir><cachedir prefix="relative">cache</cachedir>
  <selectfont><acceptfont><glob>*DejaVu*</glob></acceptfont><rejectfont><glob>/usr/share/fonts/*.*</glob></rejectfont></selectfont>
  <alias><family>sans-serif</family><prefer><family>DejaVu Sans</family></prefer></alias>
  <alias><family>monospace</family><prefer><family>DejaVu Sans Mono</family></prefer></alias>
</fontconfig>`;

export interface XServer {
  readonly driver: Interp;
  stop(): void;
}

/** Sets DISPLAY for this process and those that it starts. */
export async function startXServer(longestSeconds: number = 400): Promise<XServer> {
  const folder = mkdtempSync(join(tmpdir(), 'xpg-display-'));
  const authority = join(folder, 'authority');
  const cookie = randomBytes(16).toString('hex');
  // Tk refuses `send` on a server that lets anyone in.
  const authorize = (display: string): unknown =>
    execFileSync('xauth', ['-q', '-f', authority, 'add', display, '.', cookie]);
  writeFileSync(authority, '');
  authorize(':0');
  const options = [
    '-displayfd',
    '3',
    '-auth',
    authority,
    '-screen',
    '0',
    '1280x1024x24',
    '-nolisten',
    'tcp',
    '-terminate',
  ];
  // `send` waits for ever for a program that hangs, but not once the server has gone.
  const server = spawn('timeout', [String(longestSeconds), 'Xvfb', ...options], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  });
  const display = `:${String(await once(server.stdio[3] as Readable, 'data')).trim()}`;
  authorize(display);
  writeFileSync(join(folder, 'fonts.conf'), FONTS);
  Object.assign(process.env, {
    DISPLAY: display,
    XAUTHORITY: authority,
    FONTCONFIG_FILE: join(folder, 'fonts.conf'),
  });

  const driver = new Interp();
  driver.loadTk('driver', []);
  driver.call('wm', 'withdraw', '.');
  const env = { ...process.env, HOME: folder };
  const manager = spawn('openbox', ['--sm-disable', '--startup', 'touch ready'], {
    stdio: 'ignore',
    cwd: folder,
    env,
  });
  while (!existsSync(join(folder, 'ready'))) {
    if (manager.exitCode !== null) throw new Error('openbox did not start');
    await setTimeout(10);
  }
  return {
    driver,
    stop(): void {
      manager.kill();
      // The server ends with its last client, which is this process.
      server.unref();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
