// Shows a row of a merged log in the file that it came from, with one window for each file.
import type { OriginFile, Source } from '../../../../text';
import type { Host, Opener } from '../../host';

const sources = new WeakMap<OriginFile, Source>();
const windows = new WeakMap<Source, Host>();

/** The first window on a source is the one that rows are shown in. */
export function offerAsOwnFile(host: Host): void {
  const { source } = host.file;
  if (windows.has(source)) return;
  windows.set(source, host);
  host.closed.addEventListener('abort', () => windows.delete(source));
}

/** A window whose file has changed may lack the line, or have another in its place. */
function usableWindowOn(origin: OriginFile): Host | undefined {
  const source = sources.get(origin);
  const host = source && windows.get(source);
  if (!host) return undefined;
  source.checkFile();
  const isSame = source.fileState === 'same' && source.currentFile?.identity === origin.identity;
  return isSame ? host : undefined;
}

function newWindowOn(origin: OriginFile, opener: Opener): Host {
  const source = opener.openOrigin(origin);
  sources.set(origin, source);
  return windows.get(source) as Host;
}

export async function showInOwnFile({ model: { shown }, navigation, opener }: Host): Promise<void> {
  const line = navigation.currentLine;
  if (line === undefined) return;
  const { origins } = shown.rows.document;
  const { file } = origins.runAt(line);
  const target = usableWindowOn(file) ?? newWindowOn(file, opener);
  target.window.app.root.present();
  const lineThere = target.model.shown.firstLineOfFile + origins.lineInFile(line);
  if (!(await target.navigation.goToLine(lineThere, 'centre')))
    target.notices.flash(`There is no line ${lineThere + 1} here now. This is the last.`);
}
