// Every feature of the viewer. The order is that of their menu entries and of their highlights.
import type { Feature } from '../host';
import { appearance } from './appearance';
import { clipboard } from './clipboard';
import { colours } from './colours';
import { copyQuestion } from './copy-question';
import { encoding } from './encoding';
import { exporting } from './export';
import { extract } from './extract';
import { follow } from './follow';
import { goTo } from './go-to';
import { layout } from './layout';
import { marks } from './marks';
import { menus } from './menus';
import { mouse } from './mouse';
import { openFile } from './open-file';
import { overview } from './overview';
import { progress } from './progress';
import { scrolling } from './scrolling';
import { search } from './search';
import { windowCommands } from './window-commands';

export const FEATURES: readonly Feature[] = [
  layout,
  appearance,
  menus,
  extract,
  search,
  colours,
  marks,
  goTo,
  scrolling,
  mouse,
  overview,
  clipboard,
  openFile,
  exporting,
  follow,
  encoding,
  windowCommands,
  progress,
  copyQuestion,
];
