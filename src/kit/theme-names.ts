// The command line needs these names without Tk, so they stand apart from the themes themselves.
export const THEME_NAMES = ['classic', 'light', 'dark'] as const;

export type Theme = (typeof THEME_NAMES)[number];
