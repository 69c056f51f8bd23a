// Advice that names options of the command line. A window that has controls for them rewords it.
export const OPTION_ADVICE = {
  timesAndLevels: 'For times use --since and --until, and for levels --level.',
  giveZone: 'give that with --zone-of NAME=ZONE.',
  listFiles: '--explain lists them.',
  changeZone: '--zone changes that.',
} as const;

type AdviceName = keyof typeof OPTION_ADVICE;

export function withAdvice(text: string, advice: Readonly<Record<AdviceName, string>>): string {
  return Object.entries(OPTION_ADVICE).reduce(
    (reworded, [name, words]) => reworded.replaceAll(words, advice[name as AdviceName]),
    text,
  );
}
