// Finds the imports of a source file as TypeScript does, so that type imports, re-exports and
// dynamic imports all count.
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';

/** @param {string} path */
function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * Returns the source file that a relative import names. That file need not exist.
 * @param {string} importer @param {string} specifier
 */
function resolveImport(importer, specifier) {
  const base = resolve(dirname(importer), specifier);
  const file = `${base.replace(/\.[jt]s$/, '')}.ts`;
  const index = join(base, 'index.ts');
  const namesFolder = /(^|\/)\.{0,2}$/.test(specifier);
  return namesFolder || (!isFile(file) && isFile(index)) ? index : file;
}

/**
 * Returns the node that names a module, if `node` imports one.
 * @param {ts.Node} node
 */
function specifierOf(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument))
    return node.argument.literal;
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword)
    return node.arguments[0];
  return undefined;
}

/**
 * Lists the files that `text` imports, each with the offset of its name. Packages are left out.
 * @param {string} path @param {string} text
 */
export function importsIn(path, text) {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
  /** @type {{ target: string, pos: number }[]} */
  const imports = [];
  /** @param {ts.Node} node */
  const visit = (node) => {
    const specifier = specifierOf(node);
    if (specifier && ts.isStringLiteralLike(specifier) && specifier.text.startsWith('.')) {
      imports.push({ target: resolveImport(path, specifier.text), pos: specifier.getStart(file) });
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return imports;
}

/** Each file's imports are kept until the file changes, since an editor keeps ESLint running. */
const storedImports = new Map();

/** @param {string} path @returns {ReturnType<typeof importsIn>} */
export function importsOnDisk(path) {
  const { mtimeMs } = statSync(path, { throwIfNoEntry: false }) ?? {};
  if (mtimeMs === undefined) return [];
  if (storedImports.get(path)?.mtimeMs !== mtimeMs) {
    storedImports.set(path, { mtimeMs, imports: importsIn(path, readFileSync(path, 'utf8')) });
  }
  return storedImports.get(path).imports;
}

/**
 * Returns a shortest chain of imports from `start` to `goal`, or undefined if there is none.
 * `deadEnds` gathers the files that are known not to lead to `goal`.
 * @param {string} start @param {string} goal @param {(path: string) => string[]} targetsOf
 * @param {Set<string>} deadEnds
 */
export function shortestChain(start, goal, targetsOf, deadEnds = new Set()) {
  const chains = new Map([[start, [start]]]);
  for (const [path, chain] of chains) {
    if (path === goal) return chain;
    if (deadEnds.has(path)) continue;
    for (const target of targetsOf(path)) {
      if (!chains.has(target)) chains.set(target, [...chain, target]);
    }
  }
  for (const path of chains.keys()) deadEnds.add(path);
  return undefined;
}
