// This finds the imports of a source file as TypeScript does, so that type imports, re-exports and
// dynamic imports all count.
import { statSync } from 'node:fs';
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
