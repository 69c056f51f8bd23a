// --help and --version.
import { readFileSync } from 'node:fs';
import { packageFile } from '../system/package';
import { type OptionDescription, SECTIONS, optionsOf } from './option-table';
import type { Handlers } from './options';
import { print } from './terminal';

const HELP_COLUMN = 24;

const COMMON_OPTIONS = `Options as in wish: -display -geometry -name -sync -use -colormap -visual, and --
Also -h, --help and --version. "man xpg" has more.
`;

/** Each command's arguments and description, found by matching its name. */
const USAGES: readonly (readonly [RegExp, string])[] = [
  [
    /^xpg$/,
    `[-h] [-f] [-q] [options] file1 ... file8
Shows each file in its own window, or a folder as one log. Reads standard input if it is a pipe,
or if a file is named -. HOST:PATH is read through ssh. journal: or journal:UNIT is the systemd journal.

  xpg logs                                         open a folder of logs in one window
  xpg --matches 'fatal|error' --context 3 app.log  show matching lines, with 3 on each side
  xpg --changes --stdout logs                      say when trouble began, or why a build failed
  xpg --level error --count-by pattern app.log     count each kind of error
  xpg --since 15:00 --output json app.log          print any log as JSON, for a script
`,
  ],
  [
    /^shofil/,
    `[options] [file]\nShows the file, or $SHOFILENAME, in one window in the foreground.\n`,
  ],
  [
    /plusminus/,
    'STRING N yes|no FILE\nShows the lines that contain STRING, and N lines on each side. With yes, the case must match.\n',
  ],
  [
    /NOT/,
    'STRING yes|no FILE\nShows the lines that do not contain STRING. With yes, the case must match.\n',
  ],
  [/color/, '[R G B]\nAsks for a colour, and prints it like this: 110 110 255 6E6EFF\n'],
  [
    /Font/,
    "[font]\nAsks for a font, and prints it in Tk's form: -family {DejaVu Sans} -size -14 ...\n",
  ],
  [/title/, '\nMakes a title block from lines of text and images.\n'],
  [/image/, '[options]\nFinds image files by name, size, age and type, and shows them.\n'],
];

function helpLine({ name, value, help }: OptionDescription): string {
  const call = value ? `  ${name} ${value.label}` : `  ${name}`;
  const choices = value?.choices ? `: ${value.choices.join(value.isList ? ',' : '|')}` : '';
  return `${call.padEnd(HELP_COLUMN)} ${help}${choices}\n`;
}

function optionsHelp(script: string): string {
  const sections = Object.entries(SECTIONS).map(([key, heading]) => {
    const options = optionsOf(script).filter(({ section }) => section === key);
    return options.length > 0 ? `\n${heading}\n${options.map(helpLine).join('')}` : '';
  });
  return sections.join('');
}

export function usageOf(script: string): string {
  const usage = USAGES.find(([name]: readonly [RegExp, string]) => name.test(script))?.[1] ?? '';
  const options = /^(xpg$|shofil)/.test(script) ? optionsHelp(script) : '';
  return `Usage: ${script} ${usage}${options}\n${COMMON_OPTIONS}`;
}

function printAndExit(text: string): never {
  print(text);
  process.exit(0);
}

export function informationHandlers(script: string): Handlers {
  const help = (): never => printAndExit(usageOf(script));
  const version = (): never => {
    const manifest = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as {
      version: string;
    };
    return printAndExit(`xpg ${manifest.version}\n`);
  };
  return { '-h': help, '-help': help, '--help': help, '--version': version };
}
