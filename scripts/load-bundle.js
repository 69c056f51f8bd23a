// Runs a bundle of dist/ from the bytecode that the build made of it, which saves compiling it at
// every start. Bytecode fits one version of Node; any other compiles the source as usual.
const { existsSync, readFileSync } = require('node:fs');
const { dirname } = require('node:path');
const { Script } = require('node:vm');

/** @param {string} bundle @returns {string} */
function bytecodeFile(bundle) {
  return `${bundle}.${process.version}-${process.arch}.bytecode`;
}

/** @param {string} bundle @param {Buffer} [cachedData] @returns {Script} */
function compile(bundle, cachedData) {
  const source = readFileSync(bundle, 'utf8');
  const wrapped = `(function (module, require, __filename, __dirname) {${source}\n})`;
  return new Script(wrapped, { filename: bundle, cachedData });
}

/** @param {string} bundle @returns {unknown} Its exports. */
function loadBundle(bundle) {
  const bytecode = bytecodeFile(bundle);
  const script = compile(bundle, existsSync(bytecode) ? readFileSync(bytecode) : undefined);
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, require, bundle, dirname(bundle));
  return loaded.exports;
}

module.exports = { bytecodeFile, compile, loadBundle };
