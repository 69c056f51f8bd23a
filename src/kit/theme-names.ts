// The command line needs these names without Tk, so they have a file of their own.
export const THEME_NAMES = ['classic', 'light', 'dark'] as const;

export type Theme = (typeof THEME_NAMES)[number];
