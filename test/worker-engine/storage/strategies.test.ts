import { describe, expect, it } from 'vitest';
import { fromHalves } from '../../../src/cql/bytes';
import { Random } from '../../../src/worker-engine/host/random';
import { chooseCompaction, strategyOf } from '../../../src/worker-engine/storage/compaction/choose';
import { validateCompaction, withDefaults } from '../../../src/worker-engine/storage/compaction/options';
import { type FileFacts, ringFraction, totalBytes } from '../../../src/worker-engine/storage/compaction/policy';

const MIB = 2 ** 20;
const DAY = 86_400;
const keyAt = (fraction) => fromHalves(Math.min(2 ** 32 - 1, Math.round(fraction * 2 ** 32)), 0);
const below = (fraction) => fromHalves(Math.round(fraction * 2 ** 32) - 1, 0);

/** A table whose files are only facts. Keys are spread evenly and never overwritten, so merged sizes add up. */
class Simulation {
  files: FileFacts[] = [];
  merges: FileFacts[][] = [];
  nowSeconds = 0;
  generation = 1;
  given;

  constructor(strategy, options = {}) {
    this.given = validateCompaction({ class: `${strategy}CompactionStrategy`, ...options }, true, () => {});
  }

  get snapshot() {
    const { files, nowSeconds } = this;
    const options = withDefaults(this.given);
    return { files, options, nowSeconds, gcBefore: nowSeconds - DAY, memtableMinTimestamp: Infinity, flushBytes: MIB };
  }

  add(facts) {
    const micros = this.nowSeconds * 1e6;
    this.files.push({
      bytes: MIB,
      partitions: 1000,
      level: 0,
      firstKey: keyAt(0),
      lastKey: keyAt(1),
      minTimestamp: micros,
      maxTimestamp: micros,
      maxLocalDeletionTime: Infinity,
      droppableRatio: 0,
      createdAt: this.nowSeconds,
      ...facts,
      generation: this.generation++,
    });
  }

  plan() {
    return chooseCompaction(this.snapshot, this.given);
  }

  flush(facts = {}) {
    this.add(facts);
    for (let plan = this.plan(); plan; plan = this.plan()) this.carryOut(plan);
  }

  carryOut({ inputs, layout }) {
    this.merges.push(inputs);
    this.files = this.files.filter((file) => !inputs.includes(file));
    const from = Math.min(...inputs.map((file) => ringFraction(file.firstKey)));
    const to = Math.max(...inputs.map((file) => ringFraction(file.lastKey) + 2 ** -32));
    const bytesPerShare = totalBytes(inputs) / (to - from);
    for (let start = from; start < to - 1e-9;) {
      const shardEnd = (Math.floor(start * layout.shards + 1e-9) + 1) / layout.shards;
      const end = Math.min(to, shardEnd, start + layout.maxBytes / bytesPerShare);
      this.add({
        bytes: (end - start) * bytesPerShare,
        level: layout.level((start - from) * bytesPerShare),
        firstKey: keyAt(start),
        lastKey: below(end),
        minTimestamp: Math.min(...inputs.map((file) => file.minTimestamp)),
        maxTimestamp: Math.max(...inputs.map((file) => file.maxTimestamp)),
      });
      start = end;
    }
  }

  get sizes() {
    return this.files.map((file) => Math.round(file.bytes / MIB)).sort((a, b) => b - a);
  }

  get groups() {
    return strategyOf(this.given).groups(this.snapshot);
  }
}

function expectNoOverlap(files) {
  const sorted = files.toSorted((a, b) => (a.firstKey < b.firstKey ? -1 : 1));
  expect(sorted.filter((file, at) => at > 0 && file.firstKey <= sorted[at - 1].lastKey)).toEqual([]);
}

describe('size-tiered', () => {
  it('counts flushes in base four', () => {
    const table = new Simulation('SizeTiered', { min_sstable_size: '1' });
    for (let n = 0; n < 64 + 2 * 16 + 3; n++) table.flush();
    expect(table.sizes).toEqual([64, 16, 16, 1, 1, 1]);
  });

  it('merges only like sizes, within the thresholds', () => {
    const random = new Random(1);
    const table = new Simulation('SizeTiered', { min_sstable_size: '1', min_threshold: '3', max_threshold: '5' });
    for (let n = 0; n < 20; n++) table.add({ bytes: MIB });
    for (let n = 0; n < 200; n++) table.flush({ bytes: MIB * (1 + random.below(30)) });
    expect(table.merges.length).toBeGreaterThan(50);
    for (const inputs of table.merges) {
      const sizes = inputs.map((file) => file.bytes);
      expect([3, 4, 5]).toContain(inputs.length);
      expect(Math.max(...sizes) / Math.min(...sizes)).toBeLessThan(3);
    }
  });

  it('takes all small files to be of one size', () => {
    const table = new Simulation('SizeTiered');
    for (const size of [100, 1, 5, 20, 2]) table.flush({ bytes: size * MIB });
    expect(table.sizes).toEqual([100, 28]);
  });
});

describe('leveled', () => {
  it('keeps each level within its size and free of overlaps', () => {
    const random = new Random(2);
    const table = new Simulation('Leveled', { sstable_size_in_mb: '1', fanout_size: '3' });
    for (let n = 0; n < 80; n++) {
      const start = random.below(50) / 100;
      table.flush({ bytes: MIB * (0.2 + random.fraction()), firstKey: keyAt(start), lastKey: keyAt(start + 0.5) });
      for (let level = 1; level < 8; level++) {
        const files = table.files.filter((file) => file.level === level);
        expectNoOverlap(files);
        expect(totalBytes(files)).toBeLessThanOrEqual(3 ** level * MIB * 1.001);
      }
    }
    expect(Math.max(...table.files.map((file) => file.level))).toBe(4);
  });

  it('keeps what would not fill a file in level 0', () => {
    const table = new Simulation('Leveled');
    for (let n = 0; n < 5; n++) table.flush();
    expect(table.files).toMatchObject([{ level: 0 }]);
  });

  it('fills the levels from the bottom in a major compaction', () => {
    const table = new Simulation('Leveled', { sstable_size_in_mb: '1', fanout_size: '2' });
    table.add({ bytes: 8 * MIB });
    table.carryOut({ inputs: table.files, layout: strategyOf(table.given).majorLayout(table.snapshot) });
    expect(table.files.map((file) => file.level)).toEqual([1, 1, 2, 2, 2, 2, 3, 3]);
  });
});

describe('time-window', () => {
  it('never mixes windows, and leaves one file in each past window', () => {
    const table = new Simulation('TimeWindow');
    for (; table.nowSeconds < 3.5 * DAY; table.nowSeconds += DAY / 10) table.flush();
    for (const inputs of table.merges) {
      expect(new Set(inputs.map((file) => Math.floor(Number(file.maxTimestamp) / 1e6 / DAY))).size).toBe(1);
    }
    expect(table.groups.map(({ label, files }) => [label, files.length])).toEqual([
      ['Window from 1970-01-04 00:00 UTC', 2],
      ['Window from 1970-01-03 00:00 UTC', 1],
      ['Window from 1970-01-02 00:00 UTC', 1],
      ['Window from 1970-01-01 00:00 UTC', 1],
    ]);
  });

  it('drops an expired file after its grace, unless it may hide older data', () => {
    const table = new Simulation('TimeWindow');
    table.nowSeconds = 5 * DAY;
    table.add({ maxLocalDeletionTime: 6 * DAY });
    table.nowSeconds = 7 * DAY;
    expect(table.plan()).toBeNull();
    table.nowSeconds++;
    expect(table.plan()?.inputs).toEqual(table.files);
    table.add({ minTimestamp: 0 });
    expect(table.plan()).toBeNull();
  });
});

describe('unified', () => {
  it('is tiered at T4 and leveled at L4', () => {
    const [tiered, leveled] = ['T4', 'L4'].map((scaling_parameters) => {
      const table = new Simulation('Unified', { scaling_parameters });
      for (let n = 0; n < 27; n++) table.flush();
      return table;
    });
    expect(tiered.sizes).toEqual([16, 4, 4, 1, 1, 1]);
    expect(leveled.sizes).toEqual([16, 8, 3]);
    expect(leveled.merges.length).toBeGreaterThan(2 * tiered.merges.length);
  });

  it('cuts large outputs into shards, which do not count as overlapping', () => {
    const table = new Simulation('Unified', { min_sstable_size: '1MiB' });
    for (let n = 0; n < 4; n++) table.flush();
    expect(table.files.map((file) => ringFraction(file.firstKey))).toEqual([0, 0.25, 0.5, 0.75]);
    expect(table.groups.map((group) => group.label)).toEqual(['Level 1']);
  });
});

describe('a file of tombstones', () => {
  it('is rewritten alone once it is a day old, unless another covers it', () => {
    const table = new Simulation('SizeTiered');
    table.add({ droppableRatio: 0.5 });
    expect(table.plan()).toBeNull();
    table.nowSeconds = DAY;
    expect(table.plan()?.inputs).toHaveLength(1);
    table.add({});
    expect(table.plan()).toBeNull();
    table.given = { ...table.given, unchecked_tombstone_compaction: 'true' };
    expect(table.plan()?.inputs).toHaveLength(1);
  });
});

describe('the options', () => {
  const check = (strategy, options) =>
    validateCompaction({ class: `${strategy}CompactionStrategy`, ...options }, true, () => {});

  it('get the full class name, and thresholds where the strategy has them', () => {
    const prefix = 'org.apache.cassandra.db.compaction.';
    expect(check('Leveled', { min_threshold: '3' })).toEqual({
      class: `${prefix}LeveledCompactionStrategy`,
      max_threshold: '32',
      min_threshold: '3',
    });
    expect(
      Object.keys(check('Unified', { scaling_parameters: 'N, -3, +2', target_sstable_size: '10MiB' })),
    ).toHaveLength(3);
  });

  // Cassandra 5.0.9 takes each of these, and shows it as it was written.
  it.each([
    ['SizeTiered', 'bucket_low', '0.7d', '0.7'],
    ['SizeTiered', 'tombstone_threshold', ' 7e-1 ', '0.7'],
    ['Leveled', 'single_sstable_uplevel', 'yes', 'yes'],
    ['Leveled', 'fanout_size', '30', '30'],
    ['Leveled', 'sstable_size_in_mb', '87960', '87960'],
    ['Unified', 'scaling_parameters', 'T4,,', 'T4'],
    ['Unified', 'sstable_growth', '70% ', '0.7'],
    ['Unified', 'target_sstable_size', '2e+2MiB', `${200 * MIB}B`],
    ['Unified', 'target_sstable_size', '1PiB', `${2 ** 50}B`],
    ['Unified', 'min_sstable_size', '200  MiB', `${200 * MIB}B`],
  ])('take %s with %s = %j, and read it as %s', (strategy, name, value, read) => {
    const options = check(strategy, { [name]: value });
    expect([options[name], withDefaults(options)[name]]).toEqual([value, read]);
  });

  // Cassandra 5.0.9 refuses each of these, but a link may hold it.
  it.each([
    ['SizeTiered', 'min_threshold', '+8'],
    ['SizeTiered', 'min_sstable_size', '9223372036854775808'],
    ['SizeTiered', 'bucket_low', '\u00a00.7'],
    ['Leveled', 'fanout_size', '1000'],
    ['Leveled', 'sstable_size_in_mb', '87961'],
    ['Unified', 'expired_sstable_check_frequency_seconds', '0'],
    ['Unified', 'scaling_parameters', 'T+4'],
    ['Unified', 'scaling_parameters', 'T2147483648'],
    ['Unified', 'sstable_growth', '0x1'],
    ['Unified', 'target_sstable_size', '200000kB'],
  ])('take %s with %s = %j only with a warning, and not when strict', (strategy, name, value) => {
    expect(() => check(strategy, { [name]: value })).toThrow(name);
    const warnings: string[] = [];
    const options = { class: `${strategy}CompactionStrategy`, [name]: value };
    expect(validateCompaction(options, false, (text) => warnings.push(text))[name]).toBe(value);
    expect(warnings[0]).toContain('would refuse');
  });

  // Cassandra 5.0.9 refuses each of these.
  it.each([
    ['Unified', 'min_threshold', '2'],
    ['Unified', 'scaling_parameters', 'T1'],
    ['Unified', 'target_sstable_size', '100KiB'],
    ['Unified', 'min_sstable_size', '1GiB'],
    ['Unified', 'sstable_growth', '2'],
    ['Leveled', 'fanout_size', '0'],
    ['TimeWindow', 'compaction_window_unit', 'days'],
    ['TimeWindow', 'unsafe_aggressive_sstable_expiration', 'true'],
    ['SizeTiered', 'enabled', 'no'],
    ['SizeTiered', 'min_threshold', '1'],
    ['SizeTiered', 'min_threshold', 'x'],
    ['SizeTiered', 'max_threshold', '3'],
    ['SizeTiered', 'bucket_high', '0.4'],
    ['SizeTiered', 'constructor', '1'],
  ])('refuse %s with %s = %s, by name', (strategy, name, value) => {
    expect(() => check(strategy, { [name]: value })).toThrow(name);
  });

  it.each([
    ['SizeTiered', 'log_all', 'true', true],
    ['SizeTiered', 'log_all', 'FALSE', false],
    ['SizeTiered', 'provide_overlapping_tombstones', 'row', true],
    ['TimeWindow', 'expired_sstable_check_frequency_seconds', '60', true],
    ['SizeTiered', 'bucket_high', '2', false],
    ['Leveled', 'bucket_high', '2', true],
    ['Leveled', 'min_threshold', '4', false],
    ['Leveled', 'max_threshold', '8', false],
    ['Leveled', 'tombstone_threshold', '0.5', false],
    ['Unified', 'tombstone_threshold', '0.5', true],
  ])('keep %s with %s = %s, and warn that it does nothing: %s', (strategy, name, value, warns) => {
    const warnings: string[] = [];
    const options = { class: `${strategy}CompactionStrategy`, [name]: value };
    expect(validateCompaction(options, true, (text) => warnings.push(text))[name]).toBe(value);
    expect(warnings).toEqual(warns ? [expect.stringContaining(`${name} has no effect`)] : []);
  });

  it('replace the date-tiered strategy with a warning, unless strict', () => {
    const options = { class: 'DateTieredCompactionStrategy', base_time_seconds: '60' };
    const warnings: string[] = [];
    expect(validateCompaction(options, false, (text) => warnings.push(text)).class).toMatch(/TimeWindow/);
    expect(warnings).toHaveLength(1);
    expect(() => validateCompaction(options, true, () => {})).toThrow('no compaction strategy');
  });
});
