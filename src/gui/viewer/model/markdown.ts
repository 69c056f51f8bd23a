// Puts text into Markdown so that nothing in it becomes markup.

/** Returns a run of backticks that is longer than any run of backticks in the text. */
function fenceFor(text: string, leastLength: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(leastLength, longest + 1));
}

export function codeSpan(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = fence.length > 1 ? ' ' : '';
  return text && fence + padding + text.replaceAll('\n', ' ') + padding + fence;
}

export function codeBlock(text: string, language: string = 'text'): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** Escapes text as one line of prose. An underscore within a word is not markup, so it is left alone. */
export function prose(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/[\\`*[\]<~|$]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[#>+=-]/gu, '\\$&')
    .replace(/^(\d+)([.)])(?= |$)/, '$1\\$2');
}
