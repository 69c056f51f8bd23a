// Finds the files that may be a log's copies, without scanning every file of a large merge.
import { basename, dirname } from 'node:path';
import { firstWhere } from '../../text/core/bisect';

interface Listed<File> {
  readonly file: File;
  readonly name: string;
  readonly order: number;
}

export class SiblingFiles<File extends { readonly path: string }> {
  /** Each folder's files, sorted by name. */
  private readonly folders = new Map<string, Listed<File>[]>();

  constructor(files: readonly File[]) {
    files.forEach((file, order) => {
      const folder = dirname(file.path);
      if (!this.folders.has(folder)) this.folders.set(folder, []);
      this.folders.get(folder)?.push({ file, name: basename(file.path), order });
    });
    for (const listed of this.folders.values())
      listed.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  }

  /** The files beside a path whose names start with `stem`, in the order in which they were given. */
  beside(path: string, stem: string): File[] {
    const listed = this.folders.get(dirname(path)) ?? [];
    const from = firstWhere(0, listed.length, (index) => listed[index].name >= stem);
    let to = from;
    while (listed[to]?.name.startsWith(stem)) to++;
    return listed
      .slice(from, to)
      .sort((a, b) => a.order - b.order)
      .map(({ file }) => file);
  }
}
