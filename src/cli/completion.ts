// Completion scripts for the shells, made from the table of options.
import { shellWord } from '../system/programs';
import { type OptionDescription, type OptionValue, type Shell, optionsOf } from './option-table';
import { WISH_VALUES } from './options';

export const COMPLETED_COMMANDS = ['xpg', 'shofil', 'shofil.tk'] as const;

const COMMON_OPTIONS: readonly OptionDescription[] = [
  { name: '-h', help: 'print the usage' },
  { name: '--help', help: 'print the usage' },
  { name: '--version', help: 'print the version' },
  { name: '-sync', help: 'as in wish' },
  ...WISH_VALUES.map((name) => ({ name: `-${name}`, value: { label: name }, help: 'as in wish' })),
];

function allOptionsOf(command: string): OptionDescription[] {
  return [...optionsOf(command), ...COMMON_OPTIONS];
}

function wordsOf({ choices, examples }: OptionValue): string {
  return (choices ?? examples ?? []).join(' ');
}

function bashScript(commands: readonly string[]): string {
  const namesOf = (command: string): string =>
    shellWord(
      allOptionsOf(command)
        .map(({ name }) => name)
        .join(' '),
    );
  const valueCases = allOptionsOf('xpg').flatMap(({ name, value }) =>
    value?.isView
      ? [`    ${name}) _xpg_views "$word"; return ;;`]
      : value?.isPath
        ? [`    ${name}) compopt -o default; return ;;`]
        : value
          ? [`    ${name}) words=${shellWord(wordsOf(value))}${value.isList ? ' list=1' : ''} ;;`]
          : [],
  );
  return `_xpg_views() {
  local file name
  compopt -o default -o filenames
  for file in "\${XDG_CONFIG_HOME:-$HOME/.config}"/xpg/views/"$1"*.json; do
    name=\${file##*/}
    [[ -f $file ]] && COMPREPLY+=("\${name%.json}")
  done
}
_xpg() {
  local word=$2 option=$3 words list= start= index
  COMPREPLY=()
  for ((index = 1; index < COMP_CWORD; index++)); do
    if [[ \${COMP_WORDS[index]} == -- ]]; then
      compopt -o default
      return
    fi
  done
  # bash splits --option=value into three words.
  [[ $option == = ]] && option=\${COMP_WORDS[COMP_CWORD - 2]}
  [[ $word == = ]] && word=
  case $option in
${valueCases.join('\n')}
    *)
      if [[ $word != -* ]]; then
        compopt -o default
        return
      elif [[ \${1##*/} == shofil* ]]; then
        words=${namesOf('shofil')}
      else
        words=${namesOf('xpg')}
      fi
      ;;
  esac
  [[ $list && $word == *,* ]] && start=\${word%,*},
  mapfile -t COMPREPLY < <(compgen -P "$start" -W "$words" -- "\${word#"$start"}")
}
complete -F _xpg ${commands.join(' ')}
`;
}

function zshSpecification({ name, value, help }: OptionDescription): string {
  const described = `[${help.replace(/[[\]\\:]/g, '\\$&')}]`;
  if (!value) return `*${name}${described}`;
  const words = wordsOf(value);
  const unlisted = value.isPath ? '_files' : ' ';
  const action =
    words === '' ? unlisted : value.isList ? `_sequence compadd - ${words}` : `(${words})`;
  const label = value.label.replaceAll(':', '\\:');
  return `*${name}${name.startsWith('--') ? '=' : ''}${described}:${label}:${action}`;
}

function zshScript(commands: readonly string[]): string {
  const call = (command: string): string =>
    [
      '_arguments -S',
      ...allOptionsOf(command).map(zshSpecification).map(shellWord),
      "'*:file:_files'",
    ].join(' \\\n      ');
  return `#compdef ${commands.join(' ')}
_xpg() {
  if [[ $service == shofil* ]]; then
    ${call('shofil')}
  else
    ${call('xpg')}
  fi
}
# This file is either loaded from fpath, as the function itself, or sourced.
if [[ $funcstack[1] == _xpg ]]; then _xpg "$@"; else compdef _xpg ${commands.join(' ')}; fi
`;
}

function fishWord(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

function fishLine(command: string, { name, value, help }: OptionDescription): string {
  const kind = name.startsWith('--') ? '-l' : name.length === 2 ? '-s' : '-o';
  const line = `complete -c ${command} ${kind} ${name.replace(/^-+/, '')} -d ${fishWord(help)}`;
  if (!value) return `${line}\n`;
  if (value.isPath) return `${line} -r -F\n`;
  // Each item of a list is offered behind the items that are typed already.
  const typed =
    "(commandline -ct | string replace -r -- '^--[^=]*=' '' | string replace -r -- '[^,]*$' '')";
  const words = wordsOf(value);
  const offered = value.isList && words ? `${typed}{${words.replaceAll(' ', ',')}}` : words;
  return `${line} -x -a ${fishWord(offered)}\n`;
}

function fishScript(commands: readonly string[]): string {
  return commands
    .flatMap((command) => allOptionsOf(command).map((option) => fishLine(command, option)))
    .join('');
}

export function completionScript(
  shell: Shell,
  commands: readonly string[] = COMPLETED_COMMANDS,
): string {
  return { bash: bashScript, zsh: zshScript, fish: fishScript }[shell](commands);
}
