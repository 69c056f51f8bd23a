// Zones that hold for one source of a merge, wherever its files were found.
import { zoneNamed } from '../../log/time/zone';
import { UserError } from '../../system/errors';
import { fullPath } from '../../system/file-names';
import { logPathOf } from './file-labels';

export interface SourceZone {
  /** The path of the log or of its newest file, or an end of that in whole components. */
  readonly source: string;
  readonly zone: string;
}

/** Reads `SOURCE=ZONE`, or throws a UserError. */
export function parseSourceZone(text: string): SourceZone {
  const [, source, zone] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
  if (!source) throw new UserError('--zone-of takes SOURCE=ZONE, as in app.log=Europe/Paris.');
  zoneNamed(zone);
  return { source, zone };
}

export function sourceZoneWords({ source, zone }: SourceZone): string[] {
  return ['--zone-of', `${source}=${zone}`];
}

/** `path` is that of a source's newest file. */
export function namesSource({ source }: SourceZone, path: string): boolean {
  return [logPathOf(path), fullPath(path)].some(
    (own) => own === fullPath(source) || `/${own}`.endsWith(`/${source}`),
  );
}
