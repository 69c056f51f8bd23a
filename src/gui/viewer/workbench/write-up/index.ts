// Shows the write-up for a ticket, to be copied or saved.
import { PACK_RIGHT, openDialog, toHex } from '../../../../kit';
import { writeAll } from '../../../../system/files';
import { copyToClipboard, pack } from '../../../../tk';
import { windowCommand } from '../../copy-command';
import { createMarks } from '../../features/marks/marks';
import type { Contribution, FeatureHost } from '../../host';
import { createChanges } from '../../model/changes';
import { addScrolledText } from '../../panel-parts';
import { chooseFileToSave, saveFile } from '../../saving';
import { writeUpText } from './text';

const TITLE = 'Write-up';
/** The preview's size, in characters. It fits a screen of 720 pixels. */
const PREVIEW = { width: 100, height: 26 } as const;
/** Tk is slow to wrap a very long line, so the preview alone cuts one after this many characters. */
const LONGEST_SHOWN_LINE = 5000;

function previewOf(markdown: string): string {
  return markdown
    .split('\n')
    .map((line) =>
      line.length > LONGEST_SHOWN_LINE
        ? `${line.slice(0, LONGEST_SHOWN_LINE)}… (whole when copied or saved)`
        : line,
    )
    .join('\n');
}

export function writeUp(host: FeatureHost): Contribution {
  const { window, file, model, notices } = host;
  const changes = file.shared(createChanges);

  async function compose(abort: AbortSignal, say: (words: string) => void): Promise<string> {
    say('waiting for the report');
    while (changes.state.kind === 'working') await changes.changed.next(abort);
    return writeUpText(
      {
        source: file.source,
        name: file.names.short,
        changes,
        marks: file.shared(createMarks),
        windowCommand: (log) => windowCommand(host, log),
      },
      abort,
    );
  }

  function copy(markdown: string): void {
    copyToClipboard(window.app.root, markdown);
    notices.flash('The write-up is on the clipboard, as Markdown.');
  }

  async function save(markdown: string): Promise<void> {
    const path = await chooseFileToSave(host, {
      title: 'Save the write-up as',
      initialfile: `${file.names.stem}-write-up.md`,
      defaultextension: '.md',
    });
    if (path !== undefined)
      await saveFile(host, path, (fd) => Promise.resolve(writeAll(fd, Buffer.from(markdown))));
  }

  function show(markdown: string): void {
    const { style, colors } = window;
    const dialog = openDialog(window, 'topwriteup', TITLE);
    const bar = dialog.frame('fRbutts');
    const body = dialog.frame('fRtext');
    pack({ side: 'bottom', fill: 'x' }, bar);
    pack({ side: 'top', fill: 'both', expand: true }, body);
    const text = addScrolledText(body, {
      ...PREVIEW,
      wrap: 'word',
      font: style.fonts.text,
      background: toHex(colors.field),
      foreground: toHex(colors.text),
    });
    text.replaceLines(0, Infinity, [{ text: previewOf(markdown), tags: [] }]);
    const choices = [
      { name: 'Close', label: 'Close', keys: [], act: (): void => undefined },
      { name: 'Save', label: 'Save... (Ctrl+S)', keys: ['Control-s', 'Control-S'], act: save },
      { name: 'Copy', label: 'Copy (Return)', keys: ['Return', 'KP_Enter'], act: copy },
    ];
    for (const { name, label, keys, act } of choices) {
      const command = (): unknown => {
        dialog.destroy();
        return act(markdown);
      };
      pack(PACK_RIGHT, bar.button(`butt${name}`, { ...style.smallButton, text: label, command }));
      for (const key of keys) dialog.bind(`<${key}>`, command);
    }
    text.focus();
  }

  return {
    commands: [
      {
        label: 'Copy or save the write-up...',
        menu: 'Edit/copy',
        keys: ['Ctrl+T'],
        tool: TITLE,
        run: async () => show(await model.jobs.run('Writing up', compose)),
      },
    ],
  };
}
