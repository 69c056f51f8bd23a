// What every command does: it loads the bundle and tells it its own name.
const { existsSync } = require('node:fs');
const { basename, join } = require('node:path');
const { compile, runBundle } = require('./load-bundle.js');

/**
 * A wrong guess costs only time. Without -f, xpg leaves its windows to a second process.
 * @param {string} name @param {readonly string[]} args
 */
function mayOpenWindow(name, args) {
  if (args.some((word) => /^--(stdout|count)/.test(word))) return false;
  return name !== 'xpg' || args.includes('-f') || process.env.XPG_DETACHED !== undefined;
}

/** @param {string} script The real path of a command. */
module.exports = function launch(script) {
  const bundle = join(__dirname, '../dist/main.js');
  if (!existsSync(bundle)) {
    process.stderr.write(
      `xpg is not built yet. Run "npm run build" in ${join(__dirname, '..')}.\n`,
    );
    process.exit(2);
  }
  const name = basename(script);
  const args = process.argv.slice(2);
  const extent = mayOpenWindow(name, args) ? 'all' : 'printing';
  runBundle(bundle, compile(bundle, extent)).main(name, args);
};
