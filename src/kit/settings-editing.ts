// Writes to the user's settings files, and opens them in an editor.
import { constants, copyFileSync, chmodSync, mkdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { UserError, errorCode, reasonOf } from '../system/errors';
import { writeAtomically } from '../system/files';
import { packageFile } from '../system/package';
import { runProgram } from '../system/programs';
import type { Application } from '../tk';
import { editorCommands, editorEnvironment } from './editors';
import { type SettingsTopic, SETTINGS_TOPICS, loadSettings, userSettingsFile } from './settings';

const BLOCK_START = '# Kept from a window. xpg rewrites from here ...';
const BLOCK_END = '# ... to here.';

/**
 * Creates the user's settings file if it is missing. A new file is all comments, so that it overrides
 * nothing.
 */
function ensureFile(topic: SettingsTopic): string {
  const file = userSettingsFile(topic);
  try {
    mkdirSync(dirname(file), { recursive: true });
    copyFileSync(packageFile(`share/settings/${basename(file)}`), file, constants.COPYFILE_EXCL);
    chmodSync(file, 0o644);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST')
      throw new UserError(`Cannot create ${file}: ${reasonOf(error)}.`);
  }
  return file;
}

export async function editSettings(): Promise<void> {
  const files = SETTINGS_TOPICS.map(ensureFile);
  try {
    await Promise.all(
      editorCommands(files).map((command: string[]) =>
        runProgram(command, { detached: true, env: editorEnvironment() }),
      ),
    );
  } catch (error) {
    throw new UserError(`${reasonOf(error)}\nThe settings files are in ${dirname(files[0])}.`);
  }
}

/** Sets variables at the end of the user's files, and leaves every other byte of them alone. */
export async function keepSettings(
  app: Application,
  values: Partial<Record<SettingsTopic, Record<string, string | number>>>,
): Promise<void> {
  const topics = SETTINGS_TOPICS.filter((topic: SettingsTopic) => values[topic]);
  for (const { file, message } of loadSettings(app).problems) {
    if (topics.some((topic: SettingsTopic) => userSettingsFile(topic) === file)) {
      throw new UserError(
        `Nothing was saved. Fix this first, with "Edit the settings":\n${message}`,
      );
    }
  }
  const blocks = topics.map((topic: SettingsTopic) => {
    const lines = Object.entries(values[topic] ?? {}).map(
      ([name, value]: [string, string | number]) => app.interp.call('list', 'set', name, value),
    );
    return `${[BLOCK_START, ...lines, BLOCK_END].join('\n')}\n`;
  });
  for (const [index, topic] of topics.entries()) {
    const file = realpathSync(ensureFile(topic));
    const old = readFileSync(file);
    const encoding = old[0] === 0xff && old[1] === 0xfe ? 'utf16le' : 'latin1';
    let text = old.toString(encoding);
    const start = text.indexOf(BLOCK_START);
    const end = text.indexOf(BLOCK_END);
    if (start >= 0 && end > start)
      text = text.slice(0, start) + text.slice(end + BLOCK_END.length).replace(/^\r?\n/, '');
    const kept = Buffer.from(text === '' || text.endsWith('\n') ? text : `${text}\n`, encoding);
    const block = Buffer.from(blocks[index], encoding === 'latin1' ? 'utf8' : encoding);
    await writeAtomically(file, Buffer.concat([kept, block])).catch((error: unknown) => {
      throw new UserError(`Cannot write ${file}: ${reasonOf(error)}.`);
    });
  }
}
