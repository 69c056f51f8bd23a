// Runs dist/main.js from the bytecode that the build made of it. That has only the functions which
// a search runs, since loading the others would cost as much as V8 takes to compile those that are
// used. Bytecode fits one version of Node; any other compiles the source as usual.
const { existsSync, readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

const BUNDLE = join(__dirname, '../dist/main.js');
const BYTECODE = `${BUNDLE}.${process.version}-${process.arch}.bytecode`;

/** @returns {{ main: typeof import('../src/cli/main').main, script: Script }} */
function loadBundle() {
  const cachedData = existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined;
  const source = readFileSync(BUNDLE, 'utf8');
  const wrapped = `(function (module, require, __filename, __dirname) {${source}\n})`;
  const script = new Script(wrapped, { filename: BUNDLE, cachedData });
  const loaded = { exports: /** @type {typeof import('../src/cli/main')} */ ({}) };
  script.runInThisContext()(loaded, require, BUNDLE, dirname(BUNDLE));
  return { main: loaded.exports.main, script };
}

module.exports = { BUNDLE, BYTECODE, loadBundle };
