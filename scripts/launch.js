// The start of every command: loads the main bundle, and passes it the command's name.
const { existsSync } = require('node:fs');
const { basename, join } = require('node:path');
const { runCommand, sourcePath } = require('./load-bundle.js');

/**
 * Node takes 40 ms to read the certificates that this variable names, and xpg makes no connections.
 * So the viewer's commands hide it from Node, and here it is put back for the programs that xpg runs.
 */
function restoreCertificates() {
  const { env } = process;
  if (env.XPG_CA_CERTS) env.NODE_EXTRA_CA_CERTS = env.XPG_CA_CERTS;
  else if (env.XPG_CA_CERTS === '') delete env.NODE_EXTRA_CA_CERTS;
  delete env.XPG_CA_CERTS;
}

/** @param {string} script The real path of a command. */
module.exports = function launch(script) {
  if (!existsSync(sourcePath('main'))) {
    process.stderr.write(
      `xpg is not built yet. Run "npm run build" in ${join(__dirname, '..')}.\n`,
    );
    process.exit(2);
  }
  restoreCertificates();
  runCommand(basename(script), process.argv.slice(2));
};
