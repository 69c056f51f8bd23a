import { type AppWindow, PACK_LEFT, PACK_ROW } from '../../../kit';
import { type Button, type Frame, pack } from '../../../tk';
import type { Press } from './buttons';

const labels = {
  buttExit: 'Exit',
  buttHelp: 'Help',
  buttSide: '<-Ybar->',
  buttClear: 'ClearStr',
  buttOpts: 'OtherOpts',
  buttPrint: 'Print->',
} as const;

export function buildTopBar({ app, style }: AppWindow, label: string, press: Press): Frame {
  const bar = app.root.frame('fRtopbar');
  const buttons = (Object.keys(labels) as (keyof typeof labels)[]).map(
    (name: keyof typeof labels): Button =>
      bar.button(name, { ...style.button, text: labels[name], command: () => press(name) }),
  );
  const file = bar.text('textFilename', {
    font: style.fonts.label,
    width: label.length > 100 ? 110 : label.length,
    height: 1,
    relief: 'flat',
    borderwidth: 2,
    wrap: 'none',
  });
  file.show(label);
  pack({ ...PACK_ROW, pady: 2 }, bar);
  pack(PACK_LEFT, ...buttons, file);
  return bar;
}
