// Runs the bundles in dist/ from the bytecode that the build made of them. Bytecode fits one version
// of Node; any other compiles the source as usual.
const { existsSync, readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

/** @type {Map<string, any>} */
const loaded = new Map();
/** @type {Map<string, Script>} */
const scripts = new Map();

/** @param {string} name */
function sourcePath(name) {
  return join(__dirname, `../dist/${name}.js`);
}

/** @param {string} name */
function bytecodePath(name) {
  return `${sourcePath(name)}.${process.version}-${process.arch}.bytecode`;
}

/** @param {string} name */
function scriptOf(name) {
  const known = scripts.get(name);
  if (known) return known;
  const filename = sourcePath(name);
  const bytecode = bytecodePath(name);
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  // The build writes only ASCII, which needs no decoding.
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
  scripts.set(name, script);
  return script;
}

/** Runs a bundle once, and gives its exports. @param {string} name */
function loadBundle(name) {
  if (!loaded.has(name)) {
    const module = { exports: {} };
    const filename = sourcePath(name);
    scriptOf(name).runInThisContext()(
      module,
      module.exports,
      require,
      filename,
      dirname(filename),
      loadBundle,
    );
    loaded.set(name, module.exports);
  }
  return loaded.get(name);
}

/** @param {string} command @param {readonly string[]} args */
function runCommand(command, args) {
  loadBundle('main')['cli/main']().main(command, args);
}

module.exports = { bytecodePath, loadBundle, runCommand, scriptOf, sourcePath };
