// Every feature of the viewer. The order is that of their menu entries and of their highlights.
import type { Feature } from '../host';
import { appearance } from './appearance';
import { changes } from './changes';
import { clipboard } from './clipboard';
import { colours } from './colours';
import { columns } from './columns';
import { commandLine } from './command-line';
import { copyQuestion } from './copy-question';
import { details } from './details';
import { encoding } from './encoding';
import { entryFilters } from './entry-filters';
import { exporting } from './export';
import { extract } from './extract';
import { follow } from './follow';
import { goTo } from './go-to';
import { hosts } from './hosts';
import { levels } from './levels';
import { lineShape } from './line-shape';
import { marks } from './marks';
import { menus } from './menus';
import { merged } from './merged';
import { mouse } from './mouse';
import { openFile } from './open-file';
import { overview } from './overview';
import { progress } from './progress';
import { restoredCommands } from './restored-commands';
import { scrolling } from './scrolling';
import { search } from './search';
import { timeline } from './timeline';
import { similar } from './similar';
import { summary } from './summary';
import { toWorkbench } from './to-workbench';
import { windowCommands } from './window-commands';

export const FEATURES: readonly Feature[] = [
  lineShape,
  appearance,
  menus,
  extract,
  search,
  colours,
  entryFilters,
  summary,
  similar,
  columns,
  marks,
  goTo,
  levels,
  details,
  timeline,
  changes,
  scrolling,
  mouse,
  overview,
  clipboard,
  commandLine,
  openFile,
  toWorkbench,
  merged,
  hosts,
  restoredCommands,
  exporting,
  follow,
  encoding,
  windowCommands,
  progress,
  copyQuestion,
];
