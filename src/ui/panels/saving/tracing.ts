/**
 * Traces a panel, which is HTML and SVG mixed, into plain SVG: each box becomes a rectangle and each line of text a
 * text, where the browser laid them out. There is no foreignObject and no style sheet, so slide programs can open it.
 */
const SVG = 'http://www.w3.org/2000/svg';
const FONT = ['font-family', 'font-size', 'font-weight', 'font-style', 'letter-spacing', 'text-decoration'];
const PAINT = [
  ...['fill', 'fill-opacity', 'stroke', 'stroke-width', 'stroke-opacity', 'stroke-dasharray', 'stroke-linecap'],
  ...['stroke-linejoin', 'opacity', 'paint-order', 'text-anchor', 'dominant-baseline', 'visibility', 'display'],
];
const MOVES = ['transform', 'translate', 'rotate', 'scale'];
const SIDES = ['top', 'right', 'bottom', 'left'] as const;

type Attributes = Readonly<Record<string, string | number>>;

export function add(parent: Element | undefined, name: string, attributes: Attributes = {}): Element {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes))
    element.setAttribute(key, typeof value === 'number' ? String(Math.round(value * 100) / 100) : value);
  parent?.append(element);
  return element;
}

const pick = (style: CSSStyleDeclaration, names: readonly string[]): Attributes =>
  Object.fromEntries(names.map((name) => [name, style.getPropertyValue(name)]));

export const frameOf = ({ x, y, width, height }: DOMRect): Attributes => ({ x, y, width, height });
const isClear = (colour: string): boolean => /^rgba\(.*, 0\)$/.test(colour);
const cased = (text: string, style: CSSStyleDeclaration): string =>
  style.textTransform === 'uppercase' ? text.toUpperCase() : text;

/** A copy in which what the style sheets did is spelled out. */
export function copyShapes(source: Element, parent: Element): Element {
  const style = getComputedStyle(source);
  const own = [...source.attributes].filter(({ name }) => !/^(class|style|role|tabindex|aria-|data-)/.test(name));
  const hasText = source instanceof SVGTextContentElement;
  const copy = add(parent, source.localName, {
    ...Object.fromEntries(own.map(({ name, value }) => [name, value])),
    ...pick(style, hasText ? [...PAINT, ...FONT] : PAINT),
  });
  const isMoved = !source.hasAttribute('transform') && MOVES.some((name) => style.getPropertyValue(name) !== 'none');
  const rules = Object.entries(pick(style, isMoved ? [...MOVES, 'transform-box', 'transform-origin'] : []));
  if (hasText && style.whiteSpace.startsWith('pre')) rules.push(['white-space', 'pre']);
  if (rules.length > 0) copy.setAttribute('style', rules.map((rule) => rule.join(': ')).join('; '));
  for (const child of source.childNodes) {
    if (child instanceof Element) copyShapes(child, copy);
    else if (child instanceof Text) copy.append(cased(child.data, style));
  }
  return copy;
}

/** The length is fixed, so that a viewer who lacks the font still sees the same layout. */
function addLine(parent: Element, text: string, box: DOMRect, style: CSSStyleDeclaration, isFitted = true): void {
  const y = box.y + box.height / 2 + parseFloat(style.fontSize) * 0.36;
  const line = add(parent, 'text', { x: box.x, y, fill: style.color, ...pick(style, FONT), style: 'white-space: pre' });
  if (isFitted) line.setAttribute('textLength', box.width.toFixed(2));
  line.textContent = cased(text, style);
}

function traceText(node: Text, style: CSSStyleDeclaration, parent: Element): void {
  const range = document.createRange();
  const lines: { text: string; box: DOMRect }[] = [];
  for (const { 0: character, index } of node.data.matchAll(/\S/gu)) {
    range.setStart(node, index);
    range.setEnd(node, index + character.length);
    const box = [...range.getClientRects()].at(-1);
    if (!box) continue;
    const line = lines.at(-1);
    const gap = line ? box.x - line.box.right : 0;
    if (line && Math.abs(box.y - line.box.y) < 2 && gap < parseFloat(style.fontSize)) {
      line.text += (gap > 1 ? ' ' : '') + character;
      line.box.width = box.right - line.box.x;
    } else lines.push({ text: character, box: DOMRect.fromRect(box) });
  }
  for (const { text, box } of lines) addLine(parent, text, box, style);
}

function traceBox(box: DOMRect, style: CSSStyleDeclaration, parent: Element): void {
  const rx = Math.min(parseFloat(style.borderTopLeftRadius), box.height / 2);
  if (!isClear(style.backgroundColor)) add(parent, 'rect', { ...frameOf(box), rx, fill: style.backgroundColor });
  const strokes = SIDES.map((side) => ({
    stroke: style.getPropertyValue(`border-${side}-color`),
    'stroke-width': parseFloat(style.getPropertyValue(`border-${side}-width`)),
    'stroke-dasharray': style.getPropertyValue(`border-${side}-style`) === 'solid' ? 'none' : '3 2',
    fill: 'none',
  }));
  const { top, right, bottom, left, width, height } = box;
  const edges = [`M${left} ${top}h${width}`, `M${right} ${top}v${height}`, `M${left} ${bottom}h${width}`];
  edges.push(`M${left} ${top}v${height}`);
  if (strokes.every((it) => it['stroke-width'] > 0)) add(parent, 'rect', { ...frameOf(box), rx, ...strokes[0] });
  else strokes.forEach((it, at) => it['stroke-width'] > 0 && add(parent, 'path', { d: edges[at], ...it }));
}

function traceField(field: HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement, parent: Element): void {
  const style = getComputedStyle(field);
  const box = field.getBoundingClientRect();
  if (field instanceof HTMLInputElement && field.type === 'range') {
    const share = (field.valueAsNumber - Number(field.min)) / (Number(field.max) - Number(field.min) || 1);
    const cy = box.y + box.height / 2;
    add(parent, 'path', { d: `M${box.x} ${cy}h${box.width}`, stroke: style.accentColor, 'stroke-width': 3 });
    add(parent, 'circle', { cx: box.x + 7 + share * (box.width - 14), cy, r: 7, fill: style.accentColor });
    return;
  }
  const isTick = field instanceof HTMLInputElement && /checkbox|radio/.test(field.type);
  const value = field instanceof HTMLSelectElement ? (field.selectedOptions[0]?.text ?? '') : field.value;
  box.x += parseFloat(style.paddingLeft);
  addLine(parent, isTick ? (field.checked ? '☑' : '☐') : value, box, style, false);
}

export function trace(element: Element, parent: Element): void {
  const style = getComputedStyle(element);
  const box = element.getBoundingClientRect();
  if (style.display !== 'contents' && !element.checkVisibility()) return;
  if (element.matches('details:not([open])') || style.visibility === 'hidden' || style.clipPath !== 'none') return;
  if (element instanceof SVGSVGElement) {
    const copy = copyShapes(element, parent);
    for (const [name, value] of Object.entries(frameOf(box))) copy.setAttribute(name, String(value));
    copy.setAttribute('overflow', style.overflow);
    return;
  }
  let group = style.opacity === '1' ? parent : add(parent, 'g', { opacity: style.opacity });
  for (const piece of element.getClientRects()) traceBox(piece, style, group);
  // A picture that scrolls sideways on a phone is saved whole.
  if (style.overflowX !== 'visible' && !element.classList.contains('picture'))
    group = add(group, 'svg', { ...frameOf(box), viewBox: `${box.x} ${box.y} ${box.width} ${box.height}` });
  if (element.matches('input, select, textarea')) traceField(element as HTMLInputElement, group);
  else
    for (const child of element.childNodes) {
      if (child instanceof Element) trace(child, group);
      else if (child instanceof Text) traceText(child, style, group);
    }
}
