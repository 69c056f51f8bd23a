// What every command does: it loads the bundle and tells it its own name.
const { existsSync } = require('node:fs');
const { basename, join } = require('node:path');
const { loadBundle } = require('./load-bundle.js');

/** @param {string} script The real path of a command. */
module.exports = function launch(script) {
  const bundle = join(__dirname, '../dist/main.js');
  if (!existsSync(bundle)) {
    process.stderr.write(
      `xpg is not built yet. Run "npm run build" in ${join(__dirname, '..')}.\n`,
    );
    process.exit(2);
  }
  const { main } = /** @type {typeof import('../src/cli/main')} */ (loadBundle(bundle));
  main(basename(script), process.argv.slice(2));
};
