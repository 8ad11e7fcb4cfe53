/** SSTables under their tier, level or window. A bar's length is its size; in a level, its place is its keys. */
import type { ReactElement } from 'react';
import type { FileLayout, StorageLayout } from '../../../worker-engine/inspect/storage-layout';
import type { FileView } from '../../../worker-engine/trace/storage-events';
import {
  CHAR_WIDTH,
  clip,
  Facts,
  useHoveredRow,
  focusable,
  formatBytes,
  formatCount,
  Picture,
  plural,
  tokenFraction,
  useTip,
} from '../kit';

const HEADING = 20;
const ROW = 24;
const BAR = 18;
const NAME_WIDTH = 58;
const MOST_ROWS = 10;
const MOST_REPLACED = 3;
const MOST_GROUPS = 12;
const NARROW = 480;
const CAP = 14;

interface FilesProps {
  readonly layout: StorageLayout;
  /** The names of those that the selected statement wrote. */
  readonly written: readonly string[];
  readonly replaced: readonly FileView[];
  readonly open: number | undefined;
  readonly onOpen: (generation: number) => void;
}

type Line =
  | { readonly kind: 'heading' | 'note'; readonly text: string; readonly aside?: string }
  | { readonly kind: 'file'; readonly file: FileLayout }
  | { readonly kind: 'ring'; readonly files: readonly FileLayout[] }
  | { readonly kind: 'replaced'; readonly file: FileView };

const bytesPerRow = ({ bytes, rows }: FileLayout): string | undefined =>
  rows > 0 ? formatBytes(bytes / rows) : undefined;

export const totalBytes = (files: readonly { bytes: number }[]): number =>
  files.reduce((total, file) => total + file.bytes, 0);

/** Files that share out the ring among them fit on one line, which shows that they do. */
function areDisjoint(files: readonly FileLayout[]): boolean {
  const sorted = files.toSorted((a, b) => tokenFraction(a.first.token) - tokenFraction(b.first.token));
  return sorted.every((file, at) => at === 0 || BigInt(sorted[at - 1].last.token) < BigInt(file.first.token));
}

function capped(lines: readonly Line[], most = MOST_ROWS): readonly Line[] {
  if (lines.length <= most + 1) return lines;
  return [{ kind: 'note', text: `${formatCount(lines.length - most)} older files` }, ...lines.slice(-most)];
}

function linesOf({ layout, replaced }: FilesProps): Line[] {
  const hasLevels = layout.strategy === 'LeveledCompactionStrategy' || layout.strategy === 'UnifiedCompactionStrategy';
  const showsRing = hasLevels && layout.groups.some(({ files }) => files.length > 1 && areDisjoint(files));
  const lines = layout.groups.slice(0, MOST_GROUPS).flatMap(({ label, files }): Line[] => {
    const aside = `${plural(files.length, 'file')}, ${formatBytes(totalBytes(files))}`;
    if (showsRing && areDisjoint(files)) {
      return [
        { kind: 'heading', text: `${label}, side by side in key order`, aside },
        { kind: 'ring', files },
      ];
    }
    const byAge = files.toSorted((a, b) => a.generation - b.generation);
    return [{ kind: 'heading', text: label, aside }, ...capped(byAge.map((file) => ({ kind: 'file', file })))];
  });
  const rest = layout.groups.slice(MOST_GROUPS).flatMap((group) => group.files);
  if (rest.length > 0)
    lines.push({ kind: 'note', text: `${plural(rest.length, 'more file')}, ${formatBytes(totalBytes(rest))}` });
  if (lines.length === 0)
    lines.push({ kind: 'note', text: 'No files yet. Flush writes the memtable out as the first.' });
  if (replaced.length > 0) {
    const aside = `${plural(replaced.length, 'file')}, ${formatBytes(totalBytes(replaced))}`;
    lines.push(
      { kind: 'heading', text: 'Replaced by compaction', aside },
      ...capped(
        replaced.map((file) => ({ kind: 'replaced', file })),
        MOST_REPLACED,
      ),
    );
  }
  return lines;
}

const factsOf = (file: FileLayout): ReactElement => (
  <Facts
    facts={[
      ['SSTable', file.name],
      ['Partitions', formatCount(file.partitions)],
      [file.hasStatics ? 'Rows, static ones too' : 'Rows', formatCount(file.rows)],
      ['Data.db', `${plural(file.bytes, 'byte')} (${formatCount(file.uncompressedBytes)} uncompressed)`],
      ['Per row', bytesPerRow(file)],
      ['Tombstones and TTLs', formatCount(file.mortal)],
      ['First key', file.first.text],
      ['Last key', file.last.text],
    ]}
  />
);

const heightOf = (line: Line): number => (line.kind === 'heading' ? HEADING : ROW);

export function Files(props: FilesProps): ReactElement {
  const { layout, written, replaced, open, onOpen } = props;
  const tip = useTip();
  const [hovered] = useHoveredRow();
  const lines = linesOf(props);
  const top = (index: number): number => lines.slice(0, index).reduce((y, line) => y + heightOf(line), 0);
  const largest = [...layout.groups.flatMap((group) => group.files), ...replaced].reduce(
    (most, file) => Math.max(most, file.bytes),
    1,
  );

  const pressable = (file: FileLayout): object => ({
    ...tip(() => factsOf(file)),
    ...focusable(`${file.name}: ${plural(file.rows, 'row')}, ${plural(file.bytes, 'byte')}`, () =>
      onOpen(file.generation),
    ),
    'aria-pressed': file.generation === open,
  });
  const markOf = (file: FileLayout): string =>
    `mark tone-${written.includes(file.name) ? 'accent' : 'live'}${hovered && file.keys.includes(hovered.key) ? ' lit' : ''}`;

  function draw(line: Line, width: number): ReactElement {
    const figuresWidth = width < NARROW ? 160 : 260;
    const lengthOf = (bytes: number): number => Math.max(3, (bytes / largest) * (width - NAME_WIDTH - figuresWidth));
    switch (line.kind) {
      case 'heading':
      case 'note':
        return (
          <>
            <text
              y={13}
              className={line.kind === 'note' ? 'soft' : undefined}
              fontWeight={line.kind === 'note' ? undefined : 600}
            >
              {line.text}
            </text>
            <text className="soft" x={width} y={13} textAnchor="end">
              {line.aside}
            </text>
          </>
        );
      case 'replaced':
        return (
          <>
            <text className="code soft" y={13} textDecoration="line-through">
              {line.file.sstable}
            </text>
            <rect className="mark tone-skipped" x={NAME_WIDTH} width={lengthOf(line.file.bytes)} height={BAR} rx={3} />
            <text className="soft" x={NAME_WIDTH + lengthOf(line.file.bytes) + 8} y={13}>
              {formatBytes(line.file.bytes)}
            </text>
          </>
        );
      case 'ring':
        return (
          <>
            <path className="rule" d={`M0 ${BAR / 2}H${width}`} />
            {line.files.map((file) => {
              const x = tokenFraction(file.first.token) * width;
              const length = Math.max(2, tokenFraction(file.last.token) * width - x - 2);
              return (
                <g key={file.name} className="storage-file" {...pressable(file)}>
                  <rect className={markOf(file)} x={x} width={length} height={BAR} rx={3} />
                  {length > file.name.length * CHAR_WIDTH + 8 && (
                    <text className="code" x={x + length / 2} y={13} textAnchor="middle">
                      {file.name}
                    </text>
                  )}
                </g>
              );
            })}
          </>
        );
      case 'file': {
        const { file } = line;
        const length = lengthOf(file.bytes);
        const cap = file.mortal > 0 ? Math.min(CAP, length / 2) : 0;
        const characters = Math.floor((length - cap - 10) / CHAR_WIDTH);
        const perRow = width >= NARROW && file.rows > 0 ? ` · ${bytesPerRow(file)} a row` : '';
        return (
          <g className="storage-file" {...pressable(file)}>
            <rect width={width} height={BAR} fill="transparent" />
            <text className="code" y={13}>
              {file.name}
            </text>
            <rect className={markOf(file)} x={NAME_WIDTH} width={length} height={BAR} rx={3} />
            {cap > 0 && (
              <rect
                className={`mark tone-${file.hasTtl ? 'expired' : 'tombstone'}`}
                x={NAME_WIDTH + length - cap}
                width={cap}
                height={BAR}
                rx={3}
              />
            )}
            {characters > 3 && (
              <text className="code" x={NAME_WIDTH + 6} y={13}>
                {clip(file.keys.join(' '), characters)}
              </text>
            )}
            <text x={NAME_WIDTH + length + 8} y={13}>
              {formatBytes(file.bytes)}
              <tspan className="soft">
                {' · '}{' '}
                {file.rows > 0 && !file.hasStatics ? plural(file.rows, 'row') : plural(file.partitions, 'partition')}
                {perRow}
              </tspan>
            </text>
          </g>
        );
      }
    }
  }

  return (
    <Picture label="SSTables" height={top(lines.length)}>
      {(width) =>
        lines.map((line, at) => (
          <g key={at} transform={`translate(0 ${top(at) + 1})`}>
            {draw(line, width)}
          </g>
        ))
      }
    </Picture>
  );
}
