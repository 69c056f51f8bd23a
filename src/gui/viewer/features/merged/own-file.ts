// Shows a row of a merged log in the file that it came from, with one window for each file.
import { filterOfValues, isLocal } from '../../../../query';
import { type OriginFile, type Source, nameOf } from '../../../../text';
import type { FeatureHost, Opener } from '../../host';

const sources = new WeakMap<OriginFile, Source>();
const windows = new WeakMap<Source, FeatureHost>();

/** Registers the first window on a source as the one in which its rows are shown. */
export function registerOwnFileWindow(host: FeatureHost): void {
  const { source } = host.file;
  if (windows.has(source)) return;
  windows.set(source, host);
  host.closed.addEventListener('abort', () => windows.delete(source));
}

/** A window whose file has changed may lack the line, or have another in its place. */
function usableWindowOn(origin: OriginFile): FeatureHost | undefined {
  const source = sources.get(origin);
  const host = source && windows.get(source);
  if (!host) return undefined;
  source.checkFile();
  const isSame = source.fileState === 'same' && source.currentFile?.identity === origin.identity;
  return isSame ? host : undefined;
}

function newWindowOn(origin: OriginFile, opener: Opener): FeatureHost {
  const source = opener.openOrigin(origin);
  sources.set(origin, source);
  return windows.get(source) as FeatureHost;
}

/**
 * Filters to the file instead of reopening it. Rereading a command, a journal or a host is slow, and may give
 * other lines.
 */
async function showAlone(
  { model, layout, navigation }: FeatureHost,
  file: OriginFile,
  line: number,
): Promise<void> {
  const chain = layout.addStep([
    filterOfValues({ key: 'file', values: [nameOf(file)], hide: false }),
  ]);
  if (chain === model.chain) await navigation.goToLine(line, 'centre');
}

export async function showInOwnFile(host: FeatureHost): Promise<void> {
  const { navigation, opener } = host;
  const line = navigation.currentLine;
  if (line === undefined) return;
  const { origins } = host.model.shown.rows.document;
  const { file } = origins.runAt(line);
  if (!isLocal(file)) return showAlone(host, file, line);
  const target = usableWindowOn(file) ?? newWindowOn(file, opener);
  target.window.app.root.present();
  const lineThere = target.model.shown.firstLineOfFile + origins.lineInFile(line);
  if (!(await target.navigation.goToLine(lineThere, 'centre')))
    target.notices.flash(`There is no line ${lineThere + 1} here now. This is the last.`);
}
