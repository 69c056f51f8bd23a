// Saving and printing. The code that writes is loaded when it is first needed.
import { UserError } from '../../../../system/errors';
import type { Contribution, FeatureHost } from '../../host';

export function exporting(host: FeatureHost): Contribution {
  const { model, window, notices, closed } = host;
  const save = async (what: 'all' | 'selection'): Promise<void> =>
    (await import('./writing')).save(host, what);
  const print = async (): Promise<void> => (await import('./writing')).print(host);

  window.beforeClose(async () => {
    const writing = model.jobs.endOf(['Saving', 'Printing']);
    if (writing) notices.flash('This window will close when the writing is done.');
    return writing ?? true;
  });
  model.jobs.interrupted.listen((name) => {
    const cause = closed.aborted ? 'the window was destroyed' : 'the text changed';
    if (name === 'Saving') window.report(new UserError(`Nothing was saved: ${cause} meanwhile.`));
  });
  return {
    commands: [
      {
        label: 'Save...',
        menu: 'File/save',
        keys: ['Ctrl+S'],
        run: () => save(model.selection.isManual ? 'selection' : 'all'),
      },
      { label: 'Save all the rows...', menu: 'File/save', run: () => save('all') },
      { label: 'Print', menu: 'File/save', keys: ['Ctrl+P'], button: 'buttPrint', run: print },
    ],
  };
}
