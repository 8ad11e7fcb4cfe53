/** Room at the left of a picture for the names of its lanes. */
export const GUTTER = 72;
/** About the width of a character of ordinary text in a picture. */
const TEXT_CHARACTER = 6.6;

export type Scale = (value: number) => number;

/** From a stretch of partitions to the width beside the gutter. */
export const scaleOf = (from: number, to: number, width: number, left = GUTTER): Scale => {
  const pixels = (width - left) / Math.max(1, to - from);
  return (value) => left + (value - from) * pixels;
};

/** Where a label starts, so that it is as near `x` as it can be and still in the picture. */
export const labelStart = (x: number, text: string, width: number): number =>
  Math.max(0, Math.min(x, width - text.length * TEXT_CHARACTER));

export const labelCentred = (x: number, text: string, width: number): number =>
  labelStart(Math.max(GUTTER, x - (text.length * TEXT_CHARACTER) / 2), text, width);

/** Many upright lines as one path. */
export const ticksPath = (xs: readonly number[], y: number, height: number): string =>
  xs.map((x) => `M${x.toFixed(1)} ${y}v${height}`).join('');
