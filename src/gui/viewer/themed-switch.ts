import type { AppWindow } from '../../kit';
import type { Variable } from '../../tk';

export interface ThemedSwitch {
  readonly variable: Variable<boolean>;
  /** The state to save, or undefined while the switch is at the theme's default. */
  saved(): 'on' | 'off' | undefined;
}

/** A switch that is on in the light and dark themes and off in classic, until the user flips it. */
export function themedSwitch(window: AppWindow, initial: 'on' | 'off' | undefined): ThemedSwitch {
  const defaultState = (): boolean => window.theme !== 'classic';
  const variable = window.app.variable(initial ? initial === 'on' : defaultState());
  let { theme } = window;
  window.restyled.listen(() => {
    if (window.theme === theme) return;
    theme = window.theme;
    variable.set(defaultState());
  });
  return {
    variable,
    saved: () => (variable.get() === defaultState() ? undefined : variable.get() ? 'on' : 'off'),
  };
}
