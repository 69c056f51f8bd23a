// --help and --version.
import { readFileSync } from 'node:fs';
import { packageFile } from '../system/package';
import type { Handlers } from './options';
import { print } from './terminal';

const VIEWER_OPTIONS = `Extracts:
  --matches STRING  show the lines that hold STRING; | separates alternatives.
                    Repeat it to extract from the extract. These five apply to
                    the --matches before them:
    --context N       also N lines on each side
    --case            tell upper case from lower
    --not             the lines that do not match
    --regexp          STRING is a regular expression
    --records         a match brings its whole entry, such as a stack trace
  --stdout          print the rows (all the text, without --matches); no window
  --count           print the number of matching lines; no window
                    Both exit with 0 for matches, 1 for none, 2 on an error.

Reading:
  --line N, +N      start at line N
  --follow          keep up with a growing file
  --encoding NAME   such as utf-16le or windows-1251; it is detected otherwise

The window:
  --search STRING   fill in the search string
  --search-options case,regexp,backward
  --theme classic|light|dark
  --color COLOUR    such as '#6E6EFF'
  --font FONT       such as '{DejaVu Sans Mono} 11'
  --wrap, --line-numbers
`;

const COMMON_OPTIONS = `wish's options: -display -geometry -name -sync -use -colormap -visual, and --
Also --help and --version. "man xpg" has more.
`;

/** By a pattern of the command's name: its arguments, and what it does. */
const USAGES: readonly (readonly [RegExp, string])[] = [
  [
    /^xpg$/,
    `[-h] [-f] [-q] [options] file1 ... file8
Shows each file in a window of its own. - or a pipe is standard input.

  -h                this help
  -f                stay in the foreground until the windows are closed
  -q                do not mention files past the eighth
  --install-desktop, --uninstall-desktop
                    add or remove your menu entry and file-manager script

${VIEWER_OPTIONS}`,
  ],
  [
    /^shofil/,
    `[options] [file]\nShows the file, or $SHOFILENAME, in one window in the foreground.\n\n${VIEWER_OPTIONS}`,
  ],
  [
    /plusminus/,
    'STRING N yes|no FILE\nShows the lines that hold STRING, and N lines on each side. yes: case counts.\n',
  ],
  [/NOT/, 'STRING yes|no FILE\nShows the lines that do not hold STRING. yes: case counts.\n'],
  [/color/, '[R G B]\nAsks for a colour, and prints it like this: 110 110 255 6E6EFF\n'],
  [
    /Font/,
    "[font]\nAsks for a font, and prints it in Tk's form: -family {DejaVu Sans} -size -14 ...\n",
  ],
  [/title/, '\nMakes a title block from lines of text and images.\n'],
  [/image/, '[options]\nFinds image files by name, size, age and type, and shows them.\n'],
];

export function usageOf(script: string): string {
  const usage = USAGES.find(([name]: readonly [RegExp, string]) => name.test(script))?.[1] ?? '';
  return `Usage: ${script} ${usage}\n${COMMON_OPTIONS}`;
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
