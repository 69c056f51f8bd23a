// The keys that move the view, and the button that moves the scrollbar.
import type { Contribution, FeatureHost } from '../host';

export function scrolling({ view, navigation }: FeatureHost): Contribution {
  return {
    commands: [
      {
        label: 'Page down',
        menu: 'Go/page',
        keys: ['Space', 'PageDown'],
        run: () => view.scrollVertically('scroll', '1', 'pages'),
      },
      {
        label: 'Page up',
        menu: 'Go/page',
        keys: ['b', 'PageUp'],
        run: () => view.scrollVertically('scroll', '-1', 'pages'),
      },
      { keys: ['Home'], run: () => view.toStart() },
      { keys: ['End'], run: () => navigation.afterMerge(() => view.toEnd()) },
      { keys: ['Up'], run: () => view.scrollVertically('scroll', '-1', 'units') },
      { keys: ['Down'], run: () => view.scrollVertically('scroll', '1', 'units') },
      { keys: ['Left'], run: () => view.scrollSideways('scroll', '-8', 'units') },
      { keys: ['Right'], run: () => view.scrollSideways('scroll', '8', 'units') },
      { button: 'buttSide', run: () => view.swapScrollbarSide() },
    ],
  };
}
