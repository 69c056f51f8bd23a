// The protocol between xpg and a host's shell. A request is one line of words, which the shell
// reads as data. A reply is two sections, each ended by a mark: the output, and then the messages
// and the status.
import { encodeName } from '../../../system/file-names';

/** A command that any login shell can start. It runs the first line of its input, which is `SERVER`. */
export const REMOTE_COMMAND = `exec sh -c 'read -r script; eval "$(printf %b "$script")"'`;

/**
 * The script that answers requests. It needs a POSIX shell, find, head, tail and stat or ls, and writes no
 * file.
 */
export const SERVER = String.raw`
read -r mark part
mark=$(printf %b "$mark") part=$(printf %b "$part")
LC_ALL=C; export LC_ALL; set -f; exec 3>&1
if stat -L -c %i / >/dev/null 2>&1; then describe='exec stat -L -c "$0%i %s %Y %n" "$@"'
elif stat -L -f %i / >/dev/null 2>&1; then describe='exec stat -L -f "$0%i %z %m %N" "$@"'
else describe='set -f; for path; do set -- $(ls -dinL "$path") && printf "%s %s 0 %s\n" "$0$1" "$6" "$path"; done'
fi
greet() {
  date +%z; echo "$TZ"; echo "$(readlink /etc/localtime)"; echo "$(head -n 1 /etc/timezone)"
  command -v zstd; command -v gzip; :
}
kind() {
  if [ -d "$1" ]; then echo folder; elif [ -f "$1" ]; then echo file; else ls -dL "$1"; fi
}
describe() { sh -c "$describe" "$part" "$@"; }
tree() { find -L "$1" -type f -exec sh -c "$describe" "$part" {} +; }
beside() {
  target=$(readlink -f "$1" 2>/dev/null); set +f
  [ -L "$1" ] && set -- "$2"* "$target"* || set -- "$2"*
  find -L "$@" -prune -type f -exec sh -c "$describe" "$part" {} +
}
send() {
  while [ $# -gt 0 ]; do
    if [ "$2" = 0 ]; then said=$(head -c "$3" 2>&1 <"$1" >&4)
    else said=$({ tail -c "+$(($2 + 1))" <"$1" | head -c "$3" >&4; } 2>&1)
    fi 4>&1
    printf %s "$part$said$part"; shift 3
  done
}
printf %s "$mark"
while read -r line; do
  set --
  for word in $line; do
    case $word in *\\*) word=$(printf %b. "$word"); word=${'$'}{word%.};; esac
    set -- "$@" "${'$'}{word#.}"
  done
  packer=$1; shift
  said=$({ { ("$@") </dev/null 3>&-; echo " $?" >&2; } | $packer >&3; } 2>&1)
  printf %s "$mark$said$mark"
done`;

/** Escapes a text for `printf %b`, leaving no blank and no character that is special to a shell. */
export function escaped(text: string): string {
  return encodeName(text)
    .toString('latin1')
    .replace(/[^\w/.=:-]/g, (byte) => `\\0${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
}

/** Each word starts with a dot, so that an empty one is kept. */
export function requestLine(words: readonly string[]): string {
  return `${words.map((word) => `.${escaped(word)}`).join(' ')}\n`;
}

/** A mark is random, so no log holds it, and its first byte occurs in it once. */
export function newMark(): string {
  return `\x01${crypto.randomUUID()}`;
}
