// Shows the encoding in use, and lets the user choose another for every window on the file.
import { COMMON_ENCODINGS } from '../../../text';
import type { Contribution, FeatureHost } from '../host';

const DETECT = 'Detect';

export function encoding({ file: { source } }: FeatureHost): Contribution {
  return {
    commands: [
      {
        menu: 'File/read',
        submenu: 'encoding',
        labelNow: () => `Encoding: ${source.encodingName}`,
        choices: {
          labels: Object.fromEntries([DETECT, ...COMMON_ENCODINGS].map((name) => [name, name])),
          current: () => source.chosenEncoding ?? DETECT,
          choose: (name) => source.setEncoding(name === DETECT ? undefined : name),
        },
      },
    ],
  };
}
