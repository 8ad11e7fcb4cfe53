import type { ReactElement } from 'react';
import { useAttempt } from '../../design/attempt';
import { download } from '../../design/user-files';
import { add, copyShapes, frameOf, trace } from './tracing';

const MARGIN = 20;
/** For sharp slides, within what every browser's canvas holds. */
const PNG_SCALE = 2;
const MOST_PIXELS = 16e6;

/** All of the open panel, also what is scrolled out of view, but for its folded explanations. */
function panelAsSvg(title: string): Blob {
  const parts = [...document.querySelectorAll('#panel > .panel-body > *')].filter(
    (part) => !part.matches('details:not([open])'),
  );
  const boxes = [...parts, ...document.querySelectorAll('#panel .picture > svg')]
    .filter((part) => part.checkVisibility())
    .map((part) => part.getBoundingClientRect());
  if (boxes.length === 0) throw new Error('The panel has nothing in it yet.');
  const [x, y] = (['left', 'top'] as const).map((side) => Math.min(...boxes.map((box) => box[side])) - MARGIN);
  const [right, bottom] = (['right', 'bottom'] as const).map((side) => Math.max(...boxes.map((box) => box[side])));
  const [width, height] = [right - x, bottom - y].map((length) => Math.ceil(length) + MARGIN);
  const svg = add(undefined, 'svg', { width, height, viewBox: `${x} ${y} ${width} ${height}` });
  add(svg, 'title').textContent = title;
  const definitions = add(svg, 'defs');
  for (const pattern of document.querySelectorAll('.textures > pattern')) copyShapes(pattern, definitions);
  const fill = getComputedStyle(document.querySelector('.work') ?? document.body).backgroundColor;
  add(svg, 'rect', { ...frameOf(new DOMRect(x, y, width, height)), fill });
  for (const part of parts) trace(part, svg);
  // XML has no way to write these characters, which a text value may hold.
  const xml = new XMLSerializer().serializeToString(svg).replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, '·');
  return new Blob([xml], { type: 'image/svg+xml' });
}

async function toPng(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(await svg.text())}`;
  await image.decode();
  const scale = Math.min(PNG_SCALE, Math.sqrt(MOST_PIXELS / (image.width * image.height)));
  const canvas = new OffscreenCanvas(image.width * scale, image.height * scale);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export default function SaveMenu({ id, title, close }: { id: string; title: string; close: () => void }): ReactElement {
  const { attempt, failure } = useAttempt();
  const save = async (format: string): Promise<void> => {
    const svg = panelAsSvg(title);
    const picture = format === 'PNG' ? await toPng(svg) : svg;
    download(`cassette-${id}.${format.toLowerCase()}`, picture, picture.type);
    close();
  };
  return (
    <>
      {['SVG', 'PNG'].map((format) => (
        <button key={format} type="button" className="menu-item" onClick={() => attempt(() => save(format))}>
          Save as {format}
        </button>
      ))}
      {failure}
    </>
  );
}
