// The title-block maker: lines of text and images, arranged on a canvas.
import { dirname } from 'node:path';
import {
  BLACK,
  WHITE,
  ask,
  chooseFileToWrite,
  chooseFilesToOpen,
  fontSpec,
  keepAlive,
  toHex,
  type AppWindow,
} from '../../kit';
import { type SelectorContext, selectColor, selectFont } from '../../selectors';
import { UserError, reasonOf } from '../../system/errors';
import { expandedPath, writeAtomically } from '../../system/files';
import { type Point, type TkEvent, type WishOptions, pictureAsPng } from '../../tk';
import { absoluteTypedPath, openToolWindow, restoreWithState } from '../tool-window';
import { showHelp } from '../viewer';
import { type Pen, type Picture, type Piece, Drawing, keptOnCanvas } from './drawing';
import { TitleBlockFrames } from './frames';
import { loadImage } from './image-file';
import { type SavedDrawing, type SavedPiece, readDrawing, savedPiece } from './saved-drawing';

const HIT_RADIUS_PIXELS = 3;
const TAGS = { text: 'TAGline', image: 'TAGimg' } as const;

class TitleBlock {
  private readonly frames: TitleBlockFrames;
  private readonly drawing: Drawing = new Drawing({ background: BLACK, pieces: [] }, () =>
    this.redraw(),
  );
  private pen: Pen = { font: fontSpec('Liberation Mono', 34, 'bold'), color: WHITE };
  /** The ids of the canvas items, in the order of the pieces. */
  private ids: number[] = [];
  private saved?: Picture;
  private drag?: { index: number; grabOffset: Point; to?: Point };

  constructor(
    private readonly window: AppWindow,
    saved?: SavedDrawing,
  ) {
    const help = (): void => showHelp('title-block.hlp', window.inheritedWish, undefined, window);
    const undo = (): void => this.drawing.undo();
    const save = (): Promise<boolean> => this.save();
    this.frames = new TitleBlockFrames(window, {
      exit: () => window.requestClose(),
      help,
      clear: () => this.drawing.change({ pieces: [] }),
      raiseLines: () => this.drawing.raiseLines(),
      font: () => this.chooseFont(),
      textColor: () => this.chooseTextColor(),
      background: () => this.chooseBackground(),
      browse: () => this.browse(),
      undo,
      save,
    });
    const { canvas, fileEntry, lineEntry } = this.frames;
    for (const sequence of ['<Return>', '<KP_Enter>', '<ButtonRelease-3>']) {
      fileEntry.bind(sequence, () => this.addImage());
      lineEntry.bind(sequence, () => this.addLine());
    }
    canvas.bind('<Button-1>', (event: TkEvent) => this.grab(event));
    canvas.bind('<B1-Motion>', (event: TkEvent) => this.dragTo(event));
    canvas.bind('<ButtonRelease-1>', () => this.drop());
    canvas.bind('<ButtonRelease-3>', (event: TkEvent) => this.deleteAt(event));
    window.app.root.bind('<Control-z>', undo);
    window.app.root.bind('<Control-s>', save);
    window.app.root.bind('<F1>', help);
    window.beforeClose(() => this.offerToSave());
    if (saved) this.restore(saved);
    this.redraw();
    this.frames.line.onChange(window.session.touch);
    this.frames.fileName.onChange(window.session.touch);
    restoreWithState(window, () => this.savedDrawing);
  }

  private get savedDrawing(): SavedDrawing {
    const { picture } = this.drawing;
    return {
      pen: this.pen,
      background: picture.background,
      pieces: picture.pieces.map(savedPiece),
      line: this.frames.line.get(),
      fileName: absoluteTypedPath(this.frames.fileName.get()),
      isSaved: picture === this.saved,
    };
  }

  private restore({ pen, background, pieces, line, fileName, isSaved }: SavedDrawing): void {
    const problems = new Set<string>();
    const made = pieces.flatMap((piece: SavedPiece) => {
      try {
        return [this.makePiece(piece)];
      } catch (error) {
        problems.add(reasonOf(error));
        return [];
      }
    });
    this.pen = pen;
    this.drawing.picture = { background, pieces: made };
    if (isSaved) this.saved = this.drawing.picture;
    this.frames.line.set(line);
    this.frames.fileName.set(fileName);
    if (problems.size === 0) return;
    const message = ['The drawing was restored without some images.', ...problems].join('\n');
    this.window.app.root.onceMapped(() => this.window.note(message));
  }

  private makePiece(piece: SavedPiece): Piece {
    if ('path' in piece)
      return { ...piece, kind: 'image', image: loadImage(this.window.app, piece.path) };
    const { font, color } = piece.pen;
    return { ...piece, kind: 'text', font: this.window.style.describe(font), fill: toHex(color) };
  }

  private get selectorContext(): SelectorContext {
    return { wish: this.window.inheritedWish, showHelp, owner: this.window };
  }

  private redraw(): void {
    const { canvas } = this.frames;
    this.drag = undefined;
    canvas.clear();
    this.ids = this.drawing.picture.pieces.map((piece: Piece) =>
      canvas.create(piece, TAGS[piece.kind]),
    );
    this.showState();
  }

  private showState(): void {
    this.frames.showState(this.drawing, this.pen);
    this.window.session.touch();
  }

  private changePen(changes: Partial<Pen> | undefined): void {
    if (!changes) return;
    this.pen = { ...this.pen, ...changes };
    this.showState();
  }

  private async chooseFont(): Promise<void> {
    const choice = await selectFont(this.pen.font, this.selectorContext);
    this.changePen(choice && { font: choice.font });
  }

  private async chooseTextColor(): Promise<void> {
    const color = await selectColor(this.pen.color, this.selectorContext);
    this.changePen(color && { color });
  }

  private async chooseBackground(): Promise<void> {
    const background = await selectColor(this.drawing.picture.background, this.selectorContext);
    if (background) this.drawing.change({ background });
  }

  private addLine(): void {
    const { pen } = this;
    const text = this.frames.line.get();
    if (text !== '') this.drawing.add(this.makePiece({ x: 0, y: 0, text, pen }));
  }

  private addImage(): void {
    const name = this.frames.fileName.get();
    if (name.trim() === '')
      throw new UserError('Type the name of a GIF or PNG file first, or use Browse.');
    this.drawing.add(this.makePiece({ x: 0, y: 0, path: expandedPath(name) }));
  }

  private async browse(): Promise<void> {
    const { fileName, fileEntry } = this.frames;
    const initialdir = fileName.get() === '' ? undefined : dirname(expandedPath(fileName.get()));
    const [path] = await chooseFilesToOpen(this.window, {
      title: 'Choose a GIF or PNG file',
      initialdir,
    });
    if (path === undefined) return;
    fileName.set(path);
    fileEntry.showEnd();
    this.addImage();
  }

  /** Returns the index of the piece at or near `point`, or -1 if there is none. */
  private pieceAt(point: Point): number {
    const { canvas } = this.frames;
    return this.ids.indexOf(
      canvas.itemNear(point, 0) ?? canvas.itemNear(point, HIT_RADIUS_PIXELS) ?? -1,
    );
  }

  private grab(point: Point): void {
    const index = this.pieceAt(point);
    const piece = this.drawing.picture.pieces[index];
    this.drag =
      index < 0 ? undefined : { index, grabOffset: { x: point.x - piece.x, y: point.y - piece.y } };
  }

  private dragTo({ x, y }: Point): void {
    const { drag, ids } = this;
    const { canvas } = this.frames;
    if (!drag) return;
    const { left, top, right, bottom } = canvas.boxOf(ids[drag.index]);
    const room = { x: canvas.measure('width'), y: canvas.measure('height') };
    drag.to = keptOnCanvas(
      { x: x - drag.grabOffset.x, y: y - drag.grabOffset.y },
      { x: right - left, y: bottom - top },
      room,
    );
    canvas.moveTo(ids[drag.index], drag.to);
  }

  /** A click with no drag picks up a line's font and colour. */
  private drop(): void {
    const { drag } = this;
    this.drag = undefined;
    if (!drag) return;
    const piece = this.drawing.picture.pieces[drag.index];
    if (drag.to) this.drawing.move(drag.index, drag.to);
    else if (piece.kind === 'text') this.changePen(piece.pen);
  }

  private deleteAt(point: Point): void {
    const index = this.pieceAt(point);
    if (index >= 0) this.drawing.remove(index);
  }

  /** Returns whether the window may close. */
  private async offerToSave(): Promise<boolean> {
    const { picture } = this.drawing;
    if (picture.pieces.length === 0 || picture === this.saved) return true;
    const answer = await ask(this.window, {
      name: 'topunsaved',
      title: 'Exit',
      message: 'The drawing has not been saved.',
      choices: ['Save', 'Discard', 'Cancel'],
    });
    return answer === 'Save' ? this.save() : answer === 'Discard';
  }

  /** Saves the image, and returns false if the user cancels. */
  private async save(): Promise<boolean> {
    const path = await chooseFileToWrite(this.window, {
      title: 'Save the picture as',
      initialfile: 'title-block.png',
      defaultextension: '.png',
    });
    if (path === undefined) return false;
    const { picture } = this.drawing;
    try {
      await keepAlive(writeAtomically(path, pictureAsPng(this.frames.canvas, picture.pieces)));
      this.saved = picture;
      this.window.session.touch();
      return true;
    } catch (error) {
      throw new UserError(`Cannot save ${path}: ${reasonOf(error)}.`);
    }
  }
}

export function openTitleBlock(wish: WishOptions, state?: string): void {
  const saved = state === undefined ? undefined : readDrawing(state);
  const window = openToolWindow({
    script: 'make_titleBlock_fontsANDimages.tk',
    title: "Create a 'Title Block' ... using text, fonts, colors, images",
    iconname: 'TitleBlock',
    wish,
    place: '+15+30',
    smallSize: 10,
  });
  const { fonts, root } = window.app;
  const widest =
    'Exit  Help  Clear  RaiseText  Font  TextColor  BkgndColor  Colors: Text - #FF00FF Bkgnd - #000000';
  root.wm({
    minsize: [
      32 + fonts.measure(window.style.fonts.label, widest),
      72 + 5 * fonts.lineHeight(window.style.fonts.entry),
    ],
  });
  new TitleBlock(window, saved);
}
