// Manages a window's title and urgency hint, which draw the user's attention without taking the focus.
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

  /**
   * Puts an alert at the start of the title, where a task bar does not cut it off. Clearing the alert also
   * clears the urgency hint.
   */
  setAlert(alert: string | undefined): void {
    if (alert === this.alert) return;
    this.alert = alert;
    this.showNames();
    if (alert === undefined) this.setUrgent(false);
  }

  /** Sets the urgency hint until the window gets the focus, unless it has the focus already. */
  request(): void {
    this.setUrgent(this.root.interp.call('focus') === '');
  }

  private setUrgent(isUrgent: boolean): void {
    if (isUrgent || this.isUrgent) setUrgency(this.root, isUrgent);
    this.isUrgent = isUrgent;
  }

  private showNames(): void {
    const prefix = this.alert === undefined ? '' : `${this.alert} --- `;
    this.root.wm({ title: prefix + this.title, iconname: prefix + this.iconname });
  }
}
