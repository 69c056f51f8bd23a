import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

let root: string | undefined;

/** A file of this package, whether the caller runs from the bundle or from the source. */
export function packageFile(relativePath: string): string {
  if (root === undefined) {
    root = dirname(__dirname);
    while (!existsSync(join(root, 'package.json')) && root !== '/') root = dirname(root);
  }
  return join(root, relativePath);
}
