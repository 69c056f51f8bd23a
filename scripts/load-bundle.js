// Runs a bundle of dist/ from the bytecode that the build made of it, which saves compiling it at
// every start. Bytecode fits one version of Node; any other compiles the source as usual.
const { existsSync, readFileSync } = require('node:fs');
const { dirname } = require('node:path');
const { Script } = require('node:vm');

/**
 * Loading bytecode takes time too, so there is a small file with only the functions that printing
 * needs. Either serves for any work, since V8 compiles what is missing.
 * @typedef {'all' | 'printing'} Extent
 */

/** @param {string} bundle @param {Extent} extent @returns {string} */
function bytecodeFile(bundle, extent) {
  return `${bundle}.${process.version}-${process.arch}.${extent}.bytecode`;
}

/** @param {string} bundle @param {Extent} extent @returns {Script} */
function compile(bundle, extent) {
  const bytecode = bytecodeFile(bundle, extent);
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  const source = readFileSync(bundle, 'utf8');
  const wrapped = `(function (module, require, __filename, __dirname) {${source}\n})`;
  return new Script(wrapped, { filename: bundle, cachedData });
}

/** @param {string} bundle @param {Script} script @returns {typeof import('../src/cli/main')} */
function runBundle(bundle, script) {
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, require, bundle, dirname(bundle));
  return /** @type {typeof import('../src/cli/main')} */ (loaded.exports);
}

module.exports = { bytecodeFile, compile, runBundle };
