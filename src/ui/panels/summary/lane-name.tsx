import type { ReactElement } from 'react';

export const LaneName = ({ y, name, note }: { y: number; name: string; note: string }): ReactElement => (
  <>
    <text y={y + 10} fontWeight={600}>
      {name}
    </text>
    <text y={y + 23} className="small soft">
      {note}
    </text>
  </>
);
