import type { ReactElement } from 'react';

/** The fills of `.mark`, defined once for every picture: tombstones are hatched, and what has expired is dotted. */
export const Textures = (): ReactElement => (
  <svg className="textures" aria-hidden>
    <pattern id="texture-tombstone" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
      <rect width="5" height="5" fill="var(--tombstone-wash)" />
      <rect width="1.2" height="5" fill="var(--tombstone)" opacity="0.55" />
    </pattern>
    <pattern id="texture-expired" width="4" height="4" patternUnits="userSpaceOnUse">
      <rect width="4" height="4" fill="var(--expired-wash)" />
      <circle cx="2" cy="2" r="0.8" fill="var(--expired)" opacity="0.7" />
    </pattern>
  </svg>
);
