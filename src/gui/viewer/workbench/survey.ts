// A workbench always wants the timeline, the patterns and the report, so one count serves them all.
import { offerSurvey } from '../../../query';
import type { Contribution, Host } from '../host';
import type { ViewedFile } from '../viewed-file';

function offer({ source, closed }: ViewedFile): void {
  offerSurvey(source, closed);
}

export function survey({ file }: Host): Contribution {
  file.shared(offer);
  return {};
}
