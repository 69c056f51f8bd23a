// npm's `prepare`: builds, for `npm install`, `npm pack` and an install from a git URL.
import { existsSync, readdirSync, realpathSync, renameSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.mjs';

/**
 * To install globally from git, npm prepares a clone with a second npm, which inherits --global.
 * That one sets the half-installed package aside, and puts a link to the clone in its place. The
 * clone is then deleted (https://github.com/npm/cli/issues/3692), so this puts the package back.
 */
function undoLinkToClone() {
  const { _PACOTE_NO_PREPARE_: isClone, npm_config_global_prefix: prefix } = process.env;
  if (!isClone || !prefix) return;
  const folder = join(prefix, 'lib/node_modules');
  const link = join(folder, 'xpg');
  if (!existsSync(link) || realpathSync(link) !== realpathSync(root)) return;
  const setAside = readdirSync(folder).find((name) => /^\.xpg-\w{8}$/.test(name));
  if (!setAside) return;
  unlinkSync(link);
  renameSync(join(folder, setAside), link);
}

undoLinkToClone();
await import('./build.mjs');
