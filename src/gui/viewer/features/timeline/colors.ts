// The timeline's colours.
import { type Colors, blend, isDark, toHex } from '../../../../kit';
import { neutralColors } from '../../themes';

export interface TimelineColors {
  readonly background: string;
  readonly text: string;
  readonly quietText: string;
  readonly warning: string;
  readonly trouble: string;
  readonly grid: string;
  readonly axis: string;
  readonly wholeLog: string;
  /** The background of the bars that are pointed at or selected. */
  readonly chosen: string;
  readonly accent: string;
  /** One colour for each level. */
  readonly levels: readonly string[];
  readonly median: string;
  readonly percentile99: string;
}

// Errors differ from the lower levels in lightness as well as hue, for colour-blind users.
const LEVELS = {
  light: ['#8CA3C0', '#B9B1D9', '#93C7BC', '#7DAEE8', '#EDAE2E', '#D62828', '#7A1070'],
  dark: ['#62789A', '#6A6292', '#468579', '#4479BD', '#D9A53C', '#FF5C54', '#F590F0'],
} as const;

const PERCENTILE = { light: '#9333EA', dark: '#D8B4FE' } as const;

export function timelineColors(colors: Colors): TimelineColors {
  const shade = isDark(colors.field) ? 'dark' : 'light';
  const { text, quietText, warning, error, accent, field: ground } = neutralColors(colors);
  const faint = (share: number): string => toHex(blend(ground, text, share));
  return {
    background: toHex(ground),
    text: toHex(text),
    quietText: toHex(quietText),
    warning: toHex(warning),
    trouble: toHex(error),
    grid: faint(0.09),
    axis: faint(0.4),
    wholeLog: faint(0.16),
    chosen: toHex(blend(ground, accent, 0.22)),
    accent: toHex(accent),
    levels: LEVELS[shade],
    median: toHex(text),
    percentile99: PERCENTILE[shade],
  };
}
