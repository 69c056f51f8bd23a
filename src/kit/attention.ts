// A window's title, and its ways to call for the user without taking the focus.
import { type Toplevel, setUrgency } from '../tk';

export class Attention {
  private alert?: string;
  private isUrgent = false;

  constructor(
    private readonly root: Toplevel,
    private title: string,
    private readonly iconname: string,
  ) {
    this.showNames();
    root.bind('<FocusIn>', () => this.setUrgent(false));
    // Tk writes its own hints when it maps, iconifies or withdraws a window.
    for (const event of ['<Map>', '<Unmap>'])
      root.bind(event, ({ widget }) => {
        if (this.isUrgent && widget === root.path && root.exists) setUrgency(root, true);
      });
  }

  setTitle(title: string): void {
    this.title = title;
    this.showNames();
  }

  /** An alert leads the title, where a task bar does not cut it off. The urgency hint ends with it. */
  setAlert(alert: string | undefined): void {
    if (alert === this.alert) return;
    this.alert = alert;
    this.showNames();
    if (alert === undefined) this.setUrgent(false);
  }

  /** Sets the urgency hint until the window gets the focus. One that has the focus needs none. */
  request(): void {
    this.setUrgent(this.root.interp.call('focus') === '');
  }

  private setUrgent(isUrgent: boolean): void {
    if (isUrgent || this.isUrgent) setUrgency(this.root, isUrgent);
    this.isUrgent = isUrgent;
  }

  private showNames(): void {
    const lead = this.alert === undefined ? '' : `${this.alert} --- `;
    this.root.wm({ title: lead + this.title, iconname: lead + this.iconname });
  }
}
