// Renders canvas items as a PNG. Tk 8.6 cannot save a canvas, and a screenshot would include whatever covers
// the window. So the items are drawn on a pixmap, with the same Tk functions that a canvas uses.
import koffi from 'koffi';
import type { Canvas, CanvasItem } from './canvas';
import { type Pointer, callC, registerCallback, viewBytes } from './library';
import { toTclBytes } from './strings';
import { windowRecord } from './window-record';
import { rootWindow } from './xlib';

const Z_PIXMAP = 2;
const ALL_PLANES = 0xffffffff;
const MSB_FIRST = 1;

/** The first fields of each structure, as declared in Xlib.h. */
const VISUAL = koffi.struct({
  extension: 'void *',
  id: 'ulong',
  kind: 'int',
  masks: koffi.array('ulong', 3, 'Array'),
});
const X_IMAGE = koffi.struct({
  geometry: koffi.array('int', 4),
  data: 'void *',
  byteOrder: 'int',
  bitmapFormat: koffi.array('int', 4),
  bytesPerLine: 'int',
  bitsPerPixel: 'int',
});

interface XImage {
  readonly data: Pointer;
  readonly byteOrder: number;
  readonly bytesPerLine: number;
  readonly bitsPerPixel: number;
}

const ignoreChanges = registerCallback(() => undefined);

class Pixmap {
  private readonly window: Pointer;
  private readonly display: Pointer;
  private readonly masks: readonly number[];
  private readonly id: number;

  constructor(
    private readonly interp: Pointer,
    path: string,
    private readonly width: number,
    private readonly height: number,
  ) {
    const { handle, display, visual, depth } = windowRecord(interp, path);
    this.window = handle;
    this.display = display;
    this.masks = (koffi.decode(visual, VISUAL) as { masks: number[] }).masks;
    if (this.masks.includes(0)) throw new Error('saving a picture needs a true-colour display');
    this.id = callC<number>(
      'ulong Tk_GetPixmap(void *, ulong, int, int, int)',
      display,
      rootWindow(display),
      width,
      height,
      depth,
    );
  }

  fill(color: string): void {
    this.withColor(color, (context: Pointer) =>
      callC(
        'int XFillRectangle(void *, ulong, void *, int, int, uint, uint)',
        this.display,
        this.id,
        context,
        0,
        0,
        this.width,
        this.height,
      ),
    );
  }

  draw(item: CanvasItem): void {
    if (item.kind === 'image') return this.drawImage(item.image, item.x, item.y);
    const font = callC(
      'void *Tk_GetFont(void *, void *, const char *)',
      this.interp,
      this.window,
      item.font,
    );
    // The layout points into the text, so the text is copied to C memory, which does not move.
    const bytes = toTclBytes(item.text);
    const text = callC('void *calloc(size_t, size_t)', bytes.length + 1, 1);
    bytes.copy(viewBytes(text, bytes.length + 1));
    const layout = callC(
      'void *Tk_ComputeTextLayout(void *, void *, Tcl_Size, int, int, int, void *, void *)',
      font,
      text,
      -1,
      0,
      0,
      0,
      null,
      null,
    );
    this.withColor(item.fill, (context: Pointer) =>
      callC(
        'void Tk_DrawTextLayout(void *, ulong, void *, void *, int, int, Tcl_Size, Tcl_Size)',
        this.display,
        this.id,
        context,
        layout,
        item.x,
        item.y,
        0,
        -1,
      ),
    );
    callC('void Tk_FreeTextLayout(void *)', layout);
    callC('void free(void *)', text);
    callC('void Tk_FreeFont(void *)', font);
  }

  /** Returns the picture as a PPM file and frees the pixmap, so call it only once. */
  toPpm(): Buffer {
    const { width, height } = this;
    const image = callC(
      'void *XGetImage(void *, ulong, int, int, uint, uint, ulong, int)',
      this.display,
      this.id,
      0,
      0,
      width,
      height,
      ALL_PLANES,
      Z_PIXMAP,
    );
    const { data, byteOrder, bytesPerLine, bitsPerPixel } = koffi.decode(image, X_IMAGE) as XImage;
    const source = viewBytes(data, bytesPerLine * height);
    const bytesPerPixel = bitsPerPixel / 8;
    const pixels = Buffer.alloc(3 * width * height);
    for (let y = 0, out = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const at = y * bytesPerLine + x * bytesPerPixel;
        const pixel =
          byteOrder === MSB_FIRST
            ? source.readUIntBE(at, bytesPerPixel)
            : source.readUIntLE(at, bytesPerPixel);
        for (const mask of this.masks) pixels[out++] = Math.round((255 * (pixel & mask)) / mask);
      }
    }
    callC('int XDestroyImage(void *)', image);
    callC('void Tk_FreePixmap(void *, ulong)', this.display, this.id);
    return Buffer.concat([Buffer.from(`P6 ${width} ${height} 255\n`), pixels]);
  }

  private withColor(name: string, use: (context: Pointer) => unknown): void {
    const color = callC(
      'void *Tk_GetColor(void *, void *, void *)',
      this.interp,
      this.window,
      callC('void *Tk_GetUid(const char *)', name),
    );
    use(callC('void *Tk_GCForColor(void *, ulong)', color, this.id));
    callC('void Tk_FreeColor(void *)', color);
  }

  /**
   * Clips the image to the pixmap, since Tk blends a transparent image with pixels that it reads back from
   * there.
   */
  private drawImage(name: string, x: number, y: number): void {
    const image = callC(
      'void *Tk_GetImage(void *, void *, const char *, void *, void *)',
      this.interp,
      this.window,
      name,
      ignoreChanges,
      null,
    );
    const left = Math.max(0, x);
    const top = Math.max(0, y);
    const part = [left - x, top - y, this.width - left, this.height - top];
    if (left < this.width && top < this.height)
      callC(
        'void Tk_RedrawImage(void *, int, int, int, int, ulong, int, int)',
        image,
        ...part,
        this.id,
        left,
        top,
      );
    callC('void Tk_FreeImage(void *)', image);
  }
}

/** Renders `items`, lowest first, as a PNG with the canvas's size and background. */
export function pictureAsPng(canvas: Canvas, items: readonly CanvasItem[]): Buffer {
  const { interp } = canvas;
  const pixmap = new Pixmap(
    interp.handle,
    canvas.path,
    canvas.measure('width'),
    canvas.measure('height'),
  );
  pixmap.fill(canvas.cget('background'));
  for (const item of items) pixmap.draw(item);
  // To Tcl, a string of Latin-1 characters is an array of bytes.
  const photo = interp.call(
    'image',
    'create',
    'photo',
    '-format',
    'ppm',
    '-data',
    pixmap.toPpm().toString('latin1'),
  );
  const png = Buffer.from(interp.call(photo, 'data', '-format', 'png'), 'latin1');
  interp.call('image', 'delete', photo);
  return png;
}
