// Line numbers, and the wrapping of long lines.
import type { Contribution, FeatureHost } from '../host';

export function lineShape({ window, view, initial }: FeatureHost): Contribution {
  const lineNumbers = window.app.variable(initial.lineNumbers ?? false);
  const wrap = window.app.variable(initial.wrap ?? false);
  const apply = (): void => view.setShape({ wraps: wrap.get(), numbersLines: lineNumbers.get() });
  if (initial.lineNumbers || initial.wrap) apply();
  lineNumbers.onChange(apply);
  wrap.onChange(apply);
  return {
    commands: [
      { label: 'Line numbers', menu: 'View/layout', keys: ['Ctrl+L', 'l'], toggles: lineNumbers },
      { label: 'Wrap', menu: 'View/layout', keys: ['w'], toggles: wrap },
    ],
    inherited: () => ({ wrap: wrap.get(), lineNumbers: lineNumbers.get() }),
  };
}
