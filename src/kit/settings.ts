// The .tki settings files: Tcl that sets the variables of the original shofil.tk.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { UserError, reasonOf } from '../system/errors';
import { xdgHome } from '../system/files';
import {
  type Application,
  type FontSpec,
  type Relief,
  type Rgb,
  type ScriptOutcome,
  LONGEST_VALUE,
} from '../tk';
import { parseChannel } from './colors';
import { runScripts } from './settings-scripts';
import { type Theme, THEME_NAMES } from './theme-names';

export const SETTINGS_TOPICS = ['apps', 'colors', 'fonts', 'geom'] as const;
export type SettingsTopic = (typeof SETTINGS_TOPICS)[number];

export const CLASSIC_BLUE: Rgb = [110, 110, 255];

const CHANNELS = ['r255', 'g255', 'b255'] as const;
const COLORS = [
  'entryBKGD',
  'textBKGD',
  'listboxBKGD',
  'chkbuttBKGD',
  'radbuttBKGD',
  'themeBKGD',
] as const;
const FONTS = [
  'FONT_varwidth',
  'FONT_SMALL_varwidth',
  'FONT_fixedwidth',
  'FONT_SMALL_fixedwidth',
  'feFONT_text',
  'feFONT_button',
] as const;
const FONT_SIZES = ['guiFONTsize', 'guiFONT_SMALLsize'] as const;
const PADDINGS = [
  ...(['fePADX_button', 'fePADY_button', 'feBDwidth_button'] as const),
  ...(['fePADX_label', 'fePADY_label', 'feBDwidth_label'] as const),
  ...(['fePADX_chkbutt', 'fePADY_chkbutt', 'feBDwidth_chkbutt'] as const),
  ...(['feBDwidth_entry', 'feBDwidth_listbox', 'feBDwidth_text'] as const),
] as const;

/** Each of these is overridden by the environment variable of the same name in capitals. */
const PLACEMENT = ['WINlocx', 'WINlocy', 'WINsizex', 'WINsizey'] as const;

type Named<Names extends readonly string[], Value> = { [Name in Names[number]]?: Value };

/** A setting is present only if the user has set it. */
export interface Settings
  extends
    Named<typeof COLORS, Rgb>,
    Named<typeof FONTS, FontSpec>,
    Named<typeof FONT_SIZES | typeof PADDINGS | typeof PLACEMENT, number> {
  palette?: Rgb;
  guiTHEME?: Theme;
  fePRINTcmd?: string;
  feRELIEF_checkbutton?: Relief;
  /** Each problem names a file and a line, or an environment variable. */
  readonly problems: { readonly file?: string; readonly message: string }[];
}

/** Variables that are predefined for the settings files, as in `-size -$guiFONTsize`. */
const PRESET: Readonly<Record<string, number>> = {
  r255: CLASSIC_BLUE[0],
  g255: CLASSIC_BLUE[1],
  b255: CLASSIC_BLUE[2],
  guiFONTsize: 14,
  guiFONT_SMALLsize: 12,
};

const LARGEST_FILE = 1 << 20;
const LONGEST_MESSAGE = 500;
/** Font sizes are limited, since the memory for glyphs grows with the square of the size. */
const LARGEST_FONT = 1000;

export function userSettingsFile(topic: SettingsTopic): string {
  return join(xdgHome('CONFIG'), 'xpg', `set_widget_${topic}.tki`);
}

function settingsFiles(): string[] {
  const { FEDIR } = process.env;
  const siteFile = (topic: string): string =>
    join(FEDIR ?? '', 'includes_tk', `set_widget_${topic}.tki`);
  const files = [
    ...(FEDIR ? SETTINGS_TOPICS.map(siteFile) : []),
    ...SETTINGS_TOPICS.map(userSettingsFile),
  ];
  return files.filter((file: string) => existsSync(file));
}

function wholeNumber(text: string, lowest: number, highest: number): number {
  const value = /^\s*[-+]?\d+\s*$/.test(text) ? Number(text) : NaN;
  if (value >= lowest && value <= highest) return value;
  throw new UserError(`"${text}" is not a whole number from ${lowest} to ${highest}`);
}

function placement(name: string, text: string): number {
  return wholeNumber(text, name.startsWith('WINsize') ? 1 : -32_000, 32_000);
}

type Reader = (text: string) => Partial<Settings>;

/** For each variable, how its value changes the settings. A reader throws on a bad value. */
function readers(app: Application, settings: Settings): Map<string, Reader> {
  const each = (
    names: readonly string[],
    read: (text: string, name: string) => unknown,
  ): [string, Reader][] =>
    names.map((name: string) => [name, (text: string) => ({ [name]: read(text, name) })]);
  const channel = (name: string, index: number): [string, Reader] => [
    name,
    (text: string): Partial<Settings> => {
      const [red, green, blue] = (settings.palette ?? CLASSIC_BLUE).with(
        index,
        parseChannel(text) ?? wholeNumber(text, 0, 255),
      );
      return { palette: [red, green, blue] };
    },
  ];
  const relief = (text: string): string => {
    if (/^(flat|raised|sunken|ridge|groove|solid)$/.test(text)) return text;
    throw new UserError(`"${text}" is not a relief such as flat or raised`);
  };
  const theme = (text: string): string => {
    if (THEME_NAMES.includes(text as Theme)) return text;
    throw new UserError(`"${text}" is not one of ${THEME_NAMES.join(', ')}`);
  };
  const font = (text: string): FontSpec => {
    const spec = app.fonts.parse(text);
    if (Math.abs(spec.size) <= LARGEST_FONT) return spec;
    throw new UserError(`the size ${spec.size} is over the limit of ${LARGEST_FONT}`);
  };
  return new Map<string, Reader>([
    ...CHANNELS.map(channel),
    ['hexPALETTE', (text: string): Partial<Settings> => ({ palette: app.rgbOf(text) })],
    ...each(COLORS, (text: string) => (text === '' ? undefined : app.rgbOf(text))),
    ...each(FONTS, font),
    ...each(FONT_SIZES, (text: string) => wholeNumber(text, 1, 500)),
    ...each(PADDINGS, (text: string) => wholeNumber(text, 0, 200)),
    ...each(PLACEMENT, (text: string, name: string) => placement(name, text)),
    ...each(['feRELIEF_checkbutton'], relief),
    ...each(['guiTHEME'], theme),
    ...each(['fePRINTcmd'], (text: string) => text),
  ]);
}

function readScript(file: string): string {
  const stats = statSync(file);
  if (!stats.isFile() || stats.size > LARGEST_FILE)
    throw new UserError('not a text file of up to 1 MiB');
  const bytes = readFileSync(file);
  const text =
    bytes[0] === 0xff && bytes[1] === 0xfe ? bytes.toString('utf16le') : bytes.toString();
  return (text.includes('\ufffd') ? bytes.toString('latin1') : text)
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n');
}

function lineThatSets(script: string, name: string): number {
  const sets = new RegExp(`^[^#]*\\b${name}\\b`);
  const index = script.split('\n').findLastIndex((line: string) => sets.test(line));
  return Math.max(0, index) + 1;
}

interface SettingsFile {
  readonly file: string;
  readonly script: string;
  readonly whyUnread?: string;
}

function readFile(file: string): SettingsFile {
  try {
    return { file, script: readScript(file) };
  } catch (error) {
    return { file, script: '', whyUnread: reasonOf(error) };
  }
}

function applyFile(
  { file, script, whyUnread }: SettingsFile,
  { values, failure }: ScriptOutcome,
  known: Map<string, Reader>,
  settings: Settings,
): void {
  const report = (message: string, line?: number): void => {
    const shown =
      message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}...` : message;
    settings.problems.push({ file, message: `${file}${line ? `, line ${line}` : ''}: ${shown}` });
  };
  if (whyUnread) return report(whyUnread);
  if (failure) report(failure.message, failure.line);
  // Values are applied in the order they were set, so the later of r255 and hexPALETTE wins.
  for (const [name, value] of values) {
    try {
      if (value.length > LONGEST_VALUE)
        throw new UserError(`the value is longer than ${LONGEST_VALUE} characters`);
      Object.assign(settings, known.get(name)?.(value));
    } catch (error) {
      report(`${name}: ${reasonOf(error)}`, lineThatSets(script, name));
    }
  }
}

function readFiles(app: Application, paths: readonly string[], settings: Settings): void {
  const variables: Record<string, string> = { HOME: homedir(), FEDIR: process.env.FEDIR ?? '' };
  for (const [name, value] of Object.entries(PRESET)) variables[name] = String(value);
  for (const [name, value] of Object.entries(process.env)) variables[`env(${name})`] = value ?? '';
  const known = readers(app, settings);
  const files = paths.map(readFile);
  const scripts = files.map(({ script }: SettingsFile) => script);
  const outcomes = runScripts(app, { scripts, variables, watched: [...known.keys()] });
  for (const [index, file] of files.entries()) applyFile(file, outcomes[index], known, settings);
}

/** Never throws: errors are listed in `problems`, and the valid settings still apply. */
export function loadSettings(app: Application): Settings {
  const settings: Settings = { problems: [] };
  const files = settingsFiles();
  if (files.length > 0) readFiles(app, files, settings);
  settings.fePRINTcmd = process.env.FE_PRINT_CMD || settings.fePRINTcmd;
  for (const name of PLACEMENT) {
    const text = process.env[name.toUpperCase()];
    try {
      if (text) settings[name] = placement(name, text);
    } catch (error) {
      settings.problems.push({ message: `${name.toUpperCase()}: ${reasonOf(error)}` });
    }
  }
  return settings;
}
