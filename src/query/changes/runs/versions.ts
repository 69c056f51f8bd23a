// Finds the packages and tools whose versions differ from the good run's.
import type { RunLine } from './lines';

export interface VersionChange {
  readonly name: string;
  readonly was: string;
  readonly now: string;
  /** The first line that has the new version, and how many times it is named. */
  readonly line: RunLine;
  readonly count: number;
}

/** A name and then a version. A two-part version must be joined by `-`, `@` or `==`, so `took 1.5` is none. */
const NAMED_VERSION =
  /(?<![\w.-])([a-z][\w.-]{0,60}?)(?:(?:[ :/]|:? version:? | \()['"]?v?(\d+\.\d+\.\d+)|(?:[-@]|==)v?(\d+\.\d+(?:\.\d+)?))(?!\.?\d)/gi;

interface VersionUse {
  readonly line: RunLine;
  readonly count: number;
}

function versionsIn(lines: readonly RunLine[]): Map<string, Map<string, VersionUse>> {
  const names = new Map<string, Map<string, VersionUse>>();
  for (const line of lines) {
    if (!/\d\.\d/.test(line.text)) continue;
    for (const [, name, loose, tied] of line.text.matchAll(NAMED_VERSION)) {
      const version = loose ?? tied;
      const uses = names.get(name) ?? new Map<string, VersionUse>();
      const { line: first = line, count = 0 } = uses.get(version) ?? {};
      names.set(name, uses.set(version, { line: first, count: count + 1 }));
    }
  }
  return names;
}

/** The names that lost one version and gained another. Those that the failure mentions lead, then the latest. */
export function changedVersions(
  lines: readonly RunLine[],
  goodLines: readonly RunLine[],
  failure: string,
): VersionChange[] {
  const good = versionsIn(goodLines);
  const changes: VersionChange[] = [];
  for (const [name, uses] of versionsIn(lines)) {
    const before = good.get(name);
    const was = [...(before?.keys() ?? [])].find((version) => !uses.has(version));
    const added = [...uses].find(([version]) => !before?.has(version));
    if (was && added) changes.push({ name, was, now: added[0], ...added[1] });
  }
  const blame = ({ name }: VersionChange): number => Number(failure.includes(name));
  return changes.sort((a, b) => blame(b) - blame(a) || b.line.line - a.line.line);
}
