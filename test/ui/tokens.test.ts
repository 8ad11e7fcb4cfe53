import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const CSS = readFileSync(new URL('../../src/ui/design/tokens.css', import.meta.url), 'utf8');
const TONES = ['accent', 'partition', 'clustering', 'static', 'live', 'tombstone', 'expired', 'skipped'];
const SURFACES = ['paper', 'surface', 'sunken', 'lit'];

/** As WCAG 2 defines it. */
function luminance(token: string, theme: number) {
  const hex = new RegExp(String.raw`--${token}: light-dark\(#(\w{6}), #(\w{6})\)`).exec(CSS)![theme];
  const [red, green, blue] = [...Buffer.from(hex, 'hex')]
    .map((channel) => channel / 255)
    .map((it) => (it <= 0.04045 ? it / 12.92 : ((it + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

it.each([
  ['light', 1],
  ['dark', 2],
])('in the %s theme, all text has AA contrast on all that it may stand on', (_name, theme) => {
  const washes = TONES.map((tone) => `${tone}-wash`);
  const pairs = [
    ...['ink', 'ink-soft'].flatMap((text) => [...SURFACES, ...washes].map((ground) => [text, ground])),
    ...TONES.flatMap((tone) => [...SURFACES, `${tone}-wash`].map((ground) => [tone, ground])),
  ];
  const faint = pairs.filter((pair) => {
    const [darker, lighter] = pair.map((token) => luminance(token, theme)).sort((a, b) => a - b);
    return (lighter + 0.05) / (darker + 0.05) < 4.5;
  });
  expect(faint).toEqual([]);
});
